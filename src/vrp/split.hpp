// Cutting a sequence of customers into routes within the fleet's counts of stops, which must allow
// it. The result is where each piece begins, and then the sequence's size.
#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// Pieces of about equal load. `sums` has the load before each position, and then the total.
[[nodiscard]] std::vector<int> split_evenly(const FleetProblem& fleet, std::span<const double> sums,
                                            int pieces);

/// The pieces that suit the objective best, as routes of this vehicle type.
[[nodiscard]] std::vector<int> split_tour(const FleetProblem& fleet, int type,
                                          std::span<const City> tour, int pieces,
                                          const Deadline& deadline);

}  // namespace gputsp::detail
