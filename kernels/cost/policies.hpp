// The cost policies. A policy has a `Site`, which is all that it needs to know of a city, and
// prices the edge between two sites as a whole number. Every search is a template over one.
//
// Invariant: weights are symmetric and not negative, and `at_least` never exceeds one.
// Source: for the penalty between groups, Lu, Hao and Wu, "Solving the clustered traveling salesman
// problem via TSP methods".
#pragma once

#include "cost/geometry.hpp"

namespace gputsp::detail {

/// The fast policy: straight lines in the plane, in single precision.
struct PlaneCost {
    using Real = float;
    using Value = std::int32_t;
    static constexpr int kAxes = 2;
    static constexpr Value kMostWeight = 1 << 27;
    /// Stands for the weight of an edge that must stay. Removing one never looks like a gain.
    static constexpr Value kFixed = -4 * kMostWeight;

    struct alignas(8) Site {
        float at[kAxes];
    };

    Vector3 origin;
    double scale = 1;  ///< Weight per unit of length.
    // Rounding up is truncating the next smaller float, plus one.
    float shrink = 1;
    float bias = 0.5F;
    Value extra = 0;

    [[nodiscard]] GPUTSP_INLINE Site site(const Geometry& geometry, City stop) const {
        const Vector3 at = (geometry.point(stop) - origin) * scale;
        // Adding zero turns -0 into 0, so that equal sites have equal bits.
        return {{static_cast<float>(at.x) + 0.0F, static_cast<float>(at.y) + 0.0F}};
    }

    GPUTSP_INLINE Value operator()(const Site& a, const Site& b) const {
        const float dx = a.at[0] - b.at[0];
        const float dy = a.at[1] - b.at[1];
        return static_cast<Value>(sqrtf(dx * dx + dy * dy) * shrink + bias) + extra;
    }

    /// No edge between sites at least `gap` apart weighs less.
    [[nodiscard]] GPUTSP_INLINE Weight at_least(float gap) const {
        return static_cast<Value>(gap * (1 - 0x1p-20F));
    }

    /// What an edge pays for leaving its group.
    [[nodiscard]] GPUTSP_INLINE static Value penalty_of(const Site&, const Site&) { return 0; }
    /// A difference of weights, without the penalties that it pays.
    [[nodiscard]] GPUTSP_INLINE static Weight without_penalties(Weight change) { return change; }
    [[nodiscard]] GPUTSP_INLINE static bool is_anywhere(const Site&) { return false; }
};

/// Everything else: other metrics, three axes, groups, free ends, and planes too wide for floats.
struct GeneralCost {
    using Real = double;
    using Value = std::int64_t;
    static constexpr int kAxes = 3;
    static constexpr Value kMostWeight = Value{1} << 55;
    static constexpr Value kFixed = -4 * kMostWeight;

    struct Site {
        double at[kAxes];
        City row;
        std::int32_t group;
    };

    Metric metric = Metric::euclidean;
    Vector3 origin;
    double scale = 1;   ///< Weight per unit of length.
    Value penalty = 0;  ///< The "big M" on each edge between two groups.
    const double* matrix = nullptr;

    [[nodiscard]] GPUTSP_INLINE Site site(const Geometry& geometry, City stop) const {
        const Vector3 at = (geometry.place(stop) - origin) * (is_spherical(metric) ? 1 : scale);
        return {{at.x + 0.0, at.y + 0.0, at.z + 0.0},
                matrix != nullptr ? geometry.row(stop) : 0,
                geometry.group(stop)};
    }

    GPUTSP_INLINE Value operator()(const Site& a, const Site& b) const {
        if (is_anywhere(a) || is_anywhere(b)) return 0;
        const double rounded = scaled_distance(a, b) + 0.5;  // Never negative.
        return static_cast<Value>(rounded) + (a.group != b.group ? penalty : 0);
    }

    [[nodiscard]] GPUTSP_INLINE Weight at_least(double gap) const {
        if (matrix != nullptr) return 0;
        const double factor =
            is_spherical(metric) ? sphere_radius(metric) * scale : least_stretch(metric);
        return static_cast<Weight>(gap * factor * (1 - 0x1p-40));
    }

    /// A quick bound on the edge's weight.
    [[nodiscard]] GPUTSP_INLINE Weight at_least(const Site& a, const Site& b) const {
        if (matrix != nullptr || is_anywhere(a) || is_anywhere(b)) return (*this)(a, b);
        const Vector3 delta{a.at[0] - b.at[0], a.at[1] - b.at[1], a.at[2] - b.at[2]};
        return at_least(sqrt(delta.squared_norm())) + penalty_of(a, b);
    }

    [[nodiscard]] GPUTSP_INLINE Value penalty_of(const Site& a, const Site& b) const {
        return a.group != b.group && !is_anywhere(a) && !is_anywhere(b) ? penalty : 0;
    }
    [[nodiscard]] GPUTSP_INLINE Weight without_penalties(Weight change) const {
        return penalty > 0 && change > 0 ? change - (change + penalty / 2) / penalty * penalty
                                         : change;
    }
    [[nodiscard]] GPUTSP_INLINE static bool is_anywhere(const Site& site) {
        return site.group == kAnywhere;
    }

private:
    [[nodiscard]] GPUTSP_INLINE double scaled_distance(const Site& a, const Site& b) const {
        if (matrix != nullptr) {
            return a.row == b.row ? 0 : matrix[triangle_index(a.row, b.row)] * scale;
        }
        const Vector3 delta{a.at[0] - b.at[0], a.at[1] - b.at[1], a.at[2] - b.at[2]};
        const double straight = sqrt(delta.squared_norm());
        return is_spherical(metric) ? arc_distance(metric, chord_angle(straight)) * scale
                                    : flat_distance(metric, delta, straight);
    }
};

}  // namespace gputsp::detail
