#include "vrp/plan.hpp"

namespace gputsp::detail {

Plan unmeasured_plan(const NetworkTables& network, const Routes& routes) {
    const FleetProblem& fleet = network.fleet();
    Plan plan;
    std::vector<int> used(fleet.types.size());
    for (const auto& [type, stops] : routes) {
        plan.add({.type = type, .size = static_cast<int>(stops.size())}, stops);
        ++used[type];
    }
    for (int type = 0; type < std::ssize(used); ++type) {
        for (int i = used[type]; i < fleet.types[type].required(); ++i)
            plan.add({.type = type}, {});
    }
    std::vector<bool> is_served(network.nodes());
    for (const int node : plan.stops.items) is_served[node] = true;
    std::ranges::copy_if(fleet.customers, std::back_inserter(plan.unserved),
                         [&](City stop) { return !is_served[stop]; });
    return plan;
}

Routes routes_of(const Plan& plan) {
    Routes routes;
    for (int route = 0; route < plan.stops.count(); ++route) {
        const std::span<const int> stops = plan.stops[route];
        if (!stops.empty())
            routes.push_back({plan.routes[route].type, {stops.begin(), stops.end()}});
    }
    return routes;
}

Score score_of(const NetworkTables& network, const Plan& plan) {
    const Units& units = network.units();
    Score score{.violation = static_cast<double>(plan.unserved.size())};
    routing::Assessment highest;
    for (const routing::RouteSummary& route : plan.routes) {
        score.violation += route.assessment.violation;
        score.total += route.cost;
        highest.length = std::max(highest.length, route.assessment.length);
        highest.duration = std::max(highest.duration, route.assessment.duration);
    }
    score.objective = score.total = units.cost.restore(score.total);
    if (network.fleet().objective == Objective::min_max)
        score.objective = units.length.restore(static_cast<double>(highest.length));
    if (network.fleet().objective == Objective::min_max_duration)
        score.objective = units.time.restore(static_cast<double>(highest.duration));
    return score;
}

}  // namespace gputsp::detail
