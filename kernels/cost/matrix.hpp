// Distances that are given one by one: as a triangle, as a square, or as lists of links.
#pragma once

#include <cassert>
#include <cmath>

#include "base/portable.hpp"

namespace gputsp::detail {

/// Where a lower triangle without the diagonal keeps a != b.
GPUTSP_INLINE std::int64_t triangle_index(City a, City b) {
    const std::int64_t row = greater(a, b);
    return row * (row - 1) / 2 + lesser(a, b);
}

/// A view of them. No form has a diagonal.
struct MatrixView {
    const void* entries = nullptr;
    /// For lists: where each row's entries begin, and their columns in order. A link is in the rows
    /// of both of its stops, even if one way is missing.
    const int* offsets = nullptr;
    const City* columns = nullptr;
    std::int64_t count = 0;  ///< Of the entries.
    int size = 0;
    /// An entry's bytes: 2 or 4 for a whole number, whose largest is a missing link; 8 for a
    /// double.
    int width = 0;
    bool is_directed = false;
    bool has_missing = false;
    bool is_even = false;  ///< Whether all links are equally long.
    double shortest = HUGE_VAL;
    double longest = 0;
    /// What a missing link counts for. A search's view has a number, which is then the longest.
    double missing = HUGE_VAL;
    /// Null, or for each stop what a search takes off the links into it, and then out of it. That
    /// changes all tours alike; see exact/assignment.cpp.
    const double* duals = nullptr;
    double most_duals[2] = {};  ///< Of each kind. A free end adds them back.
    double widest_dual = 0;     ///< Either way.

    [[nodiscard]] GPUTSP_INLINE bool is_listed() const { return offsets != nullptr; }
    /// The most that a search adds to the weight of a missing link.
    [[nodiscard]] GPUTSP_INLINE double most_pull() const { return has_missing ? missing / 2 : 0; }

    /// A missing link counts for so many of the longest, so that routes rank by their missing links
    /// first. Salesmen have up to two edges for each stop.
    [[nodiscard]] double gap_factor() const { return 2.0 * size; }
    [[nodiscard]] std::size_t bytes() const { return count * width; }

    /// In a triangle or a square.
    [[nodiscard]] GPUTSP_INLINE std::int64_t index_of(City from, City to) const {
        assert(!is_listed());
        return is_directed ? std::int64_t{from} * (size - 1) + to - (to > from ? 1 : 0)
                           : triangle_index(from, to);
    }

    [[nodiscard]] GPUTSP_INLINE double entry(std::int64_t index) const {
        assert(index >= 0 && index < count);
        if (width == 8) return lesser(static_cast<const double*>(entries)[index], missing);
        const std::uint32_t whole = width == 2 ? static_cast<const std::uint16_t*>(entries)[index]
                                               : static_cast<const std::uint32_t*>(entries)[index];
        return whole == (width == 2 ? UINT16_MAX : UINT32_MAX) ? missing : whole;
    }

    [[nodiscard]] GPUTSP_INLINE double between(City from, City to) const {
        if (from == to) return 0;
        if (!is_listed()) return entry(index_of(from, to));
        int low = offsets[from];
        for (int high = offsets[from + 1]; low < high;) {
            const int middle = low + (high - low) / 2;
            if (columns[middle] == to) return entry(middle);
            columns[middle] < to ? low = middle + 1 : high = middle;
        }
        return missing;
    }

    /// Has a CPU load an entry of a triangle or a square ahead of its use.
    GPUTSP_INLINE void fetch([[maybe_unused]] City from, [[maybe_unused]] City to) const {
#ifndef __CUDA_ARCH__
        if (!is_listed())
            __builtin_prefetch(static_cast<const char*>(entries) + index_of(from, to) * width);
#endif
    }

    /// Calls `visit(to, length)` for each link from a stop of a directed matrix.
    template <class Visitor>
    void for_each_link(City from, const Visitor& visit) const {
        std::int64_t index = is_listed() ? offsets[from] : std::int64_t{from} * (size - 1);
        for_each_partner(from, [&](City to) {
            if (const double length = entry(index++); length < missing) visit(to, length);
        });
    }

    /// Calls `visit(other)` for each stop that may have a link with this one, either way.
    template <class Visitor>
    GPUTSP_INLINE void for_each_partner(City stop, const Visitor& visit) const {
        const int end = is_listed() ? offsets[stop + 1] : size;
        for (int i = is_listed() ? offsets[stop] : 0; i < end; ++i) {
            if (const City other = is_listed() ? columns[i] : i; other != stop) visit(other);
        }
    }
};

}  // namespace gputsp::detail
