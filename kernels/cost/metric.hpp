// Each metric's definition, for the reported lengths and for the search's costs alike.
#pragma once

#include <cmath>
#include <gputsp/metric.hpp>
#include <numbers>

#include "base/portable.hpp"

namespace gputsp::detail {

/// A place in space.
struct Vector3 {
    double x = 0, y = 0, z = 0;

    friend GPUTSP_INLINE Vector3 operator-(Vector3 a, Vector3 b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend GPUTSP_INLINE Vector3 operator+(Vector3 a, Vector3 b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend GPUTSP_INLINE Vector3 operator*(Vector3 a, double factor) {
        return {a.x * factor, a.y * factor, a.z * factor};
    }
    [[nodiscard]] GPUTSP_INLINE double squared_norm() const { return x * x + y * y + z * z; }
};

GPUTSP_HD constexpr bool is_spherical(Metric metric) {
    return metric == Metric::haversine || metric == Metric::tsplib_geo ||
           metric == Metric::tsplib_geom;
}

GPUTSP_HD constexpr bool is_straight(Metric metric) {
    return metric == Metric::euclidean || metric == Metric::tsplib_euc ||
           metric == Metric::tsplib_ceil || metric == Metric::tsplib_floor ||
           metric == Metric::dimacs;
}

/// Whether all of the metric's distances are whole numbers of its steps, whatever the input.
GPUTSP_HD constexpr bool is_rounded(Metric metric) {
    return (metric >= Metric::tsplib_euc && metric <= Metric::tsplib_geom) ||
           metric == Metric::tsplib_floor || metric == Metric::dimacs;
}

/// The steps in a unit of length.
GPUTSP_HD constexpr double steps_per_unit(Metric metric) {
    return metric == Metric::dimacs ? 10 : 1;
}

GPUTSP_HD constexpr bool sums_axes(Metric metric) {
    return metric == Metric::manhattan || metric == Metric::tsplib_man;
}

GPUTSP_HD constexpr bool takes_longest_axis(Metric metric) {
    return metric == Metric::chebyshev || metric == Metric::tsplib_max;
}

/// For values that are not negative. Unlike floor, it is one instruction on every processor.
GPUTSP_INLINE double whole_part(double value) {
    return value < 0x1p52 ? static_cast<double>(static_cast<std::int64_t>(value)) : value;
}

GPUTSP_INLINE double round_up(double value) {
    const double whole = whole_part(value);
    return whole < value ? whole + 1 : whole;
}

/// The distance across `delta`, whose Euclidean length is `straight`.
GPUTSP_INLINE double flat_distance(Metric metric, Vector3 delta, double straight) {
    const auto sum = [&] { return fabs(delta.x) + fabs(delta.y) + fabs(delta.z); };
    const auto longest = [&] {
        return greater(greater(fabs(delta.x), fabs(delta.y)), fabs(delta.z));
    };
    switch (metric) {
        case Metric::manhattan:
            return sum();
        case Metric::chebyshev:
            return longest();
        case Metric::tsplib_euc:
            return whole_part(straight + 0.5);
        case Metric::tsplib_ceil:
            return round_up(straight);
        case Metric::tsplib_floor:
            return whole_part(straight);
        case Metric::dimacs:
            return whole_part(10 * straight) / 10;
        case Metric::tsplib_man:
            return whole_part(sum() + 0.5);
        case Metric::tsplib_max:
            return whole_part(longest() + 0.5);
        case Metric::tsplib_att:
            return round_up(sqrt(delta.squared_norm() / 10));
        default:
            return straight;
    }
}

/// Before rounding, no distance is less than this times the straight line.
GPUTSP_INLINE double least_stretch(Metric metric) {
    return metric == Metric::tsplib_att ? 0.316
           : takes_longest_axis(metric) ? 0.577
                                        : 1;  // 1 / sqrt(10), 1 / sqrt(3).
}

GPUTSP_INLINE double sphere_radius(Metric metric) {
    return metric == Metric::haversine    ? 6371.0088
           : metric == Metric::tsplib_geo ? 6378.388
                                          : 6378388.0;
}

GPUTSP_INLINE double arc_distance(Metric metric, double angle) {
    const double arc = sphere_radius(metric) * angle;
    return metric == Metric::haversine ? arc : whole_part(arc + 1);
}

/// From TSPLIB's degrees.minutes.
GPUTSP_INLINE double decimal_degrees(double coordinate) {
    const double degrees = trunc(coordinate);
    return degrees + 5 * (coordinate - degrees) / 3;
}

GPUTSP_INLINE double radians(Metric metric, double coordinate) {
    if (metric != Metric::tsplib_geo) return coordinate * (std::numbers::pi / 180);
    constexpr double kTsplibPi = 3.141592;  // The published optima depend on this short value.
    return kTsplibPi * decimal_degrees(coordinate) / 180;
}

/// The unit vector of a longitude (x) and a latitude (y). It has no seam and no poles.
GPUTSP_INLINE Vector3 on_unit_sphere(Metric metric, Vector3 point) {
    const double longitude = radians(metric, point.x);
    const double latitude = radians(metric, point.y);
    return {cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)};
}

/// The angle that a chord of the unit sphere spans.
GPUTSP_INLINE double chord_angle(double chord) {
    const double squared = chord * chord;
    // Most chords are short, and below 200 km this series is exact to 1e-12.
    if (squared < 1e-3) return chord * (1 + squared * (1.0 / 24 + squared * (3.0 / 640)));
    return 2 * asin(lesser(1.0, chord / 2));
}

/// The same in single precision, for chords up to 1. It is the series of the arcsine, which every
/// machine sums alike.
GPUTSP_INLINE float narrow_chord_angle(float chord) {
    const float z = chord * chord / 4;
    float tail = 0;
    if (z > 4e-3F) {
        tail =
            5.0F / 112 +
            z * (35.0F / 1152 +
                 z * (63.0F / 2816 + z * (231.0F / 13312 +
                                          z * (143.0F / 10240 + z * (6435.0F / 557056 +
                                                                     z * (12155.0F / 1245184))))));
    }
    return chord + chord * z * (1.0F / 6 + z * (3.0F / 40 + z * tail));
}

/// The distance that is reported: exact in the metric, and free of overflow at any scale.
GPUTSP_HD inline double exact_distance(Metric metric, Vector3 a, Vector3 b) {
    if (is_spherical(metric)) {
        const double latitude_a = radians(metric, a.y);
        const double latitude_b = radians(metric, b.y);
        const double north = sin((latitude_a - latitude_b) / 2);
        const double east = sin((radians(metric, a.x) - radians(metric, b.x)) / 2);
        const double haversine = north * north + cos(latitude_a) * cos(latitude_b) * east * east;
        return arc_distance(metric, 2 * asin(lesser(1.0, sqrt(greater(0.0, haversine)))));
    }
    const Vector3 delta = a - b;
    const double squared = delta.squared_norm();
    const bool is_safe =
        (squared > 1e-280 && squared < 1e280) || (delta.x == 0 && delta.y == 0 && delta.z == 0);
    return flat_distance(metric, delta,
                         is_safe ? sqrt(squared) : hypot(hypot(delta.x, delta.y), delta.z));
}

}  // namespace gputsp::detail
