#pragma once

#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

/// A tour with every fixed edge, whose other edges link stops that come soon after one another in
/// `order`. It ignores groups.
[[nodiscard]] std::vector<City> chain_along(const Cycle& cycle, std::span<const City> order);

}  // namespace gputsp::detail
