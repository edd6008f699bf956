// The lengths and times of legs, as whole numbers. They are rounded up, so a route that keeps a
// limit here keeps it in the problem. They come from doubles, since limits hold to one part in a
// billion, and from operations that every machine rounds alike.
#pragma once

#include "cost/matrix.hpp"
#include "cost/metric.hpp"

namespace gputsp::detail::routing {

/// A length, a time or a load. Each has a unit in which no route's sum exceeds `kLargestSum`.
using Amount = std::int64_t;
inline constexpr Amount kLargestSum = Amount{1} << 60;
inline constexpr Amount kNoLimit = 2 * kLargestSum;

struct Site {
    Vector3 at;
    City row = 0;  ///< In the matrices. `kNoCity` for the end of an open route, which is anywhere.
};

struct Leg {
    Amount length = 0;
    Amount time = 0;
};

/// The angle that a chord of the unit sphere spans. The arc is halved until its series is exact.
GPUTSP_INLINE double angle_of_chord(double chord) {
    double parts = 1;
    for (; chord > 0.02; parts *= 2) chord /= sqrt(2 + sqrt(greater(0.0, 4 - chord * chord)));
    const double square = chord * chord;
    return parts * chord * (1 + square * (1.0 / 24 + square * (3.0 / 640 + square * (5.0 / 7168))));
}

struct Ruler {
    /// If this is not 0, a length is so many times the whole part of `straight * fineness + bias`.
    /// That covers the straight line, as it is or rounded.
    Amount step = 0;
    double fineness = 1;
    double bias = 0;

    Metric metric = Metric::euclidean;
    double site_unit = 1;  ///< Vast coordinates are divided by it, so that no square overflows.
    double length_scale = 1;
    MatrixView lengths{};
    /// The length of one, which is twice that of any route. It takes no time.
    Amount missing_link = kNoLimit;

    /// Without a matrix of times, a time is the length less so many of its bits.
    int time_shift = 0;
    double time_scale = 1;
    MatrixView times{};

    [[nodiscard]] GPUTSP_INLINE Amount length(const Site& from, const Site& to) const {
        if (step == 0 || (from.row | to.row) < 0) [[unlikely]]
            return any_length(from, to);
        return step * static_cast<Amount>(sqrt((from.at - to.at).squared_norm()) * fineness + bias);
    }

    [[nodiscard]] GPUTSP_INLINE Leg leg(const Site& from, const Site& to) const {
        return leg(from, to, length(from, to));
    }

    /// Whose length is known.
    [[nodiscard]] GPUTSP_INLINE Leg leg(const Site& from, const Site& to, Amount way) const {
        if (way >= missing_link) [[unlikely]]
            return {way, 0};
        if (times.size == 0) return {way, -(-way >> time_shift)};
        return {way, to.row < 0 ? 0 : in_units(times.between(from.row, to.row), time_scale)};
    }

private:
    [[nodiscard]] GPUTSP_INLINE static Amount in_units(double value, double scale) {
        return static_cast<Amount>(round_up(lesser<double>(value * scale, kLargestSum)));
    }

    /// Not inlined, since it would crowd the search on straight lines.
    [[nodiscard, gnu::noinline]] GPUTSP_HD Amount any_length(const Site& from,
                                                             const Site& to) const {
        if ((from.row | to.row) < 0) return 0;
        if (metric == Metric::matrix)
            return in_units(lengths.between(from.row, to.row), length_scale);
        const Vector3 delta = from.at - to.at;
        const double straight = sqrt(delta.squared_norm());
        return in_units(is_spherical(metric)
                            ? arc_distance(metric, angle_of_chord(straight))
                            : flat_distance(metric, delta * site_unit, straight * site_unit),
                        length_scale);
    }
};

}  // namespace gputsp::detail::routing
