#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// The routes with the `waiting` customers too, and within the fleet's counts of stops and of
/// vehicles. They break its limits only for customers that fit nowhere.
[[nodiscard]] Routes complete(const FleetProblem& fleet, Routes routes, std::vector<City> waiting,
                              const Deadline& deadline);

}  // namespace gputsp::detail
