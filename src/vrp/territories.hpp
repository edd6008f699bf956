#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

using Territories = std::vector<std::vector<City>>;

/// One cluster of customers for each salesman, within the fleet's counts of stops. As in the
/// papers, the depots that have a place are clustered with the stops; `placed` lists them.
[[nodiscard]] Territories find_territories(const Job& job, const FleetProblem& fleet,
                                           std::vector<City> placed, ClusterOptions options);

/// Gives the territories to the salesmen so that they lie near their depots. A salesman whose depot
/// is not among `placed` takes any.
void hand_out(const Job& job, const FleetProblem& fleet, std::span<const City> placed,
              Territories& territories);

}  // namespace gputsp::detail
