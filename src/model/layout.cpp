// FastMap, which gives a matrix points in the plane. Each axis runs between two stops that lie far
// apart, and the law of cosines places the others on it. It reads a few rows.
//
// Invariant: the points only say which stops lie close together. No distance is taken from them.
// Source: Faloutsos and Lin, "FastMap: a fast algorithm for indexing, data-mining and visualization
// of traditional and multimedia datasets".
#include "model/layout.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "base/lists.hpp"

namespace gputsp::detail {
namespace {

/// The entries of a row from which on they stand for "no link": those beyond a wide gap.
double first_missing(std::vector<double> row) {
    constexpr double kGap = 16;
    std::ranges::sort(row);
    const auto nearest = std::ranges::upper_bound(row, 0.0);
    const auto gap = std::adjacent_find(nearest + (nearest == row.end() ? 0 : 1), row.end(),
                                        [](double a, double b) { return b > kGap * a; });
    return gap == row.end() ? HUGE_VAL : gap[1];
}

/// Dijkstra's algorithm on lists of links.
std::vector<double> ways_along_links(const Geometry& geometry, City from) {
    std::vector<double> ways(geometry.size, HUGE_VAL);
    using Reach = std::pair<double, City>;
    std::priority_queue<Reach, std::vector<Reach>, std::greater<>> open;
    for (open.emplace(ways[from] = 0, from); !open.empty();) {
        const Reach nearest = open.top();
        open.pop();
        if (nearest.first > ways[nearest.second]) continue;
        geometry.matrix.for_each_partner(nearest.second, [&](City stop) {
            const double way = nearest.first + geometry.nearness(nearest.second, stop);
            if (way < ways[stop]) open.emplace(ways[stop] = way, stop);
        });
    }
    return ways;
}

/// The distances from one stop. Where a link is missing, Dijkstra's algorithm finds a way round.
std::vector<double> ways_from(const Geometry& geometry, City from) {
    if (geometry.matrix.is_listed()) return ways_along_links(geometry, from);
    std::vector<double> ways(geometry.size);
    for (City stop = 0; stop < geometry.size; ++stop) ways[stop] = geometry.nearness(from, stop);
    const double missing = first_missing(ways);
    std::vector<City> open = indices(geometry.size);
    std::erase_if(open, [&](City stop) { return ways[stop] < missing; });
    const auto go_by = [&](City by) {
        for (const City stop : open)
            ways[stop] = std::min(ways[stop], ways[by] + geometry.nearness(by, stop));
    };
    for (City by = 0; by < geometry.size; ++by) {
        if (geometry.nearness(from, by) < missing) go_by(by);
    }
    while (!open.empty()) {
        const auto nearest =
            std::ranges::min_element(open, {}, [&](City stop) { return ways[stop]; });
        const City by = *nearest;
        open.erase(nearest);
        go_by(by);
    }
    return ways;
}

City farthest(const std::vector<double>& distances) {
    return static_cast<City>(std::ranges::max_element(distances) - distances.begin());
}

}  // namespace

std::vector<Point> lay_out(const Geometry& geometry) {
    std::vector<Point> points(geometry.size);
    double unit = 0;
    for (const double way : ways_from(geometry, 0))
        unit = std::max(unit, way == HUGE_VAL ? 0 : std::min(way, kLargestCoordinate));
    if (unit == 0) return points;
    // What the axes so far leave of each distance from a stop, squared.
    const auto residues = [&](City from) {
        std::vector<double> left = ways_from(geometry, from);
        for (City stop = 0; stop < geometry.size; ++stop) {
            const double distance = std::min(left[stop] / unit, 2.0);
            const double explained = points[from].x - points[stop].x;
            left[stop] = std::max(0.0, distance * distance - explained * explained);
        }
        return left;
    };
    for (double Point::* const axis : {&Point::x, &Point::y}) {
        const std::vector<double> from_origin = residues(farthest(residues(0)));
        const City tip = farthest(from_origin);
        const std::vector<double> from_tip = residues(tip);
        const double span = from_origin[tip];
        if (span < 1e-12) break;
        for (City stop = 0; stop < geometry.size; ++stop) {
            // A matrix need not obey the triangle inequality.
            points[stop].*axis = std::clamp(
                (from_origin[stop] + span - from_tip[stop]) / (2 * std::sqrt(span)), -2.0, 2.0);
        }
    }
    for (Point& point : points) point = {point.x * unit / 2, point.y * unit / 2};
    return points;
}

}  // namespace gputsp::detail
