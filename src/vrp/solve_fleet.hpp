#pragma once

#include "model/problem_data.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` if the options make no sense for salesmen.
void check_fleet_options(const ProblemData& problem, const Options& options);

/// Sets the solution's routes, their vehicles and its added depots. Throws `NoSolution`.
[[nodiscard]] Solution solve_fleet(const Job& job, const ProblemData& problem,
                                   const Options& options);

}  // namespace gputsp::detail
