#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// Routes for the fleet's salesmen, whatever their limits, made in one or two ways. `effort` is
/// that of the one tour through all stops from which they are cut.
[[nodiscard]] std::vector<Routes> cut_routes(const Job& job, const FleetProblem& fleet,
                                             Effort effort);

}  // namespace gputsp::detail
