#pragma once

#include "fleet/fleet_problem.hpp"

namespace gputsp::detail {

/// Optimal routes for at most `kLargestTiny` customers. Under min-max, their total is the least
/// among such.
[[nodiscard]] Routes solve_by_partitions(const FleetProblem& fleet);

}  // namespace gputsp::detail
