// A tour of a few thousand cities as an array. At this size a reversal in cache is faster than any
// linked structure. Each edge's weight is kept beside it, so pricing a move needs no distances for
// the edges that it removes, and an edge that must stay is simply one with a special weight.
//
// Invariant: order and position are inverse permutations, each weight is its edge's, and every
// fixed edge is in the tour.
// Source: the array of Fredman, Johnson, McGeoch and Ostheimer, "Data structures for traveling
// salesmen".
#pragma once

#include <utility>

#include "base/invariants.hpp"
#include "base/team.hpp"
#include "search/batch.hpp"
#include "search/chain.hpp"

namespace gputsp::detail {

inline constexpr Local kNoLocal = 0xFFFF;

/// What prices a city's edges in a search.
template <class Cost>
struct End {
    typename Cost::Site site;
    typename Cost::Value potential;
};

/// `A` and `B` are ends or nodes.
template <class Cost, class A, class B>
GPUTSP_INLINE typename Cost::Value weight_between(const Cost& cost, const A& a, const B& b) {
    return (cost(a.site, b.site) << cost.room.spare_bits) + a.potential + b.potential;
}

/// What the search reads of a city; 64 bytes in the plane.
template <class Cost>
struct alignas(16) Node {
    typename Cost::Site site;
    typename Cost::Value weights[kCandidates];  ///< Ascending.
    typename Cost::Value potential;             ///< Part of each weight; 0 without an ascent.
    Local neighbors[kCandidates];
    std::uint8_t degree;  ///< The number of candidates.
    std::uint8_t flags;
};

/// Cities are numbered in the order that the batch gave them, so fixed edges join neighbours.
template <class Cost>
GPUTSP_INLINE bool is_fixed_edge(const Node<Cost>* nodes, int size, int a, int b) {
    const int apart = greater(a, b) - lesser(a, b);
    return (apart == 1 || apart == size - 1) &&
           (nodes[apart == 1 ? lesser(a, b) : size - 1].flags & kFixedEdge) != 0;
}

struct TourArrays {
    std::byte* weights;
    std::byte* order;  ///< The positions follow it.
};

/// One team's working memory for a tour. The nodes are only read, so teams may share them.
template <class Cost>
struct Scratch {
    static constexpr int kSpareArrays = 5;

    GPUTSP_INLINE static int padded(int size) { return (size + 31) / 32 * 32; }
    /// Of the order and the positions.
    GPUTSP_INLINE static int order_bytes(int size) {
        return padded(size) * static_cast<int>(2 * sizeof(Local));
    }
    GPUTSP_INLINE static int weight_bytes(int size) {
        return padded(size) * static_cast<int>(sizeof(typename Cost::Value));
    }
    /// Only the order is hot. A step reads a weight while it waits for a node anyway.
    GPUTSP_INLINE static TeamBytes bytes(int size) {
        return {sizeof(Chain), static_cast<std::size_t>(order_bytes(size)),
                2 * weight_bytes(size) + order_bytes(size) +
                    padded(size) * kSpareArrays * sizeof(Local)};
    }

    GPUTSP_INLINE Scratch(TeamMemory memory, const Node<Cost>* tour_nodes, int size)
        : chain(reinterpret_cast<Chain*>(memory.small)),
          nodes(tour_nodes),
          tour{memory.other, memory.hot},
          saved{memory.other + weight_bytes(size), memory.other + 2 * weight_bytes(size)},
          spare(reinterpret_cast<Local*>(saved.order + order_bytes(size))) {}

    Chain* chain;
    const Node<Cost>* nodes;
    TourArrays tour;
    TourArrays saved;  ///< Room for a copy of the tour.
    Local* spare;      ///< `kSpareArrays` arrays of one item per city.
};

/// A view of a team's scratch memory, so copies of it are the same tour.
template <class Cost, class Team>
class SmallTour {
public:
    using Value = typename Cost::Value;

    GPUTSP_HD SmallTour(const Cost& cost, const Scratch<Cost>& scratch, int size)
        : SmallTour(cost, scratch.nodes, scratch.tour, size) {}
    GPUTSP_HD SmallTour(const Cost& cost, const Node<Cost>* nodes, TourArrays arrays, int size)
        : cost_(cost),
          size_(size),
          nodes_(nodes),
          weights_(reinterpret_cast<Value*>(arrays.weights)),
          order_(reinterpret_cast<Local*>(arrays.order)),
          position_(order_ + Scratch<Cost>::padded(size)) {}

    [[nodiscard]] GPUTSP_INLINE int size() const { return size_; }
    [[nodiscard]] GPUTSP_INLINE const Node<Cost>& node(int city) const { return nodes_[city]; }
    [[nodiscard]] GPUTSP_INLINE int city_at(int position) const { return order_[position]; }
    [[nodiscard]] GPUTSP_INLINE int position(int city) const { return position_[city]; }
    [[nodiscard]] GPUTSP_INLINE int after(int position) const {
        return position + 1 == size_ ? 0 : position + 1;
    }
    [[nodiscard]] GPUTSP_INLINE int before(int position) const {
        return (position == 0 ? size_ : position) - 1;
    }
    [[nodiscard]] GPUTSP_INLINE int next(int city) const { return order_[after(position_[city])]; }
    [[nodiscard]] GPUTSP_INLINE int previous(int city) const {
        return order_[before(position_[city])];
    }

    /// The weight of the edge from `position` to the one after it, or `Cost::kFixed`.
    [[nodiscard]] GPUTSP_INLINE Value& edge(int position) const { return weights_[position]; }

    [[nodiscard]] GPUTSP_INLINE Value weight(int a, int b) const {
        return weight_between(cost_, nodes_[a], nodes_[b]);
    }
    [[nodiscard]] GPUTSP_INLINE Value without_potentials(int a, int b, Value weight) const {
        return weight - nodes_[a].potential - nodes_[b].potential;
    }
    /// The part of an edge's weight that is its length.
    [[nodiscard]] GPUTSP_INLINE Value length_in(int a, int b, Value weight) const {
        return without_potentials(a, b, weight) -
               (cost_.penalty_of(nodes_[a].site, nodes_[b].site) << cost_.room.spare_bits);
    }
    [[nodiscard]] GPUTSP_INLINE const Cost& cost() const { return cost_; }

    [[nodiscard]] GPUTSP_INLINE bool is_fixed(int a, int b) const {
        return is_fixed_edge(nodes_, size_, a, b);
    }

    /// Makes `city_at(i)` the tour's i-th city.
    template <class Order>
    GPUTSP_INLINE void assign(const Order& city_at) {
        share<Team>(size_, [&](int position) {
            const int city = city_at(position);
            const int following = city_at(after(position));
            order_[position] = static_cast<Local>(city);
            position_[city] = static_cast<Local>(position);
            weights_[position] = is_fixed(city, following) ? Cost::kFixed : weight(city, following);
        });
    }

    /// A device must not copy memory that nothing has written.
    GPUTSP_INLINE void clear_padding() {
        share<Team>(Scratch<Cost>::padded(size_) - size_, [&](int i) {
            weights_[size_ + i] = 0;
            order_[size_ + i] = position_[size_ + i] = 0;
        });
    }

    /// The weight of the edges that may change. Linear, so for assertions.
    [[nodiscard]] GPUTSP_HD Weight length() const {
        Weight total = 0;
        for (int i = 0; i < size_; ++i) total += weights_[i] == Cost::kFixed ? 0 : weights_[i];
        return total;
    }

    /// The invariant. Linear, so for assertions.
    [[nodiscard]] GPUTSP_HD bool is_sound() const {
        for (int city = 0; city < size_; ++city) {
            if (city_at(position(city)) != city) return false;
            const int following = next(city);
            const Value due = is_fixed(city, following) ? Cost::kFixed : weight(city, following);
            const bool has_own = following == after(city) || previous(city) == after(city);
            if (edge(position(city)) != due || (is_fixed(city, after(city)) && !has_own))
                return false;
        }
        return true;
    }

    /// What `flip` would gain, from the costs alone. It must remove no fixed edge.
    [[nodiscard]] GPUTSP_HD Weight gain_of_flip(int outside, int first, int last) const {
        const int beyond = previous(first) == outside ? next(last) : previous(last);
        if (first == last || beyond == outside) return 0;
        assert(!is_fixed(outside, first) && !is_fixed(last, beyond));
        return Weight{weight(outside, first)} + weight(last, beyond) - weight(outside, last) -
               weight(first, beyond);
    }

    /// Reverses the path from `first` to `last`, where `outside` is the city next to `first` that
    /// is not on it.
    GPUTSP_HD void flip(int outside, int first, int last) {
        assert(first == last || next(first) == outside || previous(first) == outside);
        int from = position_[first];
        int to = position_[last];
        if (order_[before(from)] != outside) exchange(from, to);
        int length = to - from + 1 + (to < from ? size_ : 0);
        if (2 * length > size_) {  // The rest of the tour is shorter, and gives the same cycle.
            const int rest = after(to);
            to = before(from);
            from = rest;
            length = size_ - length;
        }
        if (length < 2) return;
        mirror(from, to, length / 2, [&](int low, int high) {
            const Local a = order_[low];
            const Local b = order_[high];
            order_[low] = b;
            order_[high] = a;
            position_[a] = static_cast<Local>(high);
            position_[b] = static_cast<Local>(low);
        });
        mirror(from, before(to), (length - 1) / 2,
               [&](int low, int high) { exchange(weights_[low], weights_[high]); });
        const Value entry = weight(order_[before(from)], order_[from]);
        const Value exit = weight(order_[to], order_[after(to)]);
        once<Team>([&] {
            weights_[before(from)] = entry;
            weights_[to] = exit;
        });
    }

    /// The tour that `save` left in `copy`.
    [[nodiscard]] GPUTSP_INLINE SmallTour saved_in(TourArrays copy) const {
        return {cost_, nodes_, copy, size_};
    }

    // One block copy undoes any number of flips, and is cheaper than a few of them.
    GPUTSP_INLINE void save(TourArrays copy) const {
        save_order(copy);
        copy_blocks<Team>(copy.weights, weights_, Scratch<Cost>::weight_bytes(size_));
    }
    GPUTSP_INLINE void restore(TourArrays copy) {
        copy_blocks<Team>(order_, copy.order, Scratch<Cost>::order_bytes(size_));
        copy_blocks<Team>(weights_, copy.weights, Scratch<Cost>::weight_bytes(size_));
    }
    /// Such a copy tells each city's neighbours, and cannot be restored.
    GPUTSP_INLINE void save_order(TourArrays copy) const {
        copy_blocks<Team>(copy.order, order_, Scratch<Cost>::order_bytes(size_));
    }

private:
    /// Calls `swap` for `pairs` pairs of positions, from the ends inwards.
    template <class Swap>
    GPUTSP_INLINE void mirror(int low, int high, int pairs, const Swap& swap) {
        if constexpr (Team::kSize > 1) {
            share<Team>(std::exchange(pairs, 0), [&](int i) {
                swap(low + i - (low + i >= size_ ? size_ : 0), high - i + (high < i ? size_ : 0));
            });
        }
        // The runs between two wraps around the array are plain loops, which compilers vectorise.
        while (pairs > 0) {
            const int run = lesser(pairs, lesser(size_ - low, high + 1));
            for (int i = 0; i < run; ++i) swap(low + i, high - i);
            pairs -= run;
            low = low + run == size_ ? 0 : low + run;
            high = high < run ? size_ - 1 : high - run;
        }
    }

    HeldCost<Cost> cost_;
    int size_;
    const Node<Cost>* nodes_;
    Value* weights_;
    Local* order_;
    Local* position_;
};

}  // namespace gputsp::detail
