#include "problem/depots.hpp"

#include <gputsp/error.hpp>

#include "base/lists.hpp"
#include "problem/enumerator.hpp"

namespace gputsp::detail {

void check_fleet(const ProblemData& problem) {
    const Fleet& fleet = problem.fleet;
    check_enumerator(fleet.objective, Objective::min_max, "objective");
    if (!problem.has_fleet()) {
        if (fleet.min_stops == 1 && !fleet.max_stops) return;
        throw InvalidInput("limits on a route's stops need salesmen, and the fleet has no depot");
    }
    const Geometry geometry = problem.geometry();
    std::int64_t salesmen = 0;
    for (const Depot& depot : fleet.depots) {
        check_enumerator(depot.site, DepotSite::centers, "depot site");
        if (depot.salesmen < 1)
            throw InvalidInput(text("a depot needs at least one salesman, not ", depot.salesmen));
        salesmen += depot.salesmen;
        if (depot.site == DepotSite::stop && (depot.stop < 0 || depot.stop >= geometry.size)) {
            throw invalid_input("the depot is ", the_stop(depot.stop), ", but there are ",
                                geometry.size, " stops");
        }
        if (depot.site != DepotSite::stop &&
            (geometry.metric == Metric::matrix || geometry.heights != nullptr)) {
            throw InvalidInput(
                "a depot can be placed only among stops with two coordinates; name a stop as the "
                "depot");
        }
    }
    const auto stops = std::ssize(customers_of(fleet, geometry.size));
    if (fleet.min_stops < 1)
        throw InvalidInput(
            text("a route has at least one stop, so the minimum cannot be ", fleet.min_stops));
    if (fleet.max_stops && *fleet.max_stops < fleet.min_stops) {
        throw InvalidInput(text("a route cannot have at least ", fleet.min_stops, " and at most ",
                                *fleet.max_stops, " stops"));
    }
    if (salesmen > stops || salesmen * fleet.min_stops > stops) {
        throw InvalidInput(text(salesmen, " route(s) with at least ", fleet.min_stops,
                                " stop(s) each need ",
                                static_cast<double>(salesmen) * fleet.min_stops,
                                " stops, but there are only ", stops, " besides the depots"));
    }
    if (fleet.max_stops && salesmen * *fleet.max_stops < stops) {
        throw InvalidInput(text(salesmen, " route(s) with at most ", *fleet.max_stops,
                                " stop(s) each cover ", salesmen * *fleet.max_stops,
                                " stops, but there are ", stops, " besides the depots"));
    }
}

std::vector<City> salesmen_depots(const Fleet& fleet, int size) {
    std::vector<City> depots;
    City next_added = size;
    for (const Depot& depot : fleet.depots) {
        for (int salesman = 0; salesman < depot.salesmen; ++salesman) {
            depots.push_back(depot.site == DepotSite::stop ? depot.stop : next_added);
            next_added += depot.site == DepotSite::centers ? 1 : 0;
        }
        next_added += depot.site == DepotSite::mean ? 1 : 0;
    }
    return depots;
}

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
    }
    std::erase(stops, kNoCity);
    return stops;
}

Stops with_depots(const Geometry& geometry, std::span<const Point> added_depots) {
    Stops stops = Stops::select(geometry, indices(geometry.size));
    stops.points.insert(stops.points.end(), added_depots.begin(), added_depots.end());
    return stops;
}

}  // namespace gputsp::detail
