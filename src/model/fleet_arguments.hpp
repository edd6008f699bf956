#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` unless the fleet makes sense, and has the vehicles for its counts of
/// stops.
void check_fleet_arguments(const ProblemData& problem);

}  // namespace gputsp::detail
