// A change to a tour, as the edges that it adds. Each end of one also names the edge that it drops.
#pragma once

#include "base/portable.hpp"
#include "search/plan.hpp"

namespace gputsp::detail {

/// A city's two neighbours.
struct alignas(4) LocalLink {
    Local to[2];

    /// The lower comes first, so that equal links have equal bits.
    [[nodiscard]] GPUTSP_INLINE static LocalLink of(int a, int b) {
        return {{static_cast<Local>(lesser(a, b)), static_cast<Local>(greater(a, b))}};
    }
    [[nodiscard]] GPUTSP_INLINE bool has(int city) const {
        return (to[0] == city) | (to[1] == city);
    }
    [[nodiscard]] GPUTSP_INLINE int at(int side) const { return side == 0 ? to[0] : to[1]; }
    [[nodiscard]] GPUTSP_INLINE int other_than(int city) const { return to[0] ^ to[1] ^ city; }
    GPUTSP_INLINE void replace(int old_city, int new_city) {
        *this = of(other_than(old_city), new_city);
    }
};

struct alignas(4) EdgeEnd {
    Local city;
    Local dropped;  ///< The neighbour that the city gives up.

    /// Of the edge to `gained`, for a city whose links have changed from `before` to `after`.
    [[nodiscard]] GPUTSP_INLINE static EdgeEnd of(int city, int gained, LocalLink before,
                                                  LocalLink after) {
        const int other = after.other_than(gained);
        const int dropped =
            before.has(other) ? before.other_than(other) : before.at(gained < other ? 0 : 1);
        return {static_cast<Local>(city), static_cast<Local>(dropped)};
    }
};

struct alignas(8) NewEdge {
    EdgeEnd ends[2];
};

}  // namespace gputsp::detail
