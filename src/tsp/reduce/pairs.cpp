#include "tsp/reduce/pairs.hpp"

#include <algorithm>
#include <cassert>

#include "cost/box.hpp"

namespace gputsp::detail {
namespace {

Stops doubled(const Geometry& geometry) {
    std::vector<City> twice(2 * static_cast<std::size_t>(geometry.size));
    for (City either = 0; either < std::ssize(twice); ++either)
        twice[either] = stop_of_pair(either);
    return Stops::select(geometry, twice);
}

/// No link is longer than `longest`.
void give_sides(Stops& pairs, double longest) {
    const auto size = static_cast<City>(pairs.points.size());
    assert(size % 2 == 0);
    pairs.exits.resize(size);
    for (City either = 0; either < size; ++either) pairs.exits[either] = either % 2;
    pairs.wrong_way = longest > 0 ? std::min(2.0 * size * longest, 1e305) : 1;
}

double longest_leg(const Geometry& geometry) {
    if (is_spherical(geometry.metric)) return 4 * sphere_radius(geometry.metric);
    auto box = Box<double, 3>::empty();
    for (City stop = 0; stop < geometry.size; ++stop) box.include(box_of(geometry.point(stop)));
    return box.high[0] - box.low[0] + box.high[1] - box.low[1] +
           (is_rounded(geometry.metric) ? 1 : 0);
}

}  // namespace

Stops pair_up(const Geometry& geometry) {
    assert(geometry.is_directed());
    Stops pairs = doubled(geometry);
    give_sides(pairs, geometry.matrix.longest);
    return pairs;
}

Stops pair_up(const ProblemData& problem) {
    if (!problem.strokes) return pair_up(problem.geometry());
    Stops pairs = doubled(problem.geometry());
    for (City stop = 0; stop < problem.size(); ++stop)
        pairs.points[exit_of(stop)] = problem.strokes->ends[stop];
    if (problem.home) {
        pairs.points.insert(pairs.points.end(), 2, *problem.home);
        if (problem.groups) pairs.groups.insert(pairs.groups.end(), 2, problem.group_count);
    }
    if (problem.is_directed()) give_sides(pairs, longest_leg(pairs.view()));
    return pairs;
}

void run_forwards(std::vector<City>& tour) {
    const auto is_in_order = [](City a, City b) {
        return a == entry_of(stop_of_pair(b)) && a != b;
    };
    if (std::ranges::adjacent_find(tour, is_in_order) == tour.end()) std::ranges::reverse(tour);
}

}  // namespace gputsp::detail
