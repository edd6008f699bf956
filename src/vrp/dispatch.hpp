#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// First routes that heed the limits, and break them only for customers that fit nowhere.
[[nodiscard]] Routes dispatch(const FleetProblem& fleet, const Deadline& deadline);

}  // namespace gputsp::detail
