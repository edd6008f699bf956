#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// What was done to find routes.
enum class Search { none, heuristic, exhaustive };

/// Throws `NoSolution`, with the stops that could not be served and why, unless the routes keep the
/// limits and serve all that they must.
void require_solution(const ProblemData& problem, const FleetProblem& fleet, Routes routes,
                      Search search);

}  // namespace gputsp::detail
