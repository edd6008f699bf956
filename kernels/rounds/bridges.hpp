// A bridge is a pair of edges whose exchange would shorten the tour, but split it in two. No search
// of a region can drop one, since the best place to join the halves again may lie anywhere along
// their contact. So a round drops all bridges at once and leaves the joining to the merge, which
// can do no worse than put them back.
//
// Invariant: only two edges that choose each other are exchanged, so every city keeps two.
// Source: this library's own.
#pragma once

#include "rounds/regions.hpp"

namespace gputsp::detail {

/// The position of the edge that makes the most wasteful bridge with the one after `position`, or
/// -1. `positions` is by city.
template <class Cost>
GPUTSP_HD int bridge_partner(const TourView<Cost>& tour, const int* positions, int position) {
    const auto is_free = [&](City from, City to) {
        return !tour.is_fixed(from, to) && !Cost::is_anywhere(tour.sites[from]) &&
               !Cost::is_anywhere(tour.sites[to]) &&
               tour.cost.penalty_of(tour.sites[from], tour.sites[to]) == 0;
    };
    const City a = tour.cities[position];
    const City b = tour.cities[tour.after(position)];
    if (!is_free(a, b)) return -1;
    const Weight own = tour.weight(a, b);
    int partner = -1;
    Weight best = 0;
    for (int i = 0; i < 2 * kCandidates; ++i) {
        const City end = i < kCandidates ? a : b;
        const City near = tour.candidates[std::int64_t{kCandidates} * end + i % kCandidates];
        if (near == kNoCity || tour.weight(end, near) >= own) continue;
        // (a, b) and (c, d) give way to (a, d) and (c, b).
        const int other = end == a ? tour.before(positions[near]) : positions[near];
        const City c = tour.cities[other];
        const City d = tour.cities[tour.after(other)];
        if (c == a || c == b || d == a || !is_free(c, d)) continue;
        const Weight gain = own + tour.weight(c, d) - tour.weight(a, d) - tour.weight(c, b);
        if (gain > best) {
            best = gain;
            partner = other;
        }
    }
    return partner;
}

/// The links between the tour's positions without its bridges.
template <class Executor, class Cost>
Buffer<Link> drop_bridges(Executor& executor, const TourView<Cost>& tour,
                          const Buffer<City>& cities) {
    const Buffer<int> position_buffer = inverse(executor, cities, tour.size);
    const Buffer<int> partner_buffer(executor, tour.size);
    const int* const positions = position_buffer.data();
    int* const partners = partner_buffer.data();
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        partners[position] = bridge_partner(tour, positions, position);
    });
    Buffer<Link> link_buffer(executor, tour.size);
    Link* const links = link_buffer.data();
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        const int partner = partners[position];
        const bool is_mutual = partner >= 0 && partners[partner] == position;
        const int next = tour.after(is_mutual ? partner : position);
        links[position].to[0] = next;
        links[next].to[1] = position;
    });
    return link_buffer;
}

}  // namespace gputsp::detail
