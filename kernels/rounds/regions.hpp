// Cuts a tour into regions of the map. A region's passes form one small cycle, in which each
// stretch outside the region is a fixed edge. A k-d split in a random direction puts the borders in
// new places every time. It sorts only the leaves of the cities' own tree, not the cities.
//
// Invariant: no edge belongs to two regions, so all can change at once and every city keeps two
// edges.
// Source: decomposition as in Taillard and Voss, "POPMUSIC: partial optimization metaheuristic
// under special intensification conditions".
#pragma once

#include <numbers>

#include "base/random.hpp"
#include "search/improve.hpp"

namespace gputsp::detail {

/// The number of leaves in each of `count` regions.
inline int leaves_per_region(int cities, int count) {
    return ceil_div(ceil_div(cities, kLeafSize), count);
}

/// The region of each leaf of the graph's tree, for `count` regions of equal size.
template <class Executor, class Cost>
Buffer<int> assign_leaves(Executor& executor, const Graph<Cost>& graph, int count,
                          std::uint64_t seed, bool turned) {
    using Real = typename Cost::Real;
    using Item = KdItem<Real, Cost::kAxes>;
    const int size = graph.size();
    const int leaves = ceil_div(size, kLeafSize);
    if (count == 1) return filled(executor, leaves, 0);

    // A rational parametrisation of the circle needs no sine, which libraries round differently.
    Random random(seed);
    const double turn = turned ? 2 * random.unit() - 1 : 0;
    const auto cosine = static_cast<Real>((1 - turn * turn) / (1 + turn * turn));
    const auto sine = static_cast<Real>(2 * turn / (1 + turn * turn));
    const auto* const sites = graph.sites.data();
    const Buffer<Item> item_buffer(executor, leaves);
    Item* const items = item_buffer.data();
    executor.for_each(leaves, [=] GPUTSP_HD(int leaf) {
        Item item{{}, leaf};
        for (int i = 0; i < kLeafSize; ++i) {
            for (int axis = 0; axis < Cost::kAxes; ++axis) {
                item.at[axis] += sites[lesser(leaf * kLeafSize + i, size - 1)].at[axis];
            }
        }
        for (int axis = 0; axis + 1 < Cost::kAxes; ++axis) {
            const Real along = item.at[axis];
            item.at[axis] = cosine * along - sine * item.at[axis + 1];
            item.at[axis + 1] = sine * along + cosine * item.at[axis + 1];
        }
        items[leaf] = item;
    });
    const int share = leaves_per_region(size, count);
    const Buffer<int> whole = sequence(executor, 2, leaves);
    executor.kd_order(
        KdTask<Real, Cost::kAxes>{items, leaves, whole.data(), 1, leaves, share, nullptr},
        Deadline());
    Buffer<int> region_buffer(executor, leaves);
    int* const regions = region_buffer.data();
    executor.for_each(leaves, [=] GPUTSP_HD(int i) { regions[items[i].index] = i / share; });
    return region_buffer;
}

/// A tour of a graph's cities, as kernels see it.
template <class Cost>
struct TourView {
    Cost cost;
    const typename Cost::Site* sites;
    const City* candidates;
    const Link* fixed;  ///< May be null.
    const City* cities;
    int size;

    [[nodiscard]] GPUTSP_INLINE int after(int position) const {
        return position + 1 == size ? 0 : position + 1;
    }
    [[nodiscard]] GPUTSP_INLINE int before(int position) const {
        return (position == 0 ? size : position) - 1;
    }
    [[nodiscard]] GPUTSP_INLINE Weight weight(City a, City b) const {
        return cost(sites[a], sites[b]);
    }
    [[nodiscard]] GPUTSP_INLINE bool is_fixed(City a, City b) const {
        return fixed != nullptr && fixed[a].has(b);
    }

    /// Whether the edge is far longer than those that a search could put in its place at `city`.
    [[nodiscard]] GPUTSP_HD bool is_stray(City city, City other) const {
        if (is_fixed(city, other)) return false;
        if (Cost::is_anywhere(sites[other])) return true;
        const Weight length = plain_length(cost, sites[city], sites[other]);
        int shorter = 0;
        for (int i = 0; i < kCandidates; ++i) {
            const City candidate = candidates[std::int64_t{kCandidates} * city + i];
            shorter += candidate != kNoCity && 4 * weight(city, candidate) < length ? 1 : 0;
        }
        return shorter > kCandidates / 2;
    }
};

/// The region of each position of the tour. An edge across a border cannot change, and a very long
/// one would cross some border every time, so its far end is lent to the region of its near end.
template <class Executor, class Cost>
Buffer<int> assign_positions(Executor& executor, const TourView<Cost>& tour,
                             const int* leaf_regions, std::uint64_t seed) {
    Buffer<int> buffer(executor, tour.size);
    int* const regions = buffer.data();
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        const City city = tour.cities[position];
        const City other =
            tour.cities[(seed & 1) != 0 ? tour.after(position) : tour.before(position)];
        const int own = leaf_regions[city / kLeafSize];
        const int other_region = leaf_regions[other / kLeafSize];
        regions[position] = own != other_region && tour.is_stray(other, city) ? other_region : own;
    });
    return buffer;
}

/// The batch of the first `tours.count` lists of tour positions. Searches start where `dont_look`
/// (by city) is clear; everywhere if it is null.
template <class Executor, class Cost>
Batch gather_regions(Executor& executor, const TourView<Cost>& tour, const int* positions, int size,
                     Parts tours, const std::uint8_t* dont_look) {
    Batch batch{{executor, static_cast<std::size_t>(size)},
                {executor, static_cast<std::size_t>(size)},
                tours};
    City* const cities = batch.cities.data();
    std::uint8_t* const flags = batch.flags.data();
    executor.for_each(size, [=] GPUTSP_HD(int slot) {
        const int position = positions[slot];
        const int following = tour.after(position);
        const City city = tour.cities[position];
        const bool detour = slot + 1 == size || positions[slot + 1] != following;
        cities[slot] = city;
        flags[slot] = (detour ? kDetour | kFixedEdge : 0) |
                      (tour.is_fixed(city, tour.cities[following]) ? kFixedEdge : 0) |
                      (dont_look == nullptr || dont_look[city] == 0 ? kActive : 0);
    });
    // A region's last slot is followed by its first.
    executor.for_each(tours.count, [=] GPUTSP_HD(int region) {
        const int first = tours.offsets[region];
        const int last = tours.offsets[region + 1] - 1;
        if (last < first) return;
        const bool detour = tour.after(positions[last]) != positions[first];
        const bool fixed = detour || tour.is_fixed(cities[last], cities[first]);
        flags[last] = (flags[last] & kActive) | (detour ? kDetour : 0) | (fixed ? kFixedEdge : 0);
    });
    return batch;
}

/// The links between the tour's positions once each region has taken its new order.
template <class Executor, class Cost>
Buffer<Link> relink_regions(Executor& executor, const TourView<Cost>& tour, const int* positions,
                            const Batch& batch, const Local* orders) {
    Buffer<Link> buffer(executor, tour.size);
    Link* const links = buffer.data();
    const std::uint8_t* const flags = batch.flags.data();
    const Parts tours = batch.tours;
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        links[position] = {{tour.after(position), tour.before(position)}};
    });
    executor.for_each(batch.cities.size(), [=] GPUTSP_HD(int slot) {
        const int own = orders[slot];
        const int region = range_of(tours.offsets, tours.count, slot);
        const int begin = tours.offsets[region];
        const int size = tours.offsets[region + 1] - begin;
        if (size < 4) return;
        const int old_next = own + 1 == size ? 0 : own + 1;
        const int old_previous = (own == 0 ? size : own) - 1;
        const int position = positions[begin + own];
        const int neighbors[] = {orders[slot + 1 == begin + size ? begin : slot + 1],
                                 orders[slot == begin ? begin + size - 1 : slot - 1]};
        for (int side = 0; side < 2; ++side) {
            const int other = neighbors[side];
            links[position].to[side] =
                other == old_next && (flags[begin + own] & kDetour) != 0 ? tour.after(position)
                : other == old_previous && (flags[begin + other] & kDetour) != 0
                    ? tour.before(position)
                    : positions[begin + other];
        }
    });
    return buffer;
}

}  // namespace gputsp::detail
