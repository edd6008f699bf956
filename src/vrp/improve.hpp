#pragma once

#include "tsp/goal.hpp"
#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// The best routes that the goal's effort finds from `starts`. They are no worse than any of those.
/// For a rich fleet, a start with no routes is made by insertion, and the result may leave out
/// required stops.
[[nodiscard]] Routes improve_routes(const Job& job, const FleetProblem& fleet,
                                    const std::vector<Routes>& starts, const Goal& goal);

/// The same with no search.
[[nodiscard]] Routes best_start(const Job& job, const FleetProblem& fleet,
                                const std::vector<Routes>& starts);

}  // namespace gputsp::detail
