// What missing links plainly rule out. Whether any route is left beyond that, only a search tells.
#include "check/reach.hpp"

#include <map>

#include "model/depots.hpp"
#include "model/requests.hpp"

namespace gputsp::detail {
namespace {

/// The links into and out of each stop.
struct Degrees {
    std::vector<int> in, out;

    explicit Degrees(const MatrixView& matrix) : in(matrix.size), out(matrix.size) {
        for (City from = 0; from < matrix.size; ++from) {
            matrix.for_each_partner(from, [&](City to) {
                const int link = matrix.between(from, to) < HUGE_VAL ? 1 : 0;
                out[from] += link;
                in[to] += link;
            });
        }
    }
};

enum class Follow { forwards, backwards, either_way };

/// The first of `stops` that no links join with one of the roots, or `kNoCity`.
City first_cut_off(const Geometry& geometry, std::vector<City> roots, Follow follow,
                   std::span<const City> stops) {
    std::vector<bool> is_reached(geometry.size);
    for (const City root : roots) is_reached[root] = true;
    while (!roots.empty()) {
        const City stop = roots.back();
        roots.pop_back();
        geometry.matrix.for_each_partner(stop, [&](City other) {
            if (is_reached[other]) return;
            const double way = follow == Follow::forwards    ? geometry.distance(stop, other)
                               : follow == Follow::backwards ? geometry.distance(other, stop)
                                                             : geometry.nearness(stop, other);
            if (way == HUGE_VAL) return;
            is_reached[other] = true;
            roots.push_back(other);
        });
    }
    const auto first = std::ranges::find_if(stops, [&](City stop) { return !is_reached[stop]; });
    return first == stops.end() ? kNoCity : *first;
}

/// A stop that lacks a link can only be an end of a path, which has two.
void check_degrees(const ProblemData& problem) {
    const Degrees degrees(problem.stops->matrix);
    const Shape& shape = problem.shape;
    std::optional<City> start = shape.start;
    std::optional<City> end = shape.end;
    const auto take = [&](std::optional<City>& place, City stop) {
        if (shape.open && !place) place = stop;
        return shape.open && place == stop;
    };
    for (City stop = 0; stop < problem.size(); ++stop) {
        const char* reason = nullptr;
        if (degrees.in[stop] == 0 && degrees.out[stop] == 0) {
            reason = " has no link";
        } else if (problem.is_directed()) {
            if (degrees.in[stop] == 0 && !take(start, stop)) reason = " has no way in";
            if (degrees.out[stop] == 0 && !take(end, stop)) reason = " has no way out";
        } else if (degrees.out[stop] == 1 && problem.size() > 2 && !(shape.open && stop == end) &&
                   !take(start, stop) && !take(end, stop)) {
            reason = " has only one link";
        }
        if (reason != nullptr)
            throw invalid_input(the_stop(stop), reason,
                                shape.open ? ", and cannot be an end of the route" : "");
    }
}

/// Each salesman who must set out leaves his depot for a stop of his own.
void check_depot_links(const MatrixView& matrix, std::span<const VehicleType> types) {
    std::map<City, int> salesmen;
    for (const VehicleType& type : types) salesmen[type.start] += type.required();
    for (const auto& [depot, count] : salesmen) {
        int ways = 0;
        matrix.for_each_partner(
            depot, [&, from = depot](City to) { ways += matrix.between(from, to) < HUGE_VAL; });
        if (count > ways)
            throw invalid_input("the depot at ", the_stop(depot), " has ", ways,
                                " way(s) out, too few for its salesmen");
    }
}

void check_ways(const ProblemData& problem, const std::vector<City>& roots, Follow follow) {
    std::vector<City> required = customers_of(problem.fleet, problem.size());
    const Requests requests(problem);
    std::erase_if(required, [&](City stop) { return requests.is_optional(stop); });
    const City stop = first_cut_off(problem.stops->view(), roots, follow, required);
    if (stop == kNoCity) return;
    const bool is_back = follow == Follow::backwards;
    if (std::ranges::count(roots, roots[0]) < std::ssize(roots))
        throw invalid_input("no links lead ", is_back ? "from " : "from any depot to ",
                            the_stop(stop), is_back ? " to any depot" : "");
    throw invalid_input("no links lead from ", the_stop(is_back ? stop : roots[0]), " to ",
                        the_stop(is_back ? roots[0] : stop));
}

void check_fleet_links(const ProblemData& problem) {
    const std::vector<VehicleType> types = vehicle_types(problem);
    std::vector<City> starts;
    std::vector<City> finishes;
    for (const VehicleType& type : types) {
        starts.push_back(type.start);
        finishes.push_back(type.finish);
    }
    check_ways(problem, starts, Follow::forwards);
    check_depot_links(problem.stops->matrix, types);
    if (std::ranges::count(finishes, kNoCity) == 0)
        check_ways(problem, finishes, Follow::backwards);
}

}  // namespace

void check_reach(const ProblemData& problem) {
    const Geometry geometry = problem.stops->view();
    if (!geometry.matrix.has_missing || geometry.size == 1) return;
    for (const auto [a, b] : problem.fixed_edges) {
        if (geometry.distance(a, b) == HUGE_VAL)
            throw invalid_input("the fixed edge from ", the_stop(a), " to ", the_stop(b),
                                " is no link");
    }
    const Shape& shape = problem.shape;
    if (problem.has_fleet()) return check_fleet_links(problem);
    check_degrees(problem);
    check_ways(problem, {shape.start.value_or(0)},
               !shape.open || shape.start ? Follow::forwards : Follow::either_way);
    if (problem.is_directed() && (!shape.open || shape.end))
        check_ways(problem, {shape.end.value_or(0)}, Follow::backwards);
}

}  // namespace gputsp::detail
