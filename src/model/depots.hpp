#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

[[nodiscard]] inline bool has_centers(const Fleet& fleet) {
    return std::ranges::count(fleet.depots, DepotSite::centers, &Depot::site) > 0;
}

/// The mean of some stops; on a sphere, the point below their mean in space.
[[nodiscard]] Point mean_point(const Geometry& geometry, std::span<const City> stops);

/// Where `DepotSite::mean` lies.
[[nodiscard]] Point mean_depot(const ProblemData& problem);

/// The stops that are no depot, ascending.
[[nodiscard]] std::vector<City> customers_of(const Fleet& fleet, int size);

/// The places of the depots that are numbered after the last stop. Those at centers are taken from
/// the same positions of `centers`, and stand at the mean where that has none.
[[nodiscard]] std::vector<Point> added_depots_of(const ProblemData& problem,
                                                 std::span<const Point> centers = {});

/// The problem's stops, followed by the added depots.
[[nodiscard]] Stops with_depots(const Geometry& geometry, std::span<const Point> added_depots);

}  // namespace gputsp::detail
