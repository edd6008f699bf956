// The best directions are a shortest path through two states for each stroke.
//
// Invariant: among equally short choices a stroke stays as it was given.
// Source: this library's own.
#include "tsp/reduce/strokes.hpp"

#include <array>

#include "base/invariants.hpp"
#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

/// Where the pen comes down: 0 is forwards, and 1 backwards. It lifts where the other way begins.
Point first_point(const ProblemData& problem, City stroke, int way) {
    return way == 0 ? problem.stops->points[stroke] : problem.strokes->ends[stroke];
}

double apart(const ProblemData& problem, Point a, Point b) {
    return exact_distance(problem.stops->metric, {a.x, a.y}, {b.x, b.y});
}

/// To a stroke from the one before, by the way of that and by its own.
using Legs = std::array<std::array<double, 2>, 2>;

/// The first leg comes from home, or from the last stroke, or from nowhere.
std::vector<Legs> list_legs(const ProblemData& problem, std::span<const City> route) {
    std::vector<Legs> legs(route.size());
    parallel_for(static_cast<int>(route.size()), [&](int i) {
        if (i == 0 && problem.shape.open && !problem.home) return;
        const City before = i > 0 ? route[i - 1] : route.back();
        for (int from = 0; from < 2; ++from) {
            const Point lifted =
                i == 0 && problem.home ? *problem.home : first_point(problem, before, 1 - from);
            for (int to = 0; to < 2; ++to)
                legs[i][from][to] = apart(problem, lifted, first_point(problem, route[i], to));
        }
    });
    return legs;
}

double way_home(const ProblemData& problem, City last, int way) {
    const bool returns = problem.home && !problem.shape.open;
    return returns ? apart(problem, first_point(problem, last, 1 - way), *problem.home) : 0;
}

}  // namespace

std::vector<bool> best_directions(const ProblemData& problem, std::span<const City> route) {
    assert(problem.strokes && visits_each_once(route, problem.size()));
    std::vector<bool> is_reversed(route.size());
    if (!problem.strokes->is_reversible) return is_reversed;
    const std::vector<Legs> legs = list_legs(problem, route);
    std::vector<std::array<bool, 2>> came_from(route.size());
    double least = HUGE_VAL;
    for (int last_way = 0; last_way < 2; ++last_way) {
        std::array<double, 2> sums = legs[0][last_way];
        for (std::size_t i = 1; i < route.size(); ++i) {
            const std::array<double, 2> before = sums;
            for (int to = 0; to < 2; ++to) {
                const double forwards = before[0] + legs[i][0][to];
                const double backwards = before[1] + legs[i][1][to];
                came_from[i][to] = backwards < forwards;
                sums[to] = std::min(forwards, backwards);
            }
        }
        const double total = sums[last_way] + way_home(problem, route.back(), last_way);
        if (total >= least) continue;
        least = total;
        bool way = last_way == 1;
        for (std::size_t i = route.size(); i-- > 0; way = came_from[i][way ? 1 : 0])
            is_reversed[route[i]] = way;
    }
    return is_reversed;
}

double travel_of(const ProblemData& problem, std::span<const City> route,
                 const std::vector<bool>& is_reversed) {
    const auto point = [&](City stroke, bool is_last) {
        return first_point(problem, stroke, is_reversed[stroke] != is_last ? 1 : 0);
    };
    std::optional<Point> pen = problem.home;
    if (!pen && !problem.shape.open) pen = point(route.back(), true);
    long double total = way_home(problem, route.back(), is_reversed[route.back()] ? 1 : 0);
    for (const City stroke : route) {
        if (pen) total += apart(problem, *pen, point(stroke, false));
        pen = point(stroke, true);
    }
    return static_cast<double>(total);
}

}  // namespace gputsp::detail
