#pragma once

#include "fleet/fleet_problem.hpp"

namespace gputsp::detail {

/// Optimal routes; under min-max, their total is the least among such. Beyond `kLargestTiny`
/// customers it returns none unless it expects to have them within `seconds`, and in good time.
[[nodiscard]] Routes solve_by_partitions(const FleetProblem& fleet, double seconds,
                                         const Deadline& deadline);

}  // namespace gputsp::detail
