#pragma once

#include "fleet/fleet_problem.hpp"

namespace gputsp::detail {

/// Routes within the fleet's limits, made in one or more ways. `effort` is that of the one tour
/// through all stops from which they are cut.
[[nodiscard]] std::vector<Routes> first_routes(const Job& job, const FleetProblem& fleet,
                                               Effort effort);

}  // namespace gputsp::detail
