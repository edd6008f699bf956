// The tours of a population, and the cities that they share.
#pragma once

#include "search/segments.hpp"
#include "search/small_tour.hpp"

namespace gputsp::detail {

/// The weights, the candidates and the fixed edges.
template <class Cost>
struct Cities {
    HeldCost<Cost> cost;
    const Node<Cost>* nodes;
    int size;

    [[nodiscard]] GPUTSP_INLINE int after(int index) const {
        return index + 1 == size ? 0 : index + 1;
    }
    [[nodiscard]] GPUTSP_INLINE int before(int index) const {
        return (index == 0 ? size : index) - 1;
    }
    [[nodiscard]] GPUTSP_INLINE Weight weight(int a, int b) const {
        // Most edges are candidates, whose weights are nearer at hand than a matrix's entries.
        if (!cost.is_geometric()) {
            unsigned found = 0;
            for (int i = 0; i < kCandidates; ++i)
                found |= static_cast<unsigned>(nodes[a].neighbors[i] == b) << i;
            if (found != 0 && a != b) return nodes[a].weights[lowest_bit(found)];
        }
        return cost(nodes[a].site, nodes[b].site);
    }
    [[nodiscard]] GPUTSP_INLINE bool is_fixed(int a, int b) const {
        // The flags go first, since a branch on them is easy to predict.
        return ((nodes[a].flags | nodes[b].flags) & kFixedEdge) != 0 &&
               is_fixed_edge(nodes, size, a, b);
    }
    [[nodiscard]] GPUTSP_INLINE Weight free_weight(int a, int b) const {
        return is_fixed(a, b) ? 0 : weight(a, b);
    }
};

/// An offspring, as the edges in which it differs from its first parent.
struct Change {
    Weight gain;  ///< 0 if there is none.
    float merit;
    int count;

    /// Larger changes seldom gain, and are not worth the room.
    [[nodiscard]] GPUTSP_INLINE static int most_edges(int cities) {
        return lesser(cities, 512 + cities / 8);
    }
};

/// A view of one tour.
struct Individual {
    LocalLink* links;
    Order order;
    Weight* length;  ///< Of the edges that may change.

    /// Derives the rest from the order's cities.
    template <class Team, class Cost>
    GPUTSP_INLINE void complete(const Cities<Cost>& cities) const {
        const Weight total = sum_of<Team>(cities.size, [&](int position) {
            const int city = order.cities[position];
            const int next = order.cities[cities.after(position)];
            order.positions[city] = static_cast<Local>(position);
            links[city] = LocalLink::of(order.cities[cities.before(position)], next);
            return cities.free_weight(city, next);
        });
        once<Team>([&] {
            *length = total;
            // The links are copied in blocks of 16 bytes, so all of the last must be written.
            for (int city = cities.size; city * sizeof(LocalLink) % 16 != 0; ++city)
                links[city] = {};
        });
    }

    /// Returns false if the change does not fit those made since it was found. `moved` has room for
    /// the tour.
    template <class Team>
    GPUTSP_INLINE bool apply(const Change& change, const NewEdge* edges, Segments<Team>& segments,
                             Local* moved) const {
        if (!segments.cut(order.positions, edges, change.count) || !segments.splice(order, moved))
            return false;
        // A city may have two new edges, but only one on each side.
        for (const int side : {0, 1}) {
            share<Team>(change.count, [&](int i) {
                const auto [a, b] = edges[i].ends;
                const bool is_a = segments.is_next(order.positions, a.city, b.city) == (side == 0);
                links[is_a ? a.city : b.city].replace(is_a ? a.dropped : b.dropped,
                                                      is_a ? b.city : a.city);
            });
        }
        once<Team>([&] { *length -= change.gain; });
        return true;
    }

    /// Whether it is one tour with all fixed edges, and has its length. For assertions.
    template <class Cost>
    [[nodiscard]] GPUTSP_HD bool is_sound(const Cities<Cost>& cities) const {
        Weight total = 0;
        for (int city = 0; city < cities.size; ++city) {
            const int position = order.positions[city];
            const int next = order.cities[cities.after(position)];
            const int mate = cities.after(city);
            if (order.cities[position] != city ||
                links[city].other_than(next) != order.cities[cities.before(position)] ||
                !links[city].has(next) || (cities.is_fixed(city, mate) && !links[city].has(mate)))
                return false;
            total += cities.free_weight(city, next);
        }
        return total == *length;
    }
};

}  // namespace gputsp::detail
