#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// Whether the problem is so small that its optimum is always found: by `solve_by_partitions`, or
/// for a rich fleet by enumeration.
[[nodiscard]] bool is_always_optimal(const FleetProblem& fleet);

/// The routes of the least `Score`. Unless `is_always_optimal`, it returns none if it does not
/// expect to have them within `seconds`, and in good time.
[[nodiscard]] Routes solve_by_partitions(const FleetProblem& fleet, double seconds,
                                         const Deadline& deadline);

}  // namespace gputsp::detail
