#pragma once

#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

/// With up to so many edges to choose, the optimum takes a millisecond or so.
inline constexpr int kLargestTiny = 12;

/// An optimal tour with at most about twenty edges to choose. Throws `InvalidInput` if the
/// constraints allow none.
[[nodiscard]] std::vector<City> solve_by_subsets(const Cycle& cycle);

}  // namespace gputsp::detail
