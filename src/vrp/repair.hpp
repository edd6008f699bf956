#pragma once

#include "vrp/serve.hpp"

namespace gputsp::detail {

/// Seeks routes without a violation, whatever they cost. Returns the best plan that it has seen.
[[nodiscard]] Plan repair(Sweeper& sweeper, const Plan& plan, Allowance allowance,
                          std::uint64_t seed);

}  // namespace gputsp::detail
