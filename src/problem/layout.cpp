// FastMap, which gives a matrix points in the plane. Each axis runs between two stops that lie far
// apart, and the law of cosines places the others on it. It takes linear time.
//
// Invariant: the points only say which stops lie close together. No distance is taken from them.
// Source: Faloutsos and Lin, "FastMap: a fast algorithm for indexing, data-mining and visualization
// of traditional and multimedia datasets".
#include "problem/layout.hpp"

#include <algorithm>

namespace gputsp::detail {

std::vector<Point> lay_out(const Geometry& geometry) {
    std::vector<Point> points(geometry.size);
    if (geometry.longest_entry == 0) return points;
    // What the axes so far leave of a distance, squared, in units of the longest.
    const auto residue = [&](City a, City b) {
        const double distance = geometry.distance(a, b) / geometry.longest_entry;
        const double explained = points[a].x - points[b].x;
        return std::max(0.0, distance * distance - explained * explained);
    };
    const auto farthest_from = [&](City from) {
        City farthest = from;
        for (City stop = 0; stop < geometry.size; ++stop) {
            if (residue(from, stop) > residue(from, farthest)) farthest = stop;
        }
        return farthest;
    };
    for (double Point::* const axis : {&Point::x, &Point::y}) {
        const City origin = farthest_from(0);
        const City tip = farthest_from(origin);
        const double span = residue(origin, tip);
        if (span < 1e-12) break;
        std::vector<double> along(geometry.size);
        for (City stop = 0; stop < geometry.size; ++stop) {
            const double offset =
                (residue(origin, stop) + span - residue(tip, stop)) / (2 * std::sqrt(span));
            along[stop] =
                std::clamp(offset, -2.0, 2.0);  // A matrix need not obey the triangle inequality.
        }
        for (City stop = 0; stop < geometry.size; ++stop) points[stop].*axis = along[stop];
    }
    for (Point& point : points)
        point = {point.x * geometry.longest_entry / 2, point.y * geometry.longest_entry / 2};
    return points;
}

}  // namespace gputsp::detail
