#include "model/depots.hpp"

#include <cassert>

#include "base/lists.hpp"

namespace gputsp::detail {

Point mean_point(const Geometry& geometry, std::span<const City> stops) {
    Vector3 mean;
    for (std::size_t i = 0; i < stops.size(); ++i) {
        fetch_ahead(geometry, stops, i);
        mean = mean + geometry.place(stops[i]) * (1.0 / static_cast<double>(stops.size()));
    }
    if (!is_spherical(geometry.metric)) return {mean.x, mean.y};
    const auto coordinate = [&](double angle) {
        const double degrees = angle * 180 / std::numbers::pi;
        const double whole = std::trunc(degrees);
        return geometry.metric == Metric::tsplib_geo ? whole + (degrees - whole) * 0.6 : degrees;
    };
    return {coordinate(std::atan2(mean.y, mean.x)),
            coordinate(std::atan2(mean.z, std::hypot(mean.x, mean.y)))};
}

Point mean_depot(const ProblemData& problem) {
    return mean_point(problem.geometry(), customers_of(problem.fleet, problem.size()));
}

std::vector<City> customers_of(const Fleet& fleet, int size) {
    std::vector<City> stops = indices(size);
    for (const Depot& depot : fleet.depots) {
        if (depot.site == DepotSite::stop) stops[depot.stop] = kNoCity;
        if (depot.end) stops[*depot.end] = kNoCity;
    }
    std::erase(stops, kNoCity);
    return stops;
}

std::vector<Point> added_depots_of(const ProblemData& problem, std::span<const Point> centers) {
    std::vector<Point> depots;
    std::optional<Point> mean;
    for (const Depot& depot : problem.fleet.depots) {
        if (depot.site == DepotSite::stop) continue;
        if (depot.site == DepotSite::point) {
            depots.push_back(depot.at);
            continue;
        }
        if (!mean) mean = mean_depot(problem);
        const bool is_center = depot.site == DepotSite::centers;
        for (int i = 0; i < (is_center ? depot.salesmen : 1); ++i)
            depots.push_back(is_center && depots.size() < centers.size() ? centers[depots.size()]
                                                                         : *mean);
    }
    return depots;
}

Stops with_depots(const Geometry& geometry, std::span<const Point> added_depots) {
    assert(added_depots.empty() || (geometry.z == nullptr && geometry.metric != Metric::matrix));
    Stops stops = Stops::select(geometry, indices(geometry.size));
    stops.points.insert(stops.points.end(), added_depots.begin(), added_depots.end());
    return stops;
}

}  // namespace gputsp::detail
