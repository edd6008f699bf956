// The edges that a change drops cut a tour into segments, and its new edges link their ends. That
// tells whether the change leaves one tour, in time that depends on the change alone.
//
// Invariant: the ends stand in the tour's order, and segment i runs from end 2 i + 1 to the next.
// Source: Helsgaun, "General k-opt submoves for the Lin-Kernighan TSP heuristic".
#pragma once

#include <cassert>

#include "base/team.hpp"
#include "search/new_edges.hpp"

namespace gputsp::detail {

/// A tour as an array and its inverse.
struct Order {
    Local* cities;
    Local* positions;
};

/// Whether a block splices such tours sooner than a warp. A splice moves a good part of the tour.
[[nodiscard]] inline bool are_long_to_splice(int tours, int cities) {
    return cities >= 3000 && are_few_and_large(tours, cities);
}

template <class Team>
class Segments {
public:
    static constexpr int kIndexBits = 15;
    static constexpr int kMostEdges = 1 << (kIndexBits - 1);

    GPUTSP_INLINE Segments(Arena& memory, int size, int most_edges)
        : size_(size),
          keys_(memory.take<std::uint32_t>(2 * most_edges)),
          ranks_(memory.take<Local>(2 * most_edges)),
          ends_(memory.take<End>(2 * most_edges)) {}

    /// Returns false if an edge to drop is not in the tour.
    GPUTSP_INLINE bool cut(const Local* positions, const NewEdge* edges, int count) {
        assert(count > 0 && count <= kMostEdges);
        count_ = count;
        bool is_gone = false;
        share<Team>(2 * count, [&](int i) {
            const EdgeEnd end = edges[i >> 1].ends[i & 1];
            const int own = positions[end.city];
            const int other = positions[end.dropped];
            const bool is_before = other == wrapped(own + 1);
            is_gone |= !is_before && other != wrapped(own - 1);
            keys_[i] =
                static_cast<std::uint32_t>(is_before ? 2 * own : 2 * other + 1) << kIndexBits | i;
        });
        if (Team::any(is_gone)) return false;
        sort<Team>(keys_, 2 * count);
        constexpr std::uint32_t kIndex = (1U << kIndexBits) - 1;
        share<Team>(2 * count, [&](int i) { ranks_[keys_[i] & kIndex] = static_cast<Local>(i); });
        share<Team>(2 * count, [&](int i) {
            ends_[i] = {
                static_cast<Local>(wrapped(static_cast<int>((keys_[i] >> kIndexBits) + 1) >> 1)),
                ranks_[(keys_[i] & kIndex) ^ 1]};
        });
        return true;
    }

    [[nodiscard]] GPUTSP_INLINE int count() const { return count_; }
    [[nodiscard]] GPUTSP_INLINE int length_of(int segment) const {
        return wrapped(ends_[last_end_of(segment)].position - ends_[2 * segment + 1].position) + 1;
    }

    [[nodiscard]] GPUTSP_INLINE bool is_next(const Local* positions, int city, int other) const {
        return positions[other] == wrapped(positions[city] + 1);
    }

    /// The segment that has this position.
    [[nodiscard]] GPUTSP_INLINE int segment_at(int position) const {
        int low = -1;  // The last segment whose cut lies before it.
        for (int high = count_; high - low > 1;) {
            const int middle = (low + high) >> 1;
            (ends_[2 * middle].position < position ? low : high) = middle;
        }
        return low < 0 ? count_ - 1 : low;
    }

    /// Calls `visit(segment, is_forward)` for the segments that follow `start` on its cycle.
    template <class Visitor>
    GPUTSP_INLINE void walk_from(int start, const Visitor& visit) const {
        for (int entry = ends_[last_end_of(start)].across; entry != 2 * start + 1;) {
            const int segment = entry == 0 ? count_ - 1 : (entry - 1) >> 1;
            visit(segment, (entry & 1) == 1);
            entry = ends_[(entry & 1) == 1 ? last_end_of(segment) : 2 * segment + 1].across;
        }
    }

    /// Writes a segment's cities, and returns how many they are.
    GPUTSP_INLINE int copy(const Local* cities, int segment, bool is_forward, Local* out) const {
        const int first = ends_[2 * segment + 1].position;
        const int length = length_of(segment);
        in_runs(first, length, [&](int i, int position) {
            out[is_forward ? i : length - 1 - i] = cities[position];
        });
        return length;
    }

    /// Makes the change, unless the tour would fall apart. The longest segment stays where it is.
    /// `moved` has room for the tour.
    GPUTSP_INLINE bool splice(Order order, Local* moved) const {
        const auto key_of = [&](int i) { return length_of(i) * kMostEdges + (kMostEdges - 1 - i); };
        const int longest = ~greatest_of<Team>(count_, key_of) & (kMostEdges - 1);
        int written = 0;
        walk_from(longest, [&](int segment, bool is_forward) {
            written += copy(order.cities, segment, is_forward, moved + written);
        });
        if (written + length_of(longest) != size_) return false;
        in_runs(ends_[last_end_of(longest)].position + 1, written, [&](int i, int position) {
            order.positions[order.cities[position] = moved[i]] = static_cast<Local>(position);
        });
        return true;
    }

private:
    struct alignas(4) End {
        Local position;
        Local across;  ///< The end that its new edge leads to.
    };

    [[nodiscard]] GPUTSP_INLINE int wrapped(int position) const {
        return position + (position < 0 ? size_ : position >= size_ ? -size_ : 0);
    }
    [[nodiscard]] GPUTSP_INLINE int last_end_of(int segment) const {
        return segment + 1 == count_ ? 0 : 2 * segment + 2;
    }

    /// Shares `body(i, first + i)` around the tour. One thread takes two plain loops, which
    /// compilers vectorise.
    template <class Body>
    GPUTSP_INLINE void in_runs(int first, int length, const Body& body) const {
        if constexpr (Team::kSize > 1) {
            share<Team>(length,
                        [&](int i) { body(i, first + i - (first + i >= size_ ? size_ : 0)); });
        } else {
            const int run = lesser(length, size_ - first);
            for (int i = 0; i < run; ++i) body(i, first + i);
            for (int i = run; i < length; ++i) body(i, i - run);
        }
    }

    int size_;
    int count_ = 0;
    /// For each end of the change: twice its edge's position, plus one after the edge; and its
    /// index.
    std::uint32_t* keys_;
    Local* ranks_;
    End* ends_;
};

}  // namespace gputsp::detail
