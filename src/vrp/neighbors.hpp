#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// For each of the fleet's stops, the `degree` customers beside which the search tries it, the
/// nearest first. Those of a depot mean nothing. There must be more customers than that.
[[nodiscard]] std::vector<City> find_neighbors(const FleetProblem& fleet, int degree,
                                               const Deadline& deadline);

/// The mean distance to a customer's second neighbour: about the length of a route's edge.
[[nodiscard]] double find_spacing(const FleetProblem& fleet, std::span<const City> neighbors,
                                  int degree);

}  // namespace gputsp::detail
