// Whether routes solve a problem. This shares nothing with the searches but the distances.
#include "check/check.hpp"

#include <algorithm>
#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "model/requests.hpp"
#include "tsp/reduce/cycle_problem.hpp"
#include "tsp/reduce/strokes.hpp"

namespace gputsp {
namespace {

using detail::invalid_input;
using detail::ProblemData;
using detail::text;
using detail::the_stop;
using Routes = std::vector<std::vector<int>>;

void check_route(const ProblemData& problem, const std::vector<int>& route) {
    detail::check_visits(problem, std::array{std::span(route)});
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
    for (int position = 1; position < size && problem.are_groups_ordered; ++position) {
        const int step = groups[route[position]] - groups[route[position - 1]];
        if (step == 0 || step == 1 || (wraps && step == 1 - problem.group_count)) continue;
        throw invalid_input("the route enters a group out of its turn at ",
                            the_stop(route[position]));
    }
}

}  // namespace

void detail::check_visits(const ProblemData& problem, std::span<const std::span<const int>> lists) {
    enum class Visit : char { due, made, depot };
    std::vector<Visit> visits(problem.size(), Visit::due);
    for (const Depot& depot : problem.fleet.depots) {
        if (depot.site == DepotSite::stop) visits[depot.stop] = Visit::depot;
        if (depot.end) visits[*depot.end] = Visit::depot;
    }
    for (const std::span<const int> list : lists) {
        for (const int stop : list) {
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
    const Requests requests(problem);
    for (City stop = 0; stop < problem.size(); ++stop) {
        if (visits[stop] == Visit::due && !requests.is_optional(stop))
            throw invalid_input(the_stop(stop), " is never visited");
    }
}

void detail::refuse_gap(const Geometry& geometry, std::span<const int> route) {
    const auto gap = std::ranges::adjacent_find(
        route, [&](City a, City b) { return geometry.distance(a, b) == HUGE_VAL; });
    throw invalid_input("there is no link from ",
                        the_stop(gap == route.end() ? route.back() : gap[0]), " to ",
                        the_stop(gap == route.end() ? route.front() : gap[1]));
}

std::vector<double> Problem::check(const Routes& routes,
                                   std::span<const Point> added_depots) const {
    const ProblemData& problem = *data_;
    if (problem.has_fleet()) {
        std::vector<double> lengths(routes.size());
        std::ranges::transform(check_fleet(routes, {}, added_depots), lengths.begin(),
                               &Trip::length);
        return lengths;
    }
    if (routes.size() != 1) {
        throw InvalidInput(
            text("there are ", routes.size(), " routes, but the problem has one salesman"));
    }
    const std::vector<int>& route = routes[0];
    check_route(problem, route);
    if (problem.strokes)
        return {detail::travel_of(problem, route, detail::best_directions(problem, route))};
    const double length = detail::route_length(problem.geometry(), route, problem.shape.open);
    if (length == HUGE_VAL) detail::refuse_gap(problem.geometry(), route);
    return {length};
}

std::vector<Trip> Problem::check_fleet(const Routes& routes, std::span<const int> vehicles,
                                       std::span<const Point> added_depots) const {
    if (!data_->has_fleet()) throw InvalidInput("the problem has no salesmen");
    return detail::check_trips(*data_, routes, vehicles, added_depots);
}

double Problem::check_strokes(const std::vector<int>& route, std::span<const int> reversed) const {
    const ProblemData& problem = *data_;
    if (!problem.strokes) throw InvalidInput("the problem has no strokes");
    check_route(problem, route);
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
