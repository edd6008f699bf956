#pragma once

#include "model/problem_data.hpp"
#include "tsp/goal.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` if the options' stages cannot solve the problem as one route.
void check_single_route(const ProblemData& problem, const Options& options);

/// Sets the solution's route, and its bound if that is asked for.
[[nodiscard]] Solution solve_single_route(const Job& job, const ProblemData& problem,
                                          const Options& options);

/// The exact solver proves the whole route, unless it is given clusters.
[[nodiscard]] bool is_whole_exact(const Options& options);

/// Whether the stages are those that a workspace runs by itself.
[[nodiscard]] bool is_default_pipeline(const Options& options);

}  // namespace gputsp::detail
