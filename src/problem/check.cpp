// Whether routes solve a problem. This shares nothing with the searches but the distances.
#include <algorithm>
#include <gputsp/error.hpp>
#include <map>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "problem/cycle_problem.hpp"
#include "problem/depots.hpp"
#include "problem/strokes.hpp"

namespace gputsp {
namespace {

using detail::City;
using detail::invalid_input;
using detail::ProblemData;
using detail::text;
using detail::the_route;
using detail::the_stop;
using Routes = std::vector<std::vector<int>>;

void check_visits(const ProblemData& problem, const Routes& routes) {
    enum class Visit : char { due, made, depot };
    std::vector<Visit> visits(problem.size(), Visit::due);
    for (const Depot& depot : problem.fleet.depots) {
        if (depot.site == DepotSite::stop) visits[depot.stop] = Visit::depot;
    }
    for (const std::vector<int>& route : routes) {
        for (const int stop : std::span(route).subspan(problem.has_fleet() ? 1 : 0)) {
            if (stop < 0 || stop >= problem.size())
                throw invalid_input("there is no ", the_stop(stop), "; the problem has ",
                                    problem.size());
            if (visits[stop] == Visit::made)
                throw invalid_input(the_stop(stop), " is visited twice");
            if (visits[stop] == Visit::depot)
                throw invalid_input(the_stop(stop), " is a depot, but lies within a route");
            visits[stop] = Visit::made;
        }
    }
    if (const auto missed = std::ranges::find(visits, Visit::due); missed != visits.end()) {
        throw invalid_input(the_stop(missed - visits.begin()), " is never visited");
    }
}

void check_rules(const ProblemData& problem, const std::vector<int>& route) {
    const Shape& shape = problem.shape;
    if (shape.open && shape.start && route.front() != *shape.start)
        throw invalid_input("the route does not start at ", the_stop(*shape.start));
    if (shape.end && route.back() != *shape.end)
        throw invalid_input("the route does not end at ", the_stop(*shape.end));
    const int size = problem.size();
    const bool wraps = !shape.open && !problem.home;
    if (!problem.fixed_edges.empty()) {
        std::vector<int> positions(size);
        for (int position = 0; position < size; ++position) positions[route[position]] = position;
        for (const auto [a, b] : problem.fixed_edges) {
            const auto leads = [&](int from, int to) {
                const int ahead = positions[to] - positions[from];
                return ahead == 1 || (ahead == 1 - size && wraps);
            };
            if (leads(a, b) || (leads(b, a) && !problem.is_directed())) continue;
            throw invalid_input("the fixed edge ", problem.is_directed() ? "from " : "between ",
                                the_stop(a), problem.is_directed() ? " to " : " and ", the_stop(b),
                                " is not used");
        }
    }
    if (!problem.groups) return;
    const std::vector<std::int32_t>& groups = *problem.groups;
    std::vector<bool> entered(problem.group_count);
    for (int position = 0; position < size; ++position) {
        const int group = groups[route[position]];
        if (position == 0 ? wraps && groups[route.back()] == group
                          : groups[route[position - 1]] == group)
            continue;
        if (entered[group])
            throw invalid_input("the route enters a group a second time at ",
                                the_stop(route[position]));
        entered[group] = true;
    }
}

void check_salesmen(const ProblemData& problem, const Routes& routes) {
    const Fleet& fleet = problem.fleet;
    const std::vector<City> depots = detail::salesmen_depots(fleet, problem.size());
    if (routes.size() != depots.size())
        throw InvalidInput(
            text("there are ", routes.size(), " routes for ", depots.size(), " salesmen"));
    std::map<City, int> waiting;
    for (const City depot : depots) ++waiting[depot];
    for (int i = 0; i < std::ssize(routes); ++i) {
        const auto stops = std::ssize(routes[i]) - 1;
        if (stops < fleet.min_stops || stops > fleet.max_stops.value_or(problem.size())) {
            throw invalid_input(the_route(i), " has ", std::max<std::ptrdiff_t>(stops, 0),
                                " stops, which is too ", stops < fleet.min_stops ? "few" : "many");
        }
        if (--waiting[routes[i][0]] < 0) {
            throw invalid_input(the_route(i), " begins at ", the_stop(routes[i][0]),
                                ", where no salesman is left to start");
        }
    }
}

[[noreturn]] void refuse_gap(const detail::Geometry& geometry, const std::vector<int>& route) {
    const auto gap = std::ranges::adjacent_find(
        route, [&](City a, City b) { return geometry.distance(a, b) == HUGE_VAL; });
    throw invalid_input("there is no link from ",
                        the_stop(gap == route.end() ? route.back() : gap[0]), " to ",
                        the_stop(gap == route.end() ? route.front() : gap[1]));
}

std::vector<Point> added_depots_of(const ProblemData& problem, std::span<const Point> given) {
    std::vector<Point> depots;
    for (const Depot& depot : problem.fleet.depots) {
        if (depot.site == DepotSite::mean) depots.push_back(detail::mean_depot(problem));
        for (int i = 0; depot.site == DepotSite::centers && i < depot.salesmen; ++i) {
            if (depots.size() >= given.size())
                throw InvalidInput(
                    "routes from depots at cluster centers need those depots' places, which only a "
                    "solution or its JSON has");
            depots.push_back(given[depots.size()]);
        }
    }
    return depots;
}

}  // namespace

std::vector<double> Problem::check(const Routes& routes,
                                   std::span<const Point> added_depots) const {
    const ProblemData& problem = *data_;
    if (problem.has_fleet()) {
        check_salesmen(problem, routes);
    } else if (routes.size() != 1) {
        throw InvalidInput(
            text("there are ", routes.size(), " routes, but the problem has one salesman"));
    }
    check_visits(problem, routes);
    if (!problem.has_fleet()) check_rules(problem, routes[0]);
    if (problem.strokes)
        return {detail::travel_of(problem, routes[0], detail::best_directions(problem, routes[0]))};

    const std::vector<Point> depots = added_depots_of(problem, added_depots);
    const detail::Stops extended =
        depots.empty() ? detail::Stops() : detail::with_depots(problem.geometry(), depots);
    const detail::Geometry geometry = depots.empty() ? problem.geometry() : extended.view();
    if (!depots.empty()) detail::check_coordinates(geometry);
    std::vector<double> lengths(routes.size());
    detail::parallel_for(
        static_cast<int>(routes.size()),
        [&](int i) { lengths[i] = detail::route_length(geometry, routes[i], problem.shape.open); },
        16);
    for (std::size_t i = 0; i < routes.size() && geometry.matrix.has_missing; ++i) {
        if (lengths[i] == HUGE_VAL) refuse_gap(geometry, routes[i]);
    }
    return lengths;
}

double Problem::check_strokes(const std::vector<int>& route, std::span<const int> reversed) const {
    const ProblemData& problem = *data_;
    if (!problem.strokes) throw InvalidInput("the problem has no strokes");
    check_visits(problem, {route});
    check_rules(problem, route);
    std::vector<bool> is_reversed(size());
    for (const int stroke : reversed) {
        detail::check_stop(stroke, size(), "a reversed stroke");
        if (problem.is_directed())
            throw invalid_input(the_stop(stroke),
                                " is drawn backwards, but the strokes are one-way");
        is_reversed[stroke] = true;
    }
    return detail::travel_of(problem, route, is_reversed);
}

}  // namespace gputsp
