#include "vrp/fleet_problem.hpp"

#include <cfloat>

#include "model/depots.hpp"

namespace gputsp::detail {
namespace {

Segment excess_rates_of(std::span<const VehicleType> types) {
    Segment rates;
    for (const Measure& measure : kMeasures) {
        double largest = 0;
        for (const VehicleType& type : types) {
            const double limit = type.limit.*measure.of;
            if (limit < HUGE_VAL) largest = std::max(largest, limit);
        }
        rates.*measure.of = largest >= DBL_MIN ? 1 / largest : 1;
    }
    return rates;
}

Segment most_of_a_route(const FleetProblem& fleet) {
    Segment most = fleet.work.slowest_leg(longest_leg(fleet.geometry)) * fleet.geometry.size;
    for (const City stop : fleet.customers) most += fleet.work.visit(stop);
    return most;
}

/// Limits make the search slower, and turn it to packing the vehicles. Returns whether any is left.
bool drop_idle_limits(const Segment& most, std::span<VehicleType> types) {
    bool is_any_left = false;
    for (VehicleType& type : types) {
        for (const Measure& measure : kMeasures) {
            double& limit = type.limit.*measure.of;
            if (limit >= most.*measure.of) limit = HUGE_VAL;
            is_any_left |= limit < HUGE_VAL;
        }
    }
    return is_any_left;
}

}  // namespace

double longest_leg(const Geometry& geometry) {
    if (geometry.metric == Metric::matrix)
        return geometry.matrix.has_missing ? geometry.matrix.missing : geometry.matrix.longest;
    double farthest = 0;
    for (City stop = 1; stop < geometry.size; ++stop)
        farthest = std::max(farthest, geometry.distance(0, stop));
    // The way round by the first stop is no shorter than the direct one, give or take its rounding.
    return 2 * (farthest + (is_rounded(geometry.metric) ? 1 : 0));
}

bool is_better(const Score& a, const Score& b) {
    const auto differ = [](double x, double y) { return std::abs(x - y) > 1e-12 * y; };
    if (differ(a.violation, b.violation)) return a.violation < b.violation;
    if (a.forgone != b.forgone) return a.forgone < b.forgone;
    if (a.vehicles != b.vehicles) return a.vehicles < b.vehicles;
    return differ(a.objective, b.objective) ? a.objective < b.objective : a.total < b.total;
}

FleetProblem::FleetProblem(const ProblemData& problem, const Geometry& stops)
    : given(&problem.fleet),
      requests(std::make_shared<const Requests>(problem)),
      is_rich(detail::is_rich(problem.fleet)),
      geometry(stops),
      customers(customers_of(problem.fleet, problem.size())),
      types(vehicle_types(problem)),
      work(problem.fleet),
      objective(problem.fleet.objective),
      has_limits(detail::has_limits(problem.fleet)),
      least(std::max(1, problem.fleet.min_stops)),
      most(std::min(problem.size(), problem.fleet.max_stops.value_or(problem.size()))) {
    has_limits = is_rich || (has_limits && drop_idle_limits(most_of_a_route(*this), types));
    excess_rates = excess_rates_of(types);
    for (VehicleType& type : types) {
        if (type.finish == kNoCity) type.finish = geometry.size - 1;
        type.limit = type.limit * kSearchLeeway;
    }
    count_salesmen();
}

void FleetProblem::count_salesmen() {
    int room = most_routes();
    std::vector<int> counts;
    std::vector<int> willing;
    for (const VehicleType& type : types) {
        if (type.may_stay_home) willing.push_back(static_cast<int>(counts.size()));
        counts.push_back(type.required());
        room -= type.required();
    }
    while (room > 0 && !willing.empty()) {
        for (const int type : willing) counts[type] += room-- > 0 ? 1 : 0;
        std::erase_if(willing, [&](int type) { return counts[type] == types[type].count; });
    }
    salesman_types.clear();
    for (int type = 0; type < std::ssize(types); ++type)
        salesman_types.insert(salesman_types.end(), counts[type], type);
}

Segment FleetProblem::segment(const Route& route) const {
    Segment sum;
    City before = types[route.type].start;
    for (std::size_t i = 0; i < route.stops.size(); before = route.stops[i++]) {
        fetch_ahead(geometry, route.stops, i);
        sum += leg(before, route.stops[i]) + work.visit(route.stops[i]);
    }
    return route.stops.empty() ? sum : sum + leg(before, types[route.type].finish);
}

std::size_t FleetProblem::reach(int type, std::span<const City> stops, const Segment& limit) const {
    Segment sum;
    City before = types[type].start;
    std::size_t count = 0;
    for (std::size_t i = 0; i < stops.size(); before = stops[i++]) {
        sum += leg(before, stops[i]) + work.visit(stops[i]);
        if ((sum + leg(stops[i], types[type].finish)).is_within(limit)) count = i + 1;
    }
    return count;
}

bool FleetProblem::is_packed(const Routes& routes) const {
    constexpr std::size_t kLongRoute = 200;
    constexpr double kNearLimit = 0.8;
    std::size_t served = 0;
    for (const Route& route : routes) served += route.stops.size();
    if (!has_limits || served > kLongRoute * routes.size()) return false;
    if (is_rich) return true;
    std::size_t pressed = 0;
    for (const Route& route : routes) {
        if (route.stops.size() < 2 * kLongRoute &&
            !segment(route).is_within(types[route.type].limit * kNearLimit))
            pressed += route.stops.size();
    }
    return 4 * pressed >= customers.size();
}

void FleetProblem::count_in(int type, const Segment& segment, Score& score) const {
    score.violation += excess(segment, types[type].limit);
    // All other legs together are less than half of a missing link.
    if (geometry.matrix.has_missing)
        score.violation += std::floor(segment.length / geometry.matrix.missing + 0.25);
    score.total += segment.length;
    score.objective = balances() ? std::max(score.objective, peak(segment)) : score.total;
}

Score FleetProblem::score(const Routes& routes) const {
    Score sum;
    for (const Route& route : routes) count_in(route.type, segment(route), sum);
    return sum;
}

void FleetProblem::reorder(Routes& routes, const std::function<void(Lists&)>& solve) const {
    const Routes before = work.has_own_times() ? routes : Routes();
    Sites visits = sites;
    Lists paths;
    for (auto& [type, stops] : routes) {
        visits.collapse(stops);
        paths.items.push_back(types[type].start);
        paths.items.insert(paths.items.end(), stops.begin(), stops.end());
        paths.items.push_back(types[type].finish);
        paths.close();
    }
    solve(paths);
    for (int i = 0; i < paths.count(); ++i) {
        routes[i].stops.assign(paths[i].begin() + 1, paths[i].end() - 1);
        visits.expand(routes[i].stops);
        if (!before.empty() && is_better(score({before[i]}), score({routes[i]})))
            routes[i] = before[i];
    }
}

}  // namespace gputsp::detail
