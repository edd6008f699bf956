// Picks the cost policy and the scale for a geometry.
#pragma once

#include <algorithm>
#include <cassert>
#include <variant>

#include "base/buffer.hpp"
#include "cost/box.hpp"
#include "cost/policies.hpp"

namespace gputsp::detail {

using AnyCost = std::variant<PlaneCost, GeneralCost>;

/// What one pass over the stops learns.
struct Survey {
    Box<double, 3> box;
    int lowest_group, highest_group;
    int fractions;    ///< Nonzero if some coordinate is no whole number.
    int first_error;  ///< The first stop with a coordinate out of range, or INT32_MAX.

    friend GPUTSP_HD Survey operator+(Survey a, const Survey& b) {
        a.box.include(b.box);
        return {a.box, lesser(a.lowest_group, b.lowest_group),
                greater(a.highest_group, b.highest_group), a.fractions | b.fractions,
                lesser(a.first_error, b.first_error)};
    }
};

template <class Executor>
Survey survey_stops(Executor& executor, const Geometry& geometry) {
    const Survey nothing{Box<double, 3>::empty(), INT32_MAX, INT32_MIN, 0, INT32_MAX};
    return executor.sum(geometry.size, nothing, [=] GPUTSP_HD(int stop) -> Survey {
        const Vector3 place = geometry.place(stop);
        const bool whole = whole_part(fabs(place.x)) == fabs(place.x) &&
                           whole_part(fabs(place.y)) == fabs(place.y);
        return {box_of(place), geometry.group(stop), geometry.group(stop), whole ? 0 : 1,
                geometry.is_in_range(stop) ? INT32_MAX : stop};
    });
}

/// About how close together the densest few percent of the stops lie, judged from a sample.
template <class Executor>
double estimate_spacing(Executor& executor, const Geometry& geometry) {
    const int samples = std::min(geometry.size, 256);
    const std::int64_t size = geometry.size;
    const Buffer<double> buffer(executor, samples);
    double* const nearest = buffer.data();
    executor.for_each(samples, [=] GPUTSP_HD(int sample) {
        const Vector3 point = geometry.point(static_cast<City>(sample * size / samples));
        double least = HUGE_VAL;
        for (int other = 0; other < samples; ++other) {
            const Vector3 delta = geometry.point(static_cast<City>(other * size / samples)) - point;
            const double apart = fabs(delta.x) + fabs(delta.y) + fabs(delta.z);
            if (apart > 0) least = lesser(least, apart);
        }
        nearest[sample] = least;
    });
    std::vector<double> gaps = buffer.download();
    std::ranges::sort(gaps);
    return gaps[samples / 32] * std::sqrt(static_cast<double>(samples) / geometry.size);
}

/// The largest power of two that keeps `longest` below `most`. Scaling by it loses no digits.
inline double scale_to(double most, double longest) {
    if (longest <= 0) return 1;
    return std::ldexp(1.0, std::min(std::ilogb(most) - std::ilogb(longest) - 1, 1023));
}

/// Has the policy price edges in floats where those are exact to a thousandth of the spacing.
inline void allow_floats(GeneralCost& cost, double spacing) {
    const Metric metric = cost.metric;
    const double longest = 0x1p14 * spacing;
    const double straight =
        is_spherical(metric) ? std::min(1.0, radians(Metric::haversine, longest)) : longest;
    cost.longest_narrow = static_cast<float>(std::min(0x1p63, straight * cost.fineness));
    using Family = GeneralCost::Family;
    cost.family = is_straight(metric)          ? Family::straight
                  : is_spherical(metric)       ? Family::spherical
                  : sums_axes(metric)          ? Family::sums_axes
                  : takes_longest_axis(metric) ? Family::longest_axis
                                               : Family::pseudo_euclidean;
    cost.narrow_unit = static_cast<float>(cost.unit);
    if (is_spherical(metric))
        cost.narrow_radius = static_cast<float>(sphere_radius(metric) * cost.scale);
    if (metric == Metric::tsplib_ceil || metric == Metric::tsplib_att)
        cost.rounding = Rounding::up();
    if (metric == Metric::tsplib_floor) cost.rounding = Rounding::down();
    if (is_spherical(metric) && is_rounded(metric)) cost.rounding = {1, 0, 1};
}

/// Lets the policy price the edges of stops that have one side without a call.
inline void allow_short_formula(GeneralCost& cost) {
    // Up to this share of the radius, the terms that are left out are below a float's last digit.
    constexpr double kLongestChord = 0.05;
    cost.longest_plain = cost.longest_narrow;
    cost.slope = cost.narrow_unit;
    if (is_straight(cost.metric)) cost.longest_short = cost.longest_narrow;
    if (!is_spherical(cost.metric)) return;
    const double radius = sphere_radius(cost.metric) * cost.scale;
    cost.slope = static_cast<float>(cost.unit * radius);
    cost.bend = static_cast<float>(1 / (24 * radius * radius));
    cost.longest_short =
        std::min(cost.longest_narrow, static_cast<float>(kLongestChord * cost.fineness));
}

/// With it, an edge of a search weighs at most three times `most`.
inline RoomForPotentials room_between(double longest, double most) {
    assert(longest <= most + 1);
    constexpr int kMostSpareBits = 6;
    return {static_cast<float>(std::floor(longest / 2)),
            std::clamp(std::ilogb(most / longest), 0, kMostSpareBits)};
}

/// `geometry` must be in the executor's memory and hold at least one stop.
template <class Executor>
AnyCost choose_cost(Executor& executor, const Geometry& geometry) {
    assert(!geometry.is_directed());
    const Survey survey = survey_stops(executor, geometry);
    if (survey.first_error != INT32_MAX) throw bad_coordinates(survey.first_error, geometry.metric);
    const Vector3 low{survey.box.low[0], survey.box.low[1], survey.box.low[2]};
    const Vector3 extent =
        Vector3{survey.box.high[0], survey.box.high[1], survey.box.high[2]} - low;
    // Cutting to a decimal is rounding down, at ten times the scale.
    const Metric metric =
        geometry.metric == Metric::dimacs ? Metric::tsplib_floor : geometry.metric;
    const double steps = steps_per_unit(geometry.metric);
    const double longest = metric == Metric::matrix
                               ? geometry.matrix.longest + geometry.matrix.most_pull() +
                                     2 * geometry.matrix.widest_dual
                           : is_spherical(metric) ? std::numbers::pi * sphere_radius(metric) + 1
                                                  : extent.x + extent.y + extent.z;
    const bool grouped = survey.lowest_group != survey.highest_group;

    if (is_straight(metric) && !grouped && !geometry.is_two_node() && extent.z == 0 &&
        (!is_rounded(metric) || longest * steps < PlaneCost::kMostWeight)) {
        const double widest = std::max(extent.x, extent.y);
        const bool lossless = survey.fractions == 0 && widest * steps < 0x1p24;
        // A float then places each stop to within a few thousandths of the spacing.
        if (lossless || widest < 0x1p18 * estimate_spacing(executor, geometry)) {
            PlaneCost cost;
            cost.origin = low + Vector3{whole_part(extent.x / 2), whole_part(extent.y / 2), 0};
            cost.scale = is_rounded(metric) ? steps : scale_to(PlaneCost::kMostWeight, longest);
            if (metric == Metric::tsplib_ceil) cost.rounding = Rounding::up();
            if (metric == Metric::tsplib_floor) cost.rounding = Rounding::down();
            cost.room = room_between(longest * cost.scale + 1, PlaneCost::kMostWeight);
            return cost;
        }
    }

    // A whole tour's weight must fit into 62 bits, and no move may gain as much as one penalty.
    constexpr double kPenaltyFactor = 255;
    const auto step = [](bool is_taken) { return is_taken ? kPenaltyFactor + 1 : 1; };
    const double most =
        std::min(GeneralCost::kMostWeight / step(geometry.is_two_node()), 0x1p61 / geometry.size) /
        step(grouped);
    GeneralCost cost;
    cost.metric = metric;
    cost.matrix = geometry.matrix;
    cost.scale = scale_to(most, longest);
    if (is_rounded(metric)) cost.scale = std::min(cost.scale, steps);
    // Far from zero a coordinate would overflow. Nearer, moving it could lose digits.
    const auto shift = [](double least, double width) { return fabs(least) > width ? least : 0; };
    if (!is_spherical(metric))
        cost.origin = {shift(low.x, extent.x), shift(low.y, extent.y), shift(low.z, extent.z)};
    cost.fineness = scale_to(0x1p60, is_spherical(metric) ? 1 : extent.x + extent.y + extent.z);
    cost.unit = (is_spherical(metric) || metric == Metric::matrix ? 1 : cost.scale) / cost.fineness;
    if (metric != Metric::matrix) allow_floats(cost, estimate_spacing(executor, geometry));
    if (!geometry.is_two_node()) allow_short_formula(cost);
    if (grouped) cost.penalty = static_cast<Weight>(kPenaltyFactor * (longest * cost.scale + 1));
    if (geometry.is_two_node())
        cost.wrong_way =
            static_cast<Weight>(kPenaltyFactor * step(grouped) * (longest * cost.scale + 1));
    cost.room = room_between(longest * cost.scale + 1, most);
    return cost;
}

}  // namespace gputsp::detail
