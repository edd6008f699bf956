// Each city's candidate neighbours: the nearest in each quadrant, then the nearest of all. The
// quadrants link a dense patch to its surroundings, which nearest neighbours alone never do.
//
// Invariant: a list is what a scan of all cities of its part would give, in whatever order the tree
// is walked.
// Source: quadrant neighbours as in Johnson and McGeoch, "The traveling salesman problem: a case
// study in local optimization".
#pragma once

#include <cstring>

#include "base/random.hpp"
#include "candidates/kd_tree.hpp"
#include "candidates/list.hpp"
#include "cost/policies.hpp"

namespace gputsp::detail {

/// A city and how far it is, in one word that compares as the pair does.
using Ranked = std::uint64_t;
inline constexpr Ranked kUnranked = ~Ranked{0};  ///< Its city is `kNoCity`.

/// `key` must not be negative.
GPUTSP_INLINE Ranked rank_by(float key, City city) {
    std::uint32_t bits = 0;
    memcpy(&bits, &key, sizeof bits);
    return Ranked{bits} << 32 | static_cast<std::uint32_t>(city);
}

/// The `Size` least of those offered, in order. Whether an offer makes the list is a coin toss to a
/// branch predictor, so there is no branch.
template <int Size>
struct Shortlist {
    Ranked items[Size];

    GPUTSP_INLINE Shortlist() {
        for (Ranked& item : items) item = kUnranked;
    }

    [[nodiscard]] GPUTSP_INLINE Ranked bound() const { return items[Size - 1]; }
    [[nodiscard]] GPUTSP_INLINE City city(int i) const { return static_cast<City>(items[i]); }

    GPUTSP_INLINE void offer(Ranked offered) {
        for (Ranked& item : items) {
            const Ranked held = item;
            item = lesser(held, offered);
            offered = greater(held, offered);
        }
    }
};

/// The cities nearest to one city. Among equally distant ones the lower come first, so they do not
/// depend on the order in which a search meets them.
struct Surroundings {
    static constexpr int kNearest = 4;

    Shortlist<kNearest> nearest;
    Shortlist<2> quadrants[4];

    /// Fills a candidate list, the most important first, and returns its length.
    GPUTSP_HD int write(City* list) const {
        int count = 0;
        Shortlist<4> seconds;
        for (const auto& quadrant : quadrants) {
            if (quadrant.city(0) != kNoCity) list[count++] = quadrant.city(0);
            seconds.offer(quadrant.items[1]);
        }
        for (int i = 0; i < kNearest; ++i) add_candidate(list, count, nearest.city(i));
        for (int i = 0; i < 4; ++i) add_candidate(list, count, seconds.city(i));
        for (int i = count; i < kCandidates; ++i) list[i] = kNoCity;
        return count;
    }
};

/// Each quadrant owns one of its two half-axes, so that a lattice's four neighbours differ.
template <class Real>
GPUTSP_INLINE int quadrant_of(Real east, Real north) {
    const bool lower = (north < 0) | ((north == 0) & (east < 0));
    const bool second = (east == 0) | (lower != (east < 0));
    return 2 * static_cast<int>(lower) + static_cast<int>(second);
}

/// The axes that a city's quadrants lie along: on a sphere, the two closest to the tangent plane.
struct Compass {
    int east = 0;
    int north = 1;

    template <class Cost>
    GPUTSP_INLINE Compass(const Cost& cost, const typename Cost::Site& site) {
        if constexpr (Cost::kAxes == 3) {
            if (!is_spherical(cost.metric)) return;
            const auto size = [&](int axis) { return fabs(static_cast<double>(site.at[axis])); };
            if (size(0) > greater(size(1), size(2))) {
                east = 2;
            } else if (size(1) > size(2)) {
                north = 2;
            }
        }
    }
};

/// Only the offsets from the city need a site's digits. All that follows is in single precision.
template <class Cost>
class NeighborQuery {
    using Real = typename Cost::Real;
    using Site = typename Cost::Site;

public:
    /// `sites` are in k-d order, and `boxes` is their tree.
    GPUTSP_HD NeighborQuery(const Cost& cost, const Site* sites, const BoxOf<Cost>* boxes,
                            City city)
        : sites_(sites),
          boxes_(boxes),
          city_(city),
          here_(BoxOf<Cost>::around(sites[city].at)),
          compass_(cost, sites[city]) {}

    GPUTSP_HD const Surroundings& search(KdRange root) {
        KdWalk<BoxOf<Cost>> walk(boxes_);
        if (root.size() <= kLeafSize || (city_ >= root.begin && city_ < root.end)) {
            scan(walk.descend(root, city_));
        } else {
            walk.split(root, here_);
        }
        while (!walk.is_done()) {
            const auto [range, box] = walk.pop();
            if (!may_improve(boxes_[box], range.begin)) continue;
            range.size() <= kLeafSize ? scan(range) : walk.split(range, here_);
        }
        return found_;
    }

private:
    [[nodiscard]] GPUTSP_INLINE int east() const { return Cost::kAxes == 2 ? 0 : compass_.east; }
    [[nodiscard]] GPUTSP_INLINE int north() const { return Cost::kAxes == 2 ? 1 : compass_.north; }
    [[nodiscard]] GPUTSP_INLINE float offset(Real at, int axis) const {
        return static_cast<float>(at - here_.low[axis]);
    }

    [[nodiscard]] GPUTSP_INLINE bool may_improve(const BoxOf<Cost>& box, City first) const {
        float square = 0;
        for (int axis = 0; axis < Cost::kAxes; ++axis) {
            const float apart = greater(offset(box.low[axis], axis), -offset(box.high[axis], axis));
            square += greater(apart, 0.0F) * greater(apart, 0.0F);
        }
        const Ranked gap = rank_by(square, first);
        if (gap >= reach_) return false;
        const Real x = here_.low[east()];
        const Real y = here_.low[north()];
        return (gap < found_.nearest.bound()) |
               ((gap < found_.quadrants[0].bound()) & (box.high[east()] > x) &
                (box.high[north()] >= y)) |
               ((gap < found_.quadrants[1].bound()) & (box.low[east()] <= x) &
                (box.high[north()] > y)) |
               ((gap < found_.quadrants[2].bound()) & (box.low[east()] < x) &
                (box.low[north()] <= y)) |
               ((gap < found_.quadrants[3].bound()) & (box.high[east()] >= x) &
                (box.low[north()] < y));
    }

    GPUTSP_INLINE void scan(KdRange leaf) {
        // Most of a leaf is out of reach, and a first pass finds that out without a branch.
        float squares[kLeafSize];
        unsigned in_reach = 0;
        for (int i = 0; i < leaf.size(); ++i) {
            squares[i] = 0;
            for (int axis = 0; axis < Cost::kAxes; ++axis) {
                const float delta = offset(sites_[leaf.begin + i].at[axis], axis);
                squares[i] += delta * delta;
            }
            in_reach |= static_cast<unsigned>(rank_by(squares[i], 0) < reach_) << i;
        }
        auto nearest = found_.nearest;  // A copy, which stays in registers.
        for (; in_reach != 0; in_reach &= in_reach - 1) {
            const float squared = squares[lowest_bit(in_reach)];
            const City other = leaf.begin + lowest_bit(in_reach);
            const auto* const at = sites_[other].at;
            const Ranked ranked = rank_by(squared, other);
            nearest.offer(ranked | -Ranked{other == city_});
            const float dx = offset(at[east()], east());
            const float dy = offset(at[north()], north());
            // A city straight above lies in no quadrant.
            const bool is_aside = (squared > 0) & (Cost::kAxes == 2 || (dx != 0) | (dy != 0));
            found_.quadrants[quadrant_of(dx, dy)].offer(ranked | -Ranked{!is_aside});
        }
        found_.nearest = nearest;
        reach_ = found_.nearest.bound();
        for (const auto& quadrant : found_.quadrants) reach_ = greater(reach_, quadrant.bound());
    }

    const Site* sites_;
    const BoxOf<Cost>* boxes_;
    City city_;
    BoxOf<Cost> here_;
    Compass compass_;
    Ranked reach_ = kUnranked;
    Surroundings found_;
};

/// Fills a candidate list from all edges, for costs that no geometry predicts. The quadrants of a
/// matrix's layout count only where it behaves like a map: where the way by the nearest city is no
/// great detour.
template <class Cost>
GPUTSP_HD void list_cheapest(const Cost& cost, const typename Cost::Site* sites, const City* order,
                             KdRange range, City city, City* list) {
    const auto length = [&](const typename Cost::Site& from, City to) {
        return plain_length(cost, from, sites[to]);
    };
    Shortlist<kCandidates> cheapest;
    Surroundings around;
    Weight longest = 0;
    Ranked reach = kUnranked;
    for (int i = range.begin; i < range.end; ++i) {
        const City other = order != nullptr ? order[i] : i;
        constexpr int kAhead = 32;
        const int ahead = lesser(i + kAhead, range.end - 1);
        cost.expect(sites[city], sites[order != nullptr ? order[ahead] : ahead]);
        if (other == city || !cost.is_choice(sites[city], sites[other])) continue;
        const Weight weight = cost.length_of_choice(sites[city], sites[other]);
        longest = greater(longest, weight);
        Ranked ranked = rank_by(static_cast<float>(weight), other);
        // A matrix may have a great many ties, and then all lists would name the same few cities.
        if (!cost.is_geometric())
            ranked ^= (static_cast<Ranked>(city ^ other) * kGoldenGamma) >> 58 << 32;
        if (ranked >= reach) continue;
        cheapest.offer(ranked);
        const int own = quadrant_of(difference(sites[other].at[0], sites[city].at[0]),
                                    difference(sites[other].at[1], sites[city].at[1]));
        reach = cheapest.bound();
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            if (quadrant == own) around.quadrants[quadrant].offer(ranked);
            reach = greater(reach, around.quadrants[quadrant].bound());
        }
    }
    for (auto& quadrant : around.quadrants) {
        for (Ranked& item : quadrant.items) {
            const auto other = static_cast<City>(item);
            if (other == kNoCity) continue;
            const Weight weight = length(sites[city], other);
            if (weight == longest ||
                length(cost.mate_of(sites[cheapest.city(0)]), other) > 2 * weight + 1)
                item = kUnranked;
        }
    }
    for (int i = 0; i < Surroundings::kNearest; ++i) around.nearest.items[i] = cheapest.items[i];
    int count = around.write(list);
    for (int i = 0; i < kCandidates; ++i) add_candidate(list, count, cheapest.city(i));
}

/// Asks an executor for the effect of `list` on each of `cities`.
template <class Cost>
struct NeighborTask {
    Cost cost;
    const typename Cost::Site* sites;  ///< In k-d order within each part.
    const BoxOf<Cost>* boxes;
    Parts parts;
    KdRange cities;
    City* candidates;
    /// The parts are pairs, and each takes its candidates from the other of its pair.
    bool is_across = false;
    /// Null, or the cities of each part in the order in which their lists are made, and read.
    const City* order = nullptr;
    int first_exit = 0;  ///< If not 0, where the exits of directed stops begin in that order.

    /// The one that its candidates come from.
    [[nodiscard]] GPUTSP_INLINE KdRange part_of(City city) const {
        const int part = range_of(parts.offsets, parts.count, city) ^ (is_across ? 1 : 0);
        return {parts.offsets[part], parts.offsets[part + 1]};
    }
    [[nodiscard]] GPUTSP_INLINE City* list_of(City city) const {
        return candidates + std::int64_t{kCandidates} * city;
    }
    [[nodiscard]] GPUTSP_INLINE bool is_exhaustive(KdRange part) const {
        return !cost.is_geometric() || part.size() <= kCandidates + 1;
    }

    GPUTSP_HD void list(int index) const {
        const City city = order != nullptr ? order[index] : index;
        KdRange part = part_of(city);
        if (first_exit > 0 && !Cost::is_anywhere(sites[city]))
            (index < first_exit ? part.begin : part.end) = first_exit;
        if (is_exhaustive(part))
            return list_cheapest(cost, sites, order, part, city, list_of(city));
        NeighborQuery<Cost>(cost, sites, boxes, city).search(part).write(list_of(city));
    }
};

}  // namespace gputsp::detail
