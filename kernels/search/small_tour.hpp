// A tour of a few thousand cities as an array. At this size a reversal in cache is faster than any
// linked structure. Each edge's weight is kept beside it, so pricing a move needs no distances for
// the edges that it removes, and an edge that must stay is simply one with a special weight.
//
// Invariant: order and position are inverse permutations, each weight is its edge's, and every
// fixed edge is in the tour.
// Source: the array of Fredman, Johnson, McGeoch and Ostheimer, "Data structures for traveling
// salesmen".
#pragma once

#include <cstring>

#include "base/invariants.hpp"
#include "search/batch.hpp"
#include "search/chain.hpp"
#include "search/team.hpp"

namespace gputsp::detail {

inline constexpr Local kNoLocal = 0xFFFF;

/// What the search reads of a city; 64 bytes in the plane.
template <class Cost>
struct alignas(16) Node {
    typename Cost::Site site;
    typename Cost::Value weights[kCandidates];  ///< Ascending.
    Local neighbors[kCandidates];
    std::uint8_t degree;  ///< The number of candidates.
    std::uint8_t flags;
    bool queued;  ///< The inverse of its don't-look bit.
};

/// One team's working memory for tours of up to `capacity` cities.
template <class Cost>
struct Scratch {
    static constexpr int kSpareArrays = 5;

    GPUTSP_INLINE static std::size_t padded(int capacity) { return (capacity + 31) / 32 * 32; }
    GPUTSP_INLINE static std::size_t tour_bytes(int capacity) {
        return padded(capacity) * (sizeof(typename Cost::Value) + 2 * sizeof(Local));
    }
    /// The part that every move touches, and which a device keeps in shared memory.
    GPUTSP_INLINE static std::size_t hot_bytes(int capacity) {
        return sizeof(Chain) + tour_bytes(capacity);
    }
    GPUTSP_INLINE static std::size_t other_bytes(int capacity) {
        return padded(capacity) * (sizeof(Node<Cost>) + kSpareArrays * sizeof(Local)) +
               tour_bytes(capacity);
    }

    GPUTSP_INLINE Scratch(std::byte* hot_memory, std::byte* other_memory, int size)
        : chain(reinterpret_cast<Chain*>(hot_memory)),
          tour(hot_memory + sizeof(Chain)),
          nodes(reinterpret_cast<Node<Cost>*>(other_memory)),
          saved(other_memory + padded(size) * sizeof(Node<Cost>)),
          spare(reinterpret_cast<Local*>(saved + tour_bytes(size))) {}

    Chain* chain;
    std::byte* tour;
    Node<Cost>* nodes;
    std::byte* saved;  ///< Room for a copy of the tour.
    Local* spare;      ///< `kSpareArrays` arrays of one item per city.
};

/// A view of a team's scratch memory, so copies of it are the same tour.
template <class Cost, class Team>
class SmallTour {
public:
    using Value = typename Cost::Value;

    GPUTSP_HD SmallTour(const Cost& cost, const Scratch<Cost>& scratch, int size)
        : cost_(cost),
          size_(size),
          nodes_(scratch.nodes),
          weights_(reinterpret_cast<Value*>(scratch.tour)),
          order_(reinterpret_cast<Local*>(weights_ + Scratch<Cost>::padded(size))),
          position_(order_ + Scratch<Cost>::padded(size)) {}

    [[nodiscard]] GPUTSP_INLINE int size() const { return size_; }
    [[nodiscard]] GPUTSP_INLINE Node<Cost>& node(int city) const { return nodes_[city]; }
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
        return cost_(nodes_[a].site, nodes_[b].site);
    }
    [[nodiscard]] GPUTSP_INLINE const Cost& cost() const { return cost_; }

    /// Cities are numbered in the order that the batch gave them, so fixed edges join neighbours.
    [[nodiscard]] GPUTSP_INLINE bool is_fixed(int a, int b) const {
        return (b == after(a) && (nodes_[a].flags & kFixedEdge) != 0) ||
               (a == after(b) && (nodes_[b].flags & kFixedEdge) != 0);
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

    // One block copy undoes any number of flips, and is cheaper than a few of them.
    GPUTSP_INLINE void save(std::byte* copy) const { copy_tour(copy, weights_); }
    GPUTSP_INLINE void restore(const std::byte* copy) { copy_tour(weights_, copy); }

private:
    /// Calls `swap` for `pairs` pairs of positions, from the ends inwards. The runs between two
    /// wraps around the array are plain loops, which compilers vectorise.
    template <class Swap>
    GPUTSP_INLINE void mirror(int low, int high, int pairs, const Swap& swap) {
        while (pairs > 0) {
            const int run = lesser(pairs, lesser(size_ - low, high + 1));
            share<Team>(run, [&](int i) { swap(low + i, high - i); });
            pairs -= run;
            low = low + run == size_ ? 0 : low + run;
            high = high < run ? size_ - 1 : high - run;
        }
    }

    GPUTSP_INLINE void copy_tour(void* target, const void* source) const {
        const std::size_t bytes = Scratch<Cost>::tour_bytes(size_);
        if constexpr (Team::kSize == 1) {
            memcpy(target, source, bytes);
        } else {
            share<Team>(static_cast<int>(bytes / 8), [&](int i) {
                static_cast<std::uint64_t*>(target)[i] =
                    static_cast<const std::uint64_t*>(source)[i];
            });
        }
    }

    Cost cost_;
    int size_;
    Node<Cost>* nodes_;
    Value* weights_;
    Local* order_;
    Local* position_;
};

}  // namespace gputsp::detail
