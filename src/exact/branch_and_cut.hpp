#pragma once

#include "base/deadline.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

inline constexpr int kLargestExact = 5000;

struct Proof {
    std::vector<City> tour;
    double lower_bound = 0;
    bool optimal = false;
};

/// From a tour of positive length that meets the cycle's constraints, to an optimal one. After the
/// deadline or at `target`, to the best tour and the best bound so far.
[[nodiscard]] Proof branch_and_cut(const Cycle& cycle, std::vector<City> tour,
                                   std::optional<double> target, const Deadline& deadline);

}  // namespace gputsp::detail
