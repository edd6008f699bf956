#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// Routes within the fleet's counts of stops, made in one or more ways. They keep its limits where
/// that is easy. `effort` is that of any tour through all stops from which they are cut.
[[nodiscard]] std::vector<Routes> first_routes(const Job& job, FleetProblem fleet, Effort effort);

}  // namespace gputsp::detail
