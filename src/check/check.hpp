// The parts of `Problem::check` that a single route and a fleet share.
#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` unless the lists have each stop that is no depot once, or if it is
/// optional at most once.
void check_visits(const ProblemData& problem, std::span<const std::span<const int>> lists);

/// Throws `InvalidInput` that names the route's first missing link.
[[noreturn]] void refuse_gap(const Geometry& geometry, std::span<const int> route);

/// `Problem::check_fleet`.
[[nodiscard]] std::vector<Trip> check_trips(const ProblemData& problem,
                                            const std::vector<std::vector<int>>& routes,
                                            std::span<const int> vehicles = {},
                                            std::span<const Point> added_depots = {});

}  // namespace gputsp::detail
