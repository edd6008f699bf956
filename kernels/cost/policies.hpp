// The cost policies. A policy has a `Site`, which is all that it needs to know of a city, and
// prices the edge between two sites as a whole number. Every search is a template over one.
//
// Invariant: weights are symmetric and not negative, and `at_least` never exceeds one.
// Source: for the penalty between groups, Lu, Hao and Wu, "Solving the clustered traveling salesman
// problem via TSP methods".
#pragma once

#include "cost/geometry.hpp"

namespace gputsp::detail {

/// From a length in single precision to a whole weight.
struct Rounding {
    float shrink = 1;
    float bias = 0.5F;
    std::int32_t extra = 0;

    /// It truncates the next smaller float, and adds one.
    [[nodiscard]] static Rounding up() { return {1 - 0x1p-24F, 0, 1}; }
    [[nodiscard]] static Rounding down() { return {1, 0, 0}; }

    template <class Value>
    [[nodiscard]] GPUTSP_INLINE Value of(float length) const {
        return static_cast<Value>(length * shrink + bias) + extra;
    }
};

/// What a search may add to a policy's weights; see search/ascent.hpp.
struct RoomForPotentials {
    float most = 0;      ///< A whole number, which no potential exceeds either way.
    int spare_bits = 0;  ///< Small whole distances are too coarse, so a search appends these.
};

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
    Rounding rounding{};
    RoomForPotentials room{};

    [[nodiscard]] GPUTSP_INLINE Site site(const Geometry& geometry, City stop) const {
        const Vector3 at = (geometry.point(stop) - origin) * scale;
        // Adding zero turns -0 into 0, so that equal sites have equal bits.
        return {{static_cast<float>(at.x) + 0.0F, static_cast<float>(at.y) + 0.0F}};
    }

    GPUTSP_INLINE Value operator()(const Site& a, const Site& b) const {
        const float dx = a.at[0] - b.at[0];
        const float dy = a.at[1] - b.at[1];
        return rounding.of<Value>(sqrtf(dx * dx + dy * dy));
    }

    /// No edge between sites at least `gap` apart weighs less.
    [[nodiscard]] GPUTSP_INLINE Weight at_least(float gap) const {
        return static_cast<Value>(gap * (1 - 0x1p-20F));
    }

    /// Whether the sites' places tell which edges are light.
    [[nodiscard]] GPUTSP_INLINE static bool is_geometric() { return true; }
    [[nodiscard]] static bool has_groups() { return false; }
    /// What an edge pays for leaving its group.
    [[nodiscard]] GPUTSP_INLINE static Value penalty_of(const Site&, const Site&) { return 0; }
    /// A difference of weights, without the penalties that it pays.
    [[nodiscard]] GPUTSP_INLINE static Weight without_penalties(Weight change) { return change; }
    [[nodiscard]] GPUTSP_INLINE static bool is_anywhere(const Site&) { return false; }
    /// Whether each city is the entry or the exit of a directed stop.
    [[nodiscard]] GPUTSP_INLINE static bool is_two_node() { return false; }
    /// Whether the edge joins two entries or two exits of directed stops, and so is in no tour.
    [[nodiscard]] GPUTSP_INLINE static bool is_wrong_way(const Site&, const Site&) { return false; }
    /// Whether a search may want the edge: it is a link, and no stop's own.
    [[nodiscard]] GPUTSP_INLINE static bool is_choice(const Site&, const Site&) { return true; }
    /// The length that an edge's weight leaves out. All tours have the same sum of these.
    [[nodiscard]] GPUTSP_INLINE static double dual_of(const Site&, const Site&) { return 0; }
    /// The weight will soon be asked for.
    GPUTSP_INLINE static void expect(const Site&, const Site&) {}
    [[nodiscard]] GPUTSP_INLINE Value length_of_choice(const Site& a, const Site& b) const {
        return (*this)(a, b);
    }
    /// The other side of a directed stop.
    [[nodiscard]] GPUTSP_INLINE static Site mate_of(const Site& site) { return site; }
};

/// A coordinate as a whole number. It keeps a double's digits, and needs none for a difference.
struct Fixed {
    std::int64_t units;

    Fixed() = default;
    // NOLINTBEGIN(google-explicit-constructor): it stands in for a double.
    GPUTSP_INLINE Fixed(double value) : units(static_cast<std::int64_t>(value)) {}
    GPUTSP_INLINE operator double() const { return static_cast<double>(units); }
    // NOLINTEND(google-explicit-constructor)
};

GPUTSP_INLINE float difference(float a, float b) { return a - b; }
GPUTSP_INLINE std::int64_t difference(Fixed a, Fixed b) { return a.units - b.units; }

/// Everything else: other metrics, three axes, matrices, groups, free ends, directed stops, and
/// planes too wide for floats. Most GPUs are slow in double precision, so only edges too long for
/// a float's digits use it.
struct GeneralCost {
    using Real = double;
    using Value = std::int64_t;
    static constexpr int kAxes = 3;
    static constexpr Value kMostWeight = Value{1} << 55;
    static constexpr Value kFixed = -4 * kMostWeight;

    struct alignas(16) Site {
        Fixed at[kAxes];
        int door;  ///< Twice its row in the matrix, and 1 more for a directed stop's exit.
        std::int32_t group;

        [[nodiscard]] GPUTSP_INLINE City row() const { return door >> 1; }
        [[nodiscard]] GPUTSP_INLINE int side() const { return door & 1; }
    };

    Metric metric = Metric::euclidean;
    Vector3 origin;
    double scale = 1;     ///< Weight per unit of length.
    Value penalty = 0;    ///< The "big M" on each edge between two groups.
    Value wrong_way = 0;  ///< A far bigger one; 0 unless stops have two sides.
    MatrixView matrix{};
    double fineness = 1;  ///< A site's units for each of a place. A power of two.
    /// A site's unit as a weight or, on a sphere, as a share of the radius.
    double unit = 1;
    float narrow_unit = 1;
    float narrow_radius = 0;   ///< As a weight.
    float longest_narrow = 0;  ///< The longest straight line that is priced in single precision.
    float longest_plain = 0;   ///< The same, but 0 if stops have two sides.
    /// Below this, a straight line and an arc share one short formula; see `short_length`.
    float longest_short = 0;
    float slope = 1;  ///< The weight of a straight line for each of a site's units.
    float bend = 0;   ///< One over 24 times the squared radius, as a weight; 0 in a plane.
    /// The metric's family, which one comparison tells.
    enum class Family { straight, spherical, sums_axes, longest_axis, pseudo_euclidean };
    Family family = Family::straight;
    Rounding rounding{};
    RoomForPotentials room{};

    [[nodiscard]] GPUTSP_INLINE Site site(const Geometry& geometry, City stop) const {
        const Vector3 at = (geometry.place(stop) - origin) * fineness;
        const City row = is_geometric() ? 0 : geometry.row(stop);
        return {
            {at.x, at.y, at.z}, 2 * row + (geometry.is_exit(stop) ? 1 : 0), geometry.group(stop)};
    }

    GPUTSP_INLINE Value operator()(const Site& a, const Site& b) const {
        // A thread spares a matrix the square root. A warp has no instruction to spare for that.
        if (kOnDevice || longest_plain > 0) [[likely]] {
            const Span span = span_between(a, b);
            if (span.straight < longest_short) [[likely]]
                return with_penalty(short_length(span.straight), a, b);
            if (span.straight < longest_plain) return with_penalty(narrow_length(span), a, b);
        }
        return weigh_any(a, b);
    }

    /// Of a length that is scaled already.
    [[nodiscard]] GPUTSP_INLINE static Value nearest_weight(double length) {
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative.
        return static_cast<Value>(length + 0.5);
    }

    [[nodiscard]] GPUTSP_INLINE Weight at_least(double gap) const {
        if (!is_geometric()) return 0;
        const double factor =
            is_spherical(metric) ? sphere_radius(metric) * scale : least_stretch(metric);
        return static_cast<Weight>(gap * unit * factor * (1 - 0x1p-20));
    }

    [[nodiscard]] GPUTSP_INLINE bool is_geometric() const { return metric != Metric::matrix; }
    [[nodiscard]] bool has_groups() const { return penalty > 0; }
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
    [[nodiscard]] GPUTSP_INLINE bool is_two_node() const { return wrong_way > 0; }
    [[nodiscard]] GPUTSP_INLINE bool is_wrong_way(const Site& a, const Site& b) const {
        return is_two_node() && a.side() == b.side() && !is_anywhere(a) && !is_anywhere(b);
    }
    [[nodiscard]] GPUTSP_INLINE bool is_choice(const Site& a, const Site& b) const {
        if (is_anywhere(a) || is_anywhere(b)) return true;
        if (is_wrong_way(a, b) || (!is_geometric() && a.door == (b.door ^ 1))) return false;
        return !matrix.has_missing || entry_between(a, b) < matrix.missing;
    }
    [[nodiscard]] GPUTSP_INLINE double dual_of(const Site& a, const Site& b) const {
        if (matrix.duals == nullptr) return 0;
        if (is_anywhere(a) || is_anywhere(b)) {
            const int door = is_anywhere(a) ? b.door : a.door;
            return a.group == b.group ? 0 : matrix.duals[door] - matrix.most_duals[door & 1];
        }
        return a.row() == b.row() ? 0 : matrix.duals[a.door] + matrix.duals[b.door];
    }
    GPUTSP_INLINE void expect(const Site& a, const Site& b) const {
        if (is_geometric() || is_wrong_way(a, b)) return;
        b.side() == 1 ? matrix.fetch(b.row(), a.row()) : matrix.fetch(a.row(), b.row());
    }
    /// The weight of an edge that `is_choice`, without a penalty. A matrix's needs no call.
    [[nodiscard]] GPUTSP_INLINE Value length_of_choice(const Site& a, const Site& b) const {
        if (is_geometric() || is_anywhere(a) || is_anywhere(b))
            return (*this)(a, b) - penalty_of(a, b);
        return looked_up(a, b);
    }
    [[nodiscard]] GPUTSP_INLINE Site mate_of(Site site) const {
        site.door ^= is_two_node() ? 1 : 0;
        return site;
    }

private:
    /// On a device, a site whose address is taken would leave its registers for local memory.
    using SiteArgument = std::conditional_t<kOnDevice, Site, const Site&>;

    /// From one site to another, in single precision.
    struct Span {
        float dx, dy, dz;
        float straight;
    };

    /// Not inlined, since it would crowd the searches on coordinates.
    [[nodiscard, gnu::noinline]] GPUTSP_HD Value weigh_any(SiteArgument a, SiteArgument b) const {
        if (is_anywhere(a) || is_anywhere(b))
            return matrix.duals == nullptr ? 0 : nearest_weight(-dual_of(a, b) * scale);
        if (is_wrong_way(a, b)) return wrong_way;
        return (is_geometric() ? measured(a, b) : looked_up(a, b)) +
               (a.group != b.group ? penalty : 0);
    }
    [[nodiscard]] GPUTSP_INLINE Value looked_up(const Site& a, const Site& b) const {
        const double entry = entry_between(a, b);
        const double pull = entry < matrix.missing ? 0 : pull_between(a, b);
        return nearest_weight(greater(0.0, entry + pull - dual_of(a, b)) * scale);
    }

    /// If all missing links weighed the same, no move would bring the ends of one closer together,
    /// to where it can be closed. So each weighs more by its length on the matrix's layout.
    [[nodiscard]] GPUTSP_INLINE double pull_between(const Site& a, const Site& b) const {
        constexpr double kPull = 100;  // Far above what a detour along links costs.
        const auto dx = static_cast<double>(difference(a.at[0], b.at[0]));
        const auto dy = static_cast<double>(difference(a.at[1], b.at[1]));
        return lesser(matrix.most_pull(), kPull * unit * sqrt(dx * dx + dy * dy));
    }

    [[nodiscard]] GPUTSP_INLINE double entry_between(const Site& a, const Site& b) const {
        const bool is_back = b.side() == 1;
        return matrix.between(is_back ? b.row() : a.row(), is_back ? a.row() : b.row());
    }

    [[nodiscard]] GPUTSP_INLINE static Span span_between(const Site& a, const Site& b) {
        const auto dx = static_cast<float>(a.at[0].units - b.at[0].units);
        const auto dy = static_cast<float>(a.at[1].units - b.at[1].units);
        const auto dz = static_cast<float>(a.at[2].units - b.at[2].units);
        return {dx, dy, dz, sqrtf(dx * dx + dy * dy + dz * dz)};
    }

    [[nodiscard]] GPUTSP_INLINE Value measured(const Site& a, const Site& b) const {
        const Span span = span_between(a, b);
        return span.straight < longest_narrow ? rounding.of<Value>(narrow_length(span))
                                              : nearest_weight(scaled_distance(a, b));
    }

    [[nodiscard]] GPUTSP_INLINE Value with_penalty(float length, const Site& a,
                                                   const Site& b) const {
        const Value weight = rounding.of<Value>(length);
        if (a.group == b.group) [[likely]]
            return weight;
        return lesser(a.group, b.group) == kAnywhere ? 0 : weight + penalty;
    }

    /// The first two terms of the arcsine's series. One formula saves a warp the branch on the
    /// metric.
    [[nodiscard]] GPUTSP_INLINE float short_length(float straight) const {
        const float chord = straight * slope;
        return chord + chord * (chord * chord * bend);
    }

    [[nodiscard]] GPUTSP_INLINE float narrow_length(const Span& span) const {
        const auto [dx, dy, dz, straight] = span;
        if (family == Family::straight) return straight * narrow_unit;
        if (family == Family::spherical)
            return narrow_chord_angle(straight * narrow_unit) * narrow_radius;
        if (family == Family::sums_axes) return (fabsf(dx) + fabsf(dy) + fabsf(dz)) * narrow_unit;
        if (family == Family::longest_axis)
            return greater(greater(fabsf(dx), fabsf(dy)), fabsf(dz)) * narrow_unit;
        return sqrtf((dx * dx + dy * dy + dz * dz) / 10) * narrow_unit;
    }

    [[nodiscard]] GPUTSP_INLINE double scaled_distance(const Site& a, const Site& b) const {
        const auto apart = [&](int axis) {
            return static_cast<double>(a.at[axis].units - b.at[axis].units) * unit;
        };
        const Vector3 delta{apart(0), apart(1), apart(2)};
        const double straight = sqrt(delta.squared_norm());
        return is_spherical(metric) ? arc_distance(metric, chord_angle(straight)) * scale
                                    : flat_distance(metric, delta, straight);
    }
};

/// How a search holds its policy. A thread's copy stays in the cache. On a device, `weigh_any`
/// takes the policy's address, which would move a copy and all that contains it to local memory.
/// There the search points to the kernel's parameters.
template <class Cost>
using HeldCost = std::conditional_t<kOnDevice, const Cost&, Cost>;

/// An edge's weight without its penalty.
template <class Cost>
GPUTSP_INLINE typename Cost::Value plain_length(const Cost& cost, const typename Cost::Site& a,
                                                const typename Cost::Site& b) {
    return cost(a, b) - cost.penalty_of(a, b);
}

}  // namespace gputsp::detail
