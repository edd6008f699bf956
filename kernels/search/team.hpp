// A team is the set of threads that work on one small tour: one CPU thread, or the lanes of a
// warp. All members run the same control flow on the same values, and share out only the loops.
#pragma once

#include "base/portable.hpp"

namespace gputsp::detail {

struct SoloTeam {
    static constexpr int kSize = 1;

    [[nodiscard]] GPUTSP_INLINE static int rank() { return 0; }
    /// Orders the members' memory accesses before it against those after it.
    GPUTSP_INLINE static void sync() {}
    [[nodiscard]] GPUTSP_INLINE static bool any(bool condition) { return condition; }
    /// The rank of the member with the greatest value, and among equals the greatest tie-break.
    [[nodiscard]] GPUTSP_INLINE static int rank_of_greatest(Weight, int) { return 0; }
    template <class T>
    [[nodiscard]] GPUTSP_INLINE static T from(int, T value) {
        return value;
    }
};

/// Shares `body(i)` for i in [0, count) among the team.
template <class Team, class Body>
GPUTSP_INLINE void share(int count, const Body& body) {
    Team::sync();
    for (int i = Team::rank(); i < count; i += Team::kSize) body(i);
    Team::sync();
}

/// Has one member run `body`.
template <class Team, class Body>
GPUTSP_INLINE void once(const Body& body) {
    Team::sync();
    if (Team::rank() == 0) body();
    Team::sync();
}

}  // namespace gputsp::detail
