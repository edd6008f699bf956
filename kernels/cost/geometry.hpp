#pragma once

#include "base/message.hpp"
#include "cost/matrix.hpp"
#include "cost/metric.hpp"

namespace gputsp::detail {

/// The group of the extra stop that closes a path with a free end. It is no distance from any stop.
inline constexpr std::int32_t kAnywhere = -1;

/// Beyond this, the sum of a tour's edges could overflow.
inline constexpr double kLargestCoordinate = 1e300;

[[nodiscard]] inline InvalidInput bad_coordinates(std::int64_t stop, Metric metric) {
    return invalid_input(the_stop(stop),
                         (metric == Metric::haversine
                              ? " is no geographic position, which has a latitude up to 90 and a "
                                "longitude up to 360; are the two swapped?"
                              : " has a coordinate that is not a finite number within 1e300"));
}

/// A view of a problem's stops and of the distances between them.
struct Geometry {
    Metric metric = Metric::euclidean;
    int size = 0;
    /// x and y of each stop in turn. With a matrix they only say which stops lie close together.
    const double* points = nullptr;
    const double* z = nullptr;             ///< z of each stop, if there is one.
    const std::int32_t* groups = nullptr;  ///< Each stop's group, if there are groups.
    MatrixView matrix{};
    const City* rows = nullptr;  ///< Each stop's row of the matrix, if not its own index.
    bool on_device = false;      ///< Whether the arrays are in the device's memory.
    /// Where directed stops are doubled (tsp/reduce/pairs.hpp): whether each is an exit or an
    /// entry.
    const std::uint8_t* exits = nullptr;
    double wrong_way = 0;  ///< The distance between two exits or two entries: more than any tour.

    [[nodiscard]] GPUTSP_INLINE Vector3 point(City stop) const {
        const std::int64_t at = 2 * std::int64_t{stop};
        return {points[at], points[at + 1], z != nullptr ? z[stop] : 0};
    }

    [[nodiscard]] GPUTSP_INLINE bool is_in_range(City stop) const {
        const Vector3 at = point(stop);
        if (metric == Metric::haversine) return fabs(at.x) <= 360 && fabs(at.y) <= 90;
        return fabs(at.x) <= kLargestCoordinate && fabs(at.y) <= kLargestCoordinate &&
               fabs(at.z) <= kLargestCoordinate;
    }

    /// A point whose straight-line distances to the others order them as the metric does.
    [[nodiscard]] GPUTSP_INLINE Vector3 place(City stop) const {
        return is_spherical(metric) ? on_unit_sphere(metric, point(stop)) : point(stop);
    }

    [[nodiscard]] GPUTSP_INLINE std::int32_t group(City stop) const {
        return groups != nullptr ? groups[stop] : 0;
    }

    [[nodiscard]] GPUTSP_INLINE City row(City stop) const {
        return rows != nullptr ? rows[stop] : stop;
    }

    [[nodiscard]] GPUTSP_INLINE bool is_two_node() const { return exits != nullptr; }
    [[nodiscard]] GPUTSP_INLINE bool is_exit(City stop) const {
        return is_two_node() && exits[stop] != 0;
    }
    /// Whether a distance may differ from the one back. No search of the engine takes that.
    [[nodiscard]] GPUTSP_INLINE bool is_directed() const {
        return matrix.is_directed && !is_two_node();
    }

    [[nodiscard]] GPUTSP_HD double distance(City a, City b) const {
        if (a == b || group(a) == kAnywhere || group(b) == kAnywhere) return 0;
        if (is_two_node() && is_exit(a) == is_exit(b)) return wrong_way;
        if (metric != Metric::matrix) return exact_distance(metric, point(a), point(b));
        return is_exit(b) ? matrix.between(row(b), row(a)) : matrix.between(row(a), row(b));
    }

    /// The distance by the shorter of the two ways.
    [[nodiscard]] double nearness(City a, City b) const {
        return is_directed() ? lesser(distance(a, b), distance(b, a)) : distance(a, b);
    }
};

/// For methods that ask which stops are nearest, where rounding would make ties of a plane's edges.
[[nodiscard]] inline Geometry unrounded(Geometry geometry) {
    if (is_straight(geometry.metric) || geometry.metric == Metric::tsplib_att)
        geometry.metric = Metric::euclidean;
    return geometry;
}

}  // namespace gputsp::detail
