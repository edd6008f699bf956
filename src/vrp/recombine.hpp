#pragma once

#include "vrp/plan.hpp"

namespace gputsp::detail {

/// `plan`, with the donor's routes wherever those serve the same customers better. It is for a sum
/// of costs, and never worse than `plan`.
[[nodiscard]] Plan recombine(const NetworkTables& network, const Plan& plan, const Plan& donor);

}  // namespace gputsp::detail
