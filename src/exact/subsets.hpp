#pragma once

#include "problem/cycle_problem.hpp"

namespace gputsp::detail {

/// Up to here the optimum takes less than a millisecond.
inline constexpr int kLargestTiny = 12;

/// An optimal tour of at most about twenty stops. Throws `InvalidInput` if the rules allow none.
[[nodiscard]] std::vector<City> solve_by_subsets(const Cycle& cycle);

}  // namespace gputsp::detail
