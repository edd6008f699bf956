#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

[[nodiscard]] bool can_enumerate(const FleetProblem& fleet);

/// The best routes of a tiny rich fleet. If none serve all required stops, they serve the most.
[[nodiscard]] Routes solve_by_enumeration(const FleetProblem& fleet);

}  // namespace gputsp::detail
