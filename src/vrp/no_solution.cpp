#include "vrp/no_solution.hpp"

#include "check/unserved.hpp"

namespace gputsp::detail {
namespace {

/// By how much the routes of a fleet that is not rich are over their limits; empty if they are not.
Message excess_of(const FleetProblem& fleet, const Routes& routes) {
    Segment over;
    int infeasible = 0;
    bool lacks_links = false;
    for (const Route& route : routes) {
        const Segment segment = fleet.segment(route);
        const Segment& limit = fleet.types[route.type].limit;
        if (segment.is_within(limit)) continue;
        ++infeasible;
        lacks_links |= segment.length >= fleet.geometry.matrix.missing;
        for (const Measure& measure : kMeasures)
            over.*measure.of += std::max(0.0, segment.*measure.of - limit.*measure.of);
    }
    if (infeasible == 0) return {};
    std::string amounts;
    for (const Measure& measure : kMeasures) {
        if (over.*measure.of > 0)
            amounts += text(amounts.empty() ? "" : " and ", "the ", measure.limit_name, " by ",
                            to_six_digits(over.*measure.of));
    }
    return {infeasible, " of ", routes.size(), " route(s) ",
            lacks_links ? "are over a limit, or need a missing link"
                        : text("exceed ", amounts, " in all")};
}

/// Cuts each route back to the longest beginning that keeps its limits.
void shed_excess(const FleetProblem& fleet, Routes& routes) {
    for (Route& route : routes) {
        const VehicleType& type = fleet.types[route.type];
        if (!fleet.segment(route).is_within(type.limit))
            route.stops.resize(fleet.reach(route.type, route.stops, type.limit));
    }
}

Message list_unserved(const ProblemData& problem, const Routes& routes) {
    constexpr std::size_t kShown = 10;
    std::vector<std::vector<int>> served;
    served.reserve(routes.size());
    for (const Route& route : routes) served.push_back(route.stops);
    std::vector<City> stops = stops_left_out(problem, served);
    const Requests requests(problem);
    std::erase_if(stops, [&](City stop) { return requests.is_optional(stop); });
    if (stops.empty()) return {};
    Message list(stops.size(), " stop(s) could not be served");
    const char* mark = ": ";
    for (const auto& [stop, reason] :
         explain_unserved(problem, std::span(stops).first(std::min(kShown, stops.size()))))
        list = {list, std::exchange(mark, "; "), the_stop(stop), ", since ", reason};
    return stops.size() > kShown ? Message(list, "; and ", stops.size() - kShown, " more") : list;
}

/// Empty unless a vehicle that must set out has no route.
Message idle_vehicle(const FleetProblem& fleet, const Routes& routes) {
    std::vector<int> used(fleet.types.size());
    for (const Route& route : routes)
        used[route.type] += std::ssize(route.stops) >= fleet.least ? 1 : 0;
    for (std::size_t type = 0; type < used.size(); ++type) {
        if (used[type] < fleet.types[type].required())
            return {the_vehicle(fleet.types[type].vehicle(used[type])),
                    " must set out, but has too few stops"};
    }
    return {};
}

}  // namespace

void require_solution(const ProblemData& problem, const FleetProblem& fleet, Routes routes,
                      Search search) {
    const Message excess = fleet.is_rich ? Message() : excess_of(fleet, routes);
    if (!excess.pieces.empty()) shed_excess(fleet, routes);
    Message cause = list_unserved(problem, routes);
    if (!excess.pieces.empty()) cause = {excess, ", or else ", cause};
    if (cause.pieces.empty()) cause = idle_vehicle(fleet, routes);
    if (cause.pieces.empty()) return;
    throw Message(search == Search::exhaustive ? "there are no routes" : "no routes were found",
                  " that keep the limits, and more vehicles",
                  search == Search::exhaustive  ? ""
                  : search == Search::heuristic ? " or a longer time limit"
                                                : " or refinement",
                  " may help; in the best, ", cause)
        .as_error<NoSolution>();
}

}  // namespace gputsp::detail
