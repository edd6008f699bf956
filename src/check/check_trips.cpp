// Whether routes solve a fleet's problem.
#include <gputsp/error.hpp>
#include <map>
#include <set>

#include "base/lists.hpp"
#include "base/parallel.hpp"
#include "check/check.hpp"
#include "check/drive.hpp"
#include "check/matching.hpp"
#include "model/depots.hpp"
#include "model/vehicles.hpp"

namespace gputsp::detail {
namespace {

class TripChecker {
public:
    TripChecker(const ProblemData& problem, const std::vector<std::vector<int>>& routes)
        : problem_(problem), routes_(routes), types_(vehicle_types(problem)), requests_(problem) {
        for (int type = 0; type < std::ssize(types_); ++type) {
            types_at_[types_[type].start].push_back(type);
            if (types_[type].lists_finish) ends_.insert(types_[type].finish);
        }
    }

    std::vector<Trip> run(std::span<const int> given, std::span<const Point> added_depots) {
        check_number();
        for (int route = 0; route < count(); ++route) customers_.push_back(customers_on(route));
        check_visits(problem_, customers_);
        check_shipments();
        measure(added_depots);
        const std::vector<int> vehicles = given.empty() ? find_vehicles() : confirm(given);
        const std::vector<int> types = types_of(types_, vehicles);
        std::vector<Trip> trips(count());
        for (int route = 0; route < count(); ++route) {
            Driven driven = drive_by(route, types_[types[route]]);
            if (!fits_ends(route, types_[types[route]]) || !driven.violation.pieces.empty())
                refuse(route, types_[types[route]]);
            trips[route] = std::move(driven.trip);
            trips[route].vehicle = vehicles[route];
        }
        return trips;
    }

private:
    [[nodiscard]] int count() const { return static_cast<int>(routes_.size()); }

    /// The end that the route lists, or `kNoCity`.
    [[nodiscard]] City end_of(int route) const {
        const std::vector<int>& stops = routes_[route];
        return stops.size() > 1 && ends_.contains(stops.back()) ? stops.back() : kNoCity;
    }

    void check_number() const {
        std::int64_t fewest = 0;
        std::int64_t most = 0;
        for (const VehicleType& type : types_) {
            fewest += type.required();
            most += type.count;
        }
        if (count() < fewest || count() > most)
            throw InvalidInput(text("there are ", count(), " routes for ",
                                    count() < fewest ? fewest : most, " salesmen"));
    }

    [[nodiscard]] std::span<const int> customers_on(int route) const {
        const std::span<const int> stops = routes_[route];
        const auto size = std::ssize(stops) - (end_of(route) == kNoCity ? 1 : 2);
        const bool is_short = size < std::max(1, problem_.fleet.min_stops);
        if (is_short || size > problem_.fleet.max_stops.value_or(INT32_MAX))
            throw invalid_input(the_route(route), " has ", std::max<std::ptrdiff_t>(size, 0),
                                " stops, which is too ", is_short ? "few" : "many");
        if (!types_at_.contains(stops[0])) refuse_start(route);
        return stops.subspan(1, size);
    }

    [[noreturn]] void refuse_start(int route) const {
        throw invalid_input(the_route(route), " begins at ", the_stop(routes_[route][0]),
                            ", where no salesman is left to start");
    }

    void check_shipments() const {
        if (problem_.fleet.shipments.empty()) return;
        std::vector<std::pair<int, std::size_t>> places(problem_.size(), {-1, 0});
        for (int route = 0; route < count(); ++route) {
            for (std::size_t i = 0; i < customers_[route].size(); ++i)
                places[customers_[route][i]] = {route, i};
        }
        for (const auto [pickup, delivery] : problem_.fleet.shipments) {
            if (places[pickup].first != places[delivery].first || places[delivery] < places[pickup])
                throw invalid_input("the delivery at ", the_stop(delivery),
                                    " does not follow its pickup at ", the_stop(pickup),
                                    " on one route");
        }
    }

    void measure(std::span<const Point> centers) {
        const std::vector<Point> depots = added_depots_of(problem_, centers);
        if (has_centers(problem_.fleet) && !has_all_centers(centers))
            throw InvalidInput(
                "routes from depots at cluster centers need those depots' places, which only a "
                "solution or its JSON has");
        const Stops extended = depots.empty() ? Stops() : with_depots(problem_.geometry(), depots);
        const Geometry geometry = depots.empty() ? problem_.geometry() : extended.view();
        if (!depots.empty()) check_coordinates(geometry);
        segments_.resize(count());
        legs_.resize(count());
        const Fleet& fleet = problem_.fleet;
        const bool has_times =
            has_clock(fleet) || !fleet.service_times.empty() || fleet.speed || fleet.durations;
        parallel_for(
            count(),
            [&](int route) {
                segments_[route] = segment_of(geometry, route);
                if (has_times) legs_[route] = times_of_legs(geometry, route);
            },
            16);
        for (int route = 0; route < count() && geometry.matrix.has_missing; ++route) {
            if (segments_[route].length == HUGE_VAL) refuse_gap(geometry, routes_[route]);
        }
    }

    [[nodiscard]] bool has_all_centers(std::span<const Point> centers) const {
        std::size_t added = 0;
        for (const Depot& depot : problem_.fleet.depots) {
            added += depot.site == DepotSite::mean || depot.site == DepotSite::point ? 1 : 0;
            if (depot.site != DepotSite::centers) continue;
            added += depot.salesmen;
            if (added > centers.size()) return false;
        }
        return true;
    }

    [[nodiscard]] Segment segment_of(const Geometry& geometry, int route) const {
        const Fleet& fleet = problem_.fleet;
        const bool is_path = problem_.shape.open || end_of(route) != kNoCity;
        Segment segment{route_length(geometry, routes_[route], is_path)};
        segment.duration =
            fleet.durations ? route_length(travel_times(*fleet.durations), routes_[route], is_path)
                            : segment.length / fleet.speed.value_or(1);
        for (const City stop : customers_[route]) {
            segment.load += fleet.demands.empty() ? 0 : fleet.demands[stop];
            segment.duration += fleet.service_times.empty() ? 0 : fleet.service_times[stop];
        }
        return segment;
    }

    [[nodiscard]] bool ends_as(int route, const VehicleType& type) const {
        return end_of(route) == (type.lists_finish ? type.finish : kNoCity);
    }

    [[nodiscard]] std::vector<double> times_of_legs(const Geometry& geometry, int route) const {
        const Fleet& fleet = problem_.fleet;
        const Geometry ways = fleet.durations ? travel_times(*fleet.durations) : geometry;
        const std::vector<int>& stops = routes_[route];
        const auto time = [&](City from, City to) {
            return ways.distance(from, to) / fleet.speed.value_or(1);
        };
        std::vector<double> legs;
        for (std::size_t i = 1; i < stops.size(); ++i) legs.push_back(time(stops[i - 1], stops[i]));
        if (end_of(route) == kNoCity)
            legs.push_back(problem_.shape.open ? 0 : time(stops.back(), stops[0]));
        return legs;
    }

    [[nodiscard]] Driven drive_by(int route, const VehicleType& type) const {
        return drive(requests_, type, customers_[route], legs_[route], segments_[route]);
    }

    [[nodiscard]] bool fits_ends(int route, const VehicleType& type) const {
        return routes_[route][0] == type.start && ends_as(route, type);
    }

    [[nodiscard]] bool suits(int route, const VehicleType& type) const {
        return fits_ends(route, type) && drive_by(route, type).violation.pieces.empty();
    }

    /// Says why the route does not suit the type.
    [[noreturn]] void refuse(int route, const VehicleType& type) const {
        if (routes_[route][0] != type.start)
            throw invalid_input(the_route(route), " begins at ", the_stop(routes_[route][0]),
                                ", but its vehicle starts at ", the_stop(type.start));
        if (!ends_as(route, type) && type.lists_finish)
            throw invalid_input(the_route(route), " does not end at ", the_stop(type.finish));
        if (!ends_as(route, type))
            throw invalid_input(the_route(route), " ends at ", the_stop(end_of(route)),
                                ", which is not its vehicle's end");
        throw invalid_input(the_route(route), drive_by(route, type).violation);
    }

    [[nodiscard]] std::vector<int> confirm(std::span<const int> vehicles) const {
        if (std::ssize(vehicles) != count())
            throw InvalidInput(
                text("there are ", vehicles.size(), " vehicles for ", count(), " routes"));
        const std::vector<int> types = types_of(types_, vehicles);
        std::set<int> used;
        for (int route = 0; route < count(); ++route) {
            if (!used.insert(vehicles[route]).second)
                throw invalid_input(the_vehicle(vehicles[route]), " has two routes");
        }
        check_all_set_out(types);
        return {vehicles.begin(), vehicles.end()};
    }

    void check_all_set_out(std::span<const int> types) const {
        std::vector<int> used(types_.size());
        for (const int type : types) ++used[type];
        for (std::size_t type = 0; type < types_.size(); ++type) {
            if (used[type] < types_[type].required())
                throw invalid_input("a salesman at ", the_stop(types_[type].start),
                                    " has no route, and may not stay home");
        }
    }

    /// The types that suit the route. Throws if there is none.
    [[nodiscard]] std::vector<int> options_of(int route) const {
        const std::vector<int>& at_start = types_at_.at(routes_[route][0]);
        std::vector<int> options = at_start;
        std::erase_if(options, [&](int type) { return !suits(route, types_[type]); });
        // The matching tries them in this order, and so tends to the cheapest vehicles.
        if (options.size() > 1 && is_rich(problem_.fleet)) {
            std::map<int, double> costs;
            for (const int type : options) costs[type] = drive_by(route, types_[type]).trip.cost;
            std::ranges::stable_sort(options, {}, [&](int type) { return costs[type]; });
        }
        if (!options.empty()) return options;
        const auto closeness = [&](int index) {
            const VehicleType& type = types_[index];
            return std::tuple(ends_as(route, type),
                              std::min(type.limit.load, segments_[route].load), type.limit.length,
                              type.limit.duration);
        };
        refuse(route, types_[std::ranges::max(at_start, {}, closeness)]);
    }

    /// Counted vehicles may have to set out, so they are filled first, and first with the routes
    /// that no vehicle as needed can take.
    [[nodiscard]] std::vector<int> find_vehicles() const {
        const auto is_as_needed = [&](int type) { return types_[type].count == kAsNeeded; };
        std::vector<std::vector<int>> options(count());
        std::vector<int> types(count(), Matching::kUnmatched);
        for (int route = 0; route < count(); ++route) {
            options[route] = options_of(route);
            const auto spare = std::ranges::find_if(options[route], is_as_needed);
            if (spare != options[route].end()) types[route] = *spare;
            std::erase_if(options[route], is_as_needed);
        }
        std::vector<int> room(types_.size());
        std::ranges::transform(types_, room.begin(), &VehicleType::count);
        Matching matching(std::move(options), std::move(room));
        std::vector<int> order = indices(count());
        const auto is_pressing = [&](int route) { return types[route] == Matching::kUnmatched; };
        std::ranges::stable_partition(order, is_pressing);
        for (const int route : order) {
            if (matching.add(route) || !is_pressing(route)) continue;
            if (types_at_.at(routes_[route][0]).size() == 1) refuse_start(route);
            throw invalid_input("every vehicle that could take ", the_route(route),
                                " is needed for another route");
        }
        std::vector<int> used(types_.size());
        std::vector<int> vehicles(count());
        for (int route = 0; route < count(); ++route) {
            if (matching.type_of(route) != Matching::kUnmatched)
                types[route] = matching.type_of(route);
            vehicles[route] = types_[types[route]].vehicle(used[types[route]]++);
        }
        check_all_set_out(types);
        return vehicles;
    }

    const ProblemData& problem_;
    const std::vector<std::vector<int>>& routes_;
    std::vector<VehicleType> types_;
    Requests requests_;
    std::map<City, std::vector<int>> types_at_;  ///< By their start.
    std::set<City> ends_;
    std::vector<std::span<const int>> customers_;  ///< By route.
    std::vector<Segment> segments_;
    std::vector<std::vector<double>> legs_;  ///< By route, their times if any are of concern.
};

}  // namespace

std::vector<Trip> check_trips(const ProblemData& problem,
                              const std::vector<std::vector<int>>& routes,
                              std::span<const int> vehicles, std::span<const Point> added_depots) {
    return TripChecker(problem, routes).run(vehicles, added_depots);
}

}  // namespace gputsp::detail
