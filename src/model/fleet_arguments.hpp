#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// The sum over all stops cannot overflow.
inline constexpr double kLargestAmount = 1e290;

/// The part of the check below that is for windows, shipments, skills, costs and optional stops.
void check_rich_arguments(const ProblemData& problem, std::span<const City> customers);

/// Throws `InvalidInput` unless the fleet makes sense, and has the vehicles for its counts of
/// stops.
void check_fleet_arguments(const ProblemData& problem);

}  // namespace gputsp::detail
