#include "vrp/plan.hpp"

#include "check/timetable.hpp"

namespace gputsp::detail {
namespace {

/// For each stop, the node of the window in which the route's shortest timetable serves it.
std::vector<int> nodes_of(const NetworkTables& network, const Route& route) {
    const FleetProblem& fleet = network.fleet();
    std::vector<int> nodes = route.stops;
    if (network.nodes() == fleet.geometry.size) return nodes;
    const VehicleType& type = fleet.types[route.type];
    std::vector<double> legs;
    legs.reserve(nodes.size() + 1);
    City before = type.start;
    for (const City stop : route.stops)
        legs.push_back(fleet.leg(std::exchange(before, stop), stop).duration);
    legs.push_back(fleet.leg(before, type.finish).duration);
    const std::vector<double> starts =
        find_timetable(*fleet.requests, type, route.stops, legs).starts;
    for (std::size_t i = 0; i < nodes.size() && i + 1 < starts.size(); ++i) {
        for (const TimeWindow window : fleet.requests->windows(route.stops[i]).subspan(1)) {
            if (starts[i + 1] >= window.earliest) nodes[i] = network.alternative(nodes[i]);
        }
    }
    return nodes;
}

}  // namespace

Plan unmeasured_plan(const NetworkTables& network, const Routes& routes) {
    const FleetProblem& fleet = network.fleet();
    Plan plan;
    std::vector<int> used(fleet.types.size());
    for (const Route& route : routes) {
        plan.add({.type = route.type, .size = static_cast<int>(route.stops.size())},
                 nodes_of(network, route));
        ++used[route.type];
    }
    for (int type = 0; type < std::ssize(used); ++type) {
        for (int i = used[type]; i < fleet.types[type].required(); ++i)
            plan.add({.type = type}, {});
    }
    std::vector<bool> is_served(network.nodes());
    for (const int node : plan.stops.items) is_served[network.stop_of(node)] = true;
    std::ranges::copy_if(fleet.customers, std::back_inserter(plan.unserved), [&](City stop) {
        return !is_served[stop] && !fleet.requests->is_delivery(stop);
    });
    return plan;
}

Routes routes_of(const NetworkTables& network, const Plan& plan) {
    Routes routes;
    for (int route = 0; route < plan.stops.count(); ++route) {
        if (plan.stops[route].empty()) continue;
        std::vector<City>& stops = routes.emplace_back(Route{plan.routes[route].type}).stops;
        stops.resize(plan.stops[route].size());
        std::ranges::transform(plan.stops[route], stops.begin(),
                               [&](int node) { return network.stop_of(node); });
    }
    return routes;
}

int count_missing(const NetworkTables& network, const Plan& plan) {
    return static_cast<int>(std::ranges::count_if(
        plan.unserved, [&](int lead) { return !network.fleet().requests->is_optional(lead); }));
}

Plan without_routes(const NetworkTables& network, const Plan& plan,
                    const std::function<bool(int)>& is_dropped) {
    Plan rest{.stops = {}, .routes = {}, .unserved = plan.unserved};
    for (int route = 0; route < plan.stops.count(); ++route) {
        const int type = plan.routes[route].type;
        if (!is_dropped(route)) {
            rest.add(plan.routes[route], plan.stops[route]);
            continue;
        }
        if (!network.fleet().types[type].may_stay_home)
            rest.add({.type = type,
                      .assessment = {.violation = 1.0 * network.fleet().least},
                      .center = plan.routes[route].center},
                     {});
        for (const int node : plan.stops[route]) {
            const City stop = network.stop_of(node);
            if (!network.fleet().requests->is_delivery(stop)) rest.unserved.push_back(stop);
        }
    }
    return rest;
}

Score score_of(const NetworkTables& network, const Plan& plan) {
    const FleetProblem& fleet = network.fleet();
    const Units& units = network.units();
    Score score;
    routing::Assessment highest;
    for (const routing::RouteSummary& route : plan.routes) {
        score.violation += route.assessment.violation;
        score.total += route.size > 0 ? route.cost - network.surcharge() : 0;
        score.vehicles += fleet.objective == Objective::min_vehicles && route.size > 0 ? 1 : 0;
        highest.length = std::max(highest.length, route.assessment.length);
        highest.duration = std::max(highest.duration, route.assessment.duration);
    }
    double prizes = 0;
    for (const int lead : plan.unserved) {
        const Requests& requests = *fleet.requests;
        if (!requests.is_optional(lead)) {
            score.violation += 1;
            continue;
        }
        prizes += requests.prize(lead);
        score.forgone += requests.own_worth(lead);
        if (requests.mate(lead) != kNoCity)
            score.forgone += requests.own_worth(requests.mate(lead));
    }
    score.objective = score.total = units.cost.restore(score.total) + prizes;
    if (fleet.objective == Objective::min_max)
        score.objective = units.length.restore(static_cast<double>(highest.length)) + prizes;
    if (fleet.objective == Objective::min_max_duration)
        score.objective = units.time.restore(static_cast<double>(highest.duration)) + prizes;
    return score;
}

}  // namespace gputsp::detail
