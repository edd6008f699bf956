#pragma once

#include "tsp/goal.hpp"
#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// The best routes that the goal's effort finds from `starts`. They are no worse than any of those.
[[nodiscard]] Routes improve_routes(const Job& job, const FleetProblem& fleet,
                                    const std::vector<Routes>& starts, const Goal& goal);

}  // namespace gputsp::detail
