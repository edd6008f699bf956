#pragma once

#include "pipeline/job.hpp"
#include "problem/cycle_problem.hpp"

namespace gputsp::detail {

inline constexpr int kLargestExact = 5000;

struct Proof {
    std::vector<City> tour;
    double lower_bound = 0;
    bool optimal = false;
};

/// An optimal tour or, after the deadline or at `target`, the best tour and the best bound so far.
[[nodiscard]] Proof solve_exactly(const Job& job, const Cycle& cycle,
                                  std::span<const City> initial = {},
                                  std::optional<double> target = {});

/// The proof alone, from a tour of positive length that keeps the cycle's rules.
[[nodiscard]] Proof branch_and_cut(const Cycle& cycle, std::vector<City> tour,
                                   std::optional<double> target, const Deadline& deadline);

}  // namespace gputsp::detail
