#include "model/fleet_arguments.hpp"

#include <gputsp/error.hpp>

#include "model/depots.hpp"
#include "model/enumerator.hpp"
#include "model/vehicles.hpp"

namespace gputsp::detail {
namespace {

void check_depot(const ProblemData& problem, const Depot& depot) {
    const Fleet& fleet = problem.fleet;
    check_enumerator(depot.site, DepotSite::point, "depot site");
    if (depot.salesmen < 1)
        throw InvalidInput(text("a depot needs at least one salesman, not ", depot.salesmen));
    if (depot.site == DepotSite::stop) check_stop(depot.stop, problem.size(), "the depot");
    if (depot.end) check_stop(*depot.end, problem.size(), "a vehicle's end");
    if (depot.site != DepotSite::stop &&
        (problem.stops->metric == Metric::matrix || !problem.stops->z.empty())) {
        throw InvalidInput(
            "a depot can be placed only among stops with two coordinates; name a stop as the "
            "depot");
    }
    if (depot.site == DepotSite::point &&
        !Geometry{problem.stops->metric, 1, &depot.at.x}.is_in_range(0))
        throw InvalidInput(text("the depot at ", depot.at.x, ", ", depot.at.y, " is out of range"));
    if (depot.site != DepotSite::stop && fleet.durations)
        throw InvalidInput("the durations have no times for an added depot; name a stop instead");
    if (depot.salesmen == kAsNeeded && is_min_max(fleet.objective))
        throw InvalidInput(
            "min-max needs a number of salesmen; with as many as needed, each stop would get its "
            "own");
    if (depot.salesmen == kAsNeeded && depot.site == DepotSite::centers)
        throw InvalidInput("depots at cluster centers need a number of salesmen");
    const Segment limit{depot.max_length.value_or(0), depot.capacity.value_or(0),
                        depot.max_duration.value_or(0)};
    for (const Measure& measure : kMeasures) {
        if (!(limit.*measure.of >= 0))
            throw InvalidInput(text("the ", measure.limit_name, " must be a number from 0 up, not ",
                                    limit.*measure.of));
    }
    if (depot.capacity && fleet.demands.empty() && fleet.pickups.empty())
        throw InvalidInput("a capacity needs a demand for each stop");
}

void check_amounts(std::span<const double> amounts, const char* name, int size,
                   std::span<const City> customers) {
    if (amounts.empty()) return;
    if (std::ssize(amounts) != size)
        throw InvalidInput(text("there are ", amounts.size(), ' ', name, "s for ", size, " stops"));
    for (const City stop : customers) {
        if (std::isnan(amounts[stop]))
            throw invalid_input(the_stop(stop), " has no ", name, "; for none, give 0");
        if (amounts[stop] < 0 || amounts[stop] > kLargestAmount)
            throw invalid_input("the ", name, " of ", the_stop(stop), " is ", amounts[stop],
                                ", not a number from 0 to 1e290");
    }
}

void check_travel_times(const ProblemData& problem) {
    const Fleet& fleet = problem.fleet;
    if (fleet.speed && !(*fleet.speed >= 1 / kLargestAmount && *fleet.speed <= kLargestAmount))
        throw InvalidInput(text("the speed must be a finite number above 0, not ", *fleet.speed));
    if (!fleet.durations) return;
    if (fleet.speed) throw InvalidInput("give a speed or the legs' durations, not both");
    if (fleet.durations->metric() != Metric::matrix)
        throw InvalidInput("the durations must be a matrix or a list of links, not points");
    const MatrixView& times = ProblemData::of(*fleet.durations).stops->matrix;
    if (times.size != problem.size())
        throw InvalidInput(
            text("the durations are for ", times.size, " stops, but there are ", problem.size()));
    const Geometry geometry = problem.geometry();
    const MatrixView& links =
        geometry.matrix.is_listed() ? geometry.matrix : MatrixView{.size = times.size};
    for (City from = 0; from < times.size && times.has_missing; ++from) {
        links.for_each_partner(from, [&](City to) {
            if (times.between(from, to) == HUGE_VAL && geometry.distance(from, to) != HUGE_VAL)
                throw invalid_input("the link from ", the_stop(from), " to ", the_stop(to),
                                    " has a distance, but no duration");
        });
    }
}

/// Some number of routes that the fleet can send must be able to share the stops.
void check_counts(const Fleet& fleet, std::int64_t stops) {
    if (fleet.min_stops < 0)
        throw InvalidInput(text("the fewest stops on a route cannot be ", fleet.min_stops));
    const std::int64_t least = std::max(1, fleet.min_stops);
    if (fleet.max_stops && *fleet.max_stops < least) {
        throw InvalidInput(text("a route cannot have at least ", least, " and at most ",
                                *fleet.max_stops, " stops"));
    }
    std::int64_t counted = 0;
    bool is_unlimited = false;
    for (const Depot& depot : fleet.depots) {
        is_unlimited |= depot.salesmen == kAsNeeded;
        counted += depot.salesmen == kAsNeeded ? 0 : depot.salesmen;
    }
    const bool must_set_out = fleet.min_stops > 0 || has_centers(fleet);
    const std::int64_t fewest = std::max<std::int64_t>(1, must_set_out ? counted : 0);
    if (fewest > stops || fewest * least > stops) {
        throw InvalidInput(text(fewest, " route(s) with at least ", least, " stop(s) each need ",
                                static_cast<double>(fewest) * static_cast<double>(least),
                                " stops, but there are only ", stops, " besides the depots"));
    }
    if (counted > Problem::kMaxStops)
        throw InvalidInput(
            text(counted, " salesmen are more than the limit of ", Problem::kMaxStops));
    const std::int64_t routes = is_unlimited ? stops / least : counted;
    if (fleet.max_stops && routes * *fleet.max_stops < stops) {
        throw InvalidInput(text(routes, " route(s) with at most ", *fleet.max_stops,
                                " stop(s) each cover ", routes * *fleet.max_stops,
                                " stops, but there are ", stops, " besides the depots",
                                is_unlimited ? ", too few for one more route" : ""));
    }
}

}  // namespace

void check_fleet_arguments(const ProblemData& problem) {
    const Fleet& fleet = problem.fleet;
    check_enumerator(fleet.objective, Objective::min_vehicles, "objective");
    if (!problem.has_fleet()) {
        if (fleet.min_stops != 1 || fleet.max_stops)
            throw InvalidInput(
                "limits on a route's stops need salesmen, and the fleet has no depot");
        if (!fleet.demands.empty() || !fleet.service_times.empty() || fleet.speed ||
            fleet.durations || is_rich(fleet))
            throw InvalidInput("loads and durations need salesmen, and the fleet has no depot");
        return;
    }
    for (const Depot& depot : fleet.depots) check_depot(problem, depot);
    const std::vector<City> customers = customers_of(fleet, problem.size());
    check_counts(fleet, std::ssize(customers));
    check_amounts(fleet.demands, "demand", problem.size(), customers);
    check_amounts(fleet.service_times, "service time", problem.size(), customers);
    for (const std::vector<double>& demands : fleet.more_demands)
        check_amounts(demands, "demand", problem.size(), customers);
    for (const std::vector<double>& pickups : fleet.pickups)
        check_amounts(pickups, "pickup", problem.size(), customers);
    check_amounts(fleet.prizes, "prize", problem.size(), customers);
    check_amounts(fleet.priorities, "priority level", problem.size(), customers);
    check_travel_times(problem);
    check_rich_arguments(problem, customers);
}

}  // namespace gputsp::detail
