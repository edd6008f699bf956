#pragma once

#include "base/refusal.hpp"
#include "cost/metric.hpp"

namespace gputsp::detail {

/// The group of the extra stop that closes a path with a free end. It is no distance from any stop.
inline constexpr std::int32_t kAnywhere = -1;

/// Beyond this, the sum of a tour's edges could overflow.
inline constexpr double kLargestCoordinate = 1e300;

[[nodiscard]] inline InvalidInput bad_coordinates(City stop, Metric metric) {
    return invalid_input(the_stop(stop),
                         (metric == Metric::haversine
                              ? " is not on the globe, which has latitudes up to 90 and longitudes "
                                "up to 360; are the two swapped?"
                              : " has a coordinate that is not a finite number within 1e300"));
}

[[nodiscard]] inline InvalidInput asymmetry(City a, City b, double there, double back) {
    return invalid_input("the distance between ", the_stop(a), " and ", the_stop(b), " is ", there,
                         " one way and ", back,
                         " the other; asymmetric problems are not supported");
}

/// A view of a symmetric matrix, which is stored as `triangle_index` says.
struct MatrixView {
    const void* entries = nullptr;
    int size = 0;
    int width = 0;  ///< An entry's bytes: 2 or 4 for a whole number, 8 for a double.
    double longest = 0;

    [[nodiscard]] std::int64_t count() const { return triangle_index(size, 0); }
    [[nodiscard]] std::size_t bytes() const { return count() * width; }

    [[nodiscard]] GPUTSP_INLINE double entry(std::int64_t index) const {
        return width == 2   ? static_cast<const std::uint16_t*>(entries)[index]
               : width == 4 ? static_cast<const std::uint32_t*>(entries)[index]
                            : static_cast<const double*>(entries)[index];
    }
    [[nodiscard]] GPUTSP_INLINE double between(City a, City b) const {
        return a == b ? 0 : entry(triangle_index(a, b));
    }
};

/// A view of a problem's stops and of the distances between them.
struct Geometry {
    Metric metric = Metric::euclidean;
    int size = 0;
    /// x and y of each stop in turn. With a matrix they only say which stops lie close together.
    const double* points = nullptr;
    const double* heights = nullptr;       ///< z of each stop, if there is one.
    const std::int32_t* groups = nullptr;  ///< Each stop's group, if there are groups.
    MatrixView matrix{};
    const City* rows = nullptr;  ///< Each stop's row of the matrix, if not its own index.
    bool on_device = false;      ///< Whether the arrays are in the device's memory.

    [[nodiscard]] GPUTSP_INLINE Vector3 point(City stop) const {
        const std::int64_t at = 2 * std::int64_t{stop};
        return {points[at], points[at + 1], heights != nullptr ? heights[stop] : 0};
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

    [[nodiscard]] GPUTSP_HD double distance(City a, City b) const {
        if (a == b || group(a) == kAnywhere || group(b) == kAnywhere) return 0;
        if (metric != Metric::matrix) return exact_distance(metric, point(a), point(b));
        return matrix.between(row(a), row(b));
    }
};

/// For methods that ask which stops are nearest, where rounding would make ties of a plane's edges.
[[nodiscard]] inline Geometry unrounded(Geometry geometry) {
    if (geometry.metric == Metric::tsplib_euc || geometry.metric == Metric::tsplib_ceil ||
        geometry.metric == Metric::tsplib_att)
        geometry.metric = Metric::euclidean;
    return geometry;
}

}  // namespace gputsp::detail
