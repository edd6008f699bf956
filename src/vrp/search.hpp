#pragma once

#include "tsp/goal.hpp"
#include "tsp/job.hpp"
#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// The best routes that the goal affords, and none worse than the `given` ones. With
/// `from_scratch`, it makes first routes of its own too.
[[nodiscard]] Routes search_routes(const Job& job, const FleetProblem& fleet,
                                   std::vector<Routes> given, bool from_scratch, const Goal& goal);

}  // namespace gputsp::detail
