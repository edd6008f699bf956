// The pending steps of a move. Removing the edge (t1, t2) leaves a path from t2 to t1. A step adds
// (t2, t3) and (t4, t5) and removes (t3, t4) and (t5, t6), which leaves a path from t6 to t1.
//
// The tour is not flipped while the search looks. Instead, each step is a map of three linear
// pieces from places on the path before it to places on the path after it.
//
// Invariant: the maps, applied in turn, give the place that a city would have if the steps were
// made.
// Source: this library's own; move_search.hpp has the search that it serves.
#pragma once

#include "base/portable.hpp"
#include "search/plan.hpp"

namespace gputsp::detail {

/// How a step rearranges the path's first two pieces, X and Y. A prime marks a reversed piece.
enum class Reconnection : int {
    two_opt,       ///< X' Y; it has no t5 and t6, and always ends the move.
    y_x_reversed,  ///< Y X'
    y_reversed_x,  ///< Y' X
    y_x,           ///< Y X
    both_reversed  ///< X' Y'
};

struct alignas(16) Step {
    Reconnection reconnection;
    int t2, t3, t4, t5, t6;
    int edge34, edge56;  ///< Positions of the removed edges.
    int x_size, y_size;

    /// Whether it moves a segment of up to three cities, turned or not, and nothing else.
    [[nodiscard]] GPUTSP_INLINE bool is_or_move(int cities) const {
        constexpr int kLongest = 3;
        const bool any = reconnection == Reconnection::y_x;
        return (x_size <= kLongest && (any || reconnection == Reconnection::y_x_reversed)) ||
               (y_size <= kLongest && (any || reconnection == Reconnection::y_reversed_x)) ||
               (cities - x_size - y_size <= kLongest &&
                (any || reconnection == Reconnection::both_reversed));
    }
};

/// A mark is twice a place on the path, plus one where the path runs against the array. A reversal
/// then is a single subtraction.
struct alignas(16) MarkMap {
    struct alignas(8) Piece {
        int negate;  ///< All bits set for a reversed piece.
        int shift;

        GPUTSP_INLINE int operator()(int mark) const { return (mark ^ negate) + shift; }
    };

    int x_end, y_end;  ///< The first marks after X and after Y.
    Piece pieces[3];

    [[nodiscard]] GPUTSP_INLINE static MarkMap of(const Step& step) {
        const int x = 2 * step.x_size;
        const int y = 2 * step.y_size;
        const bool stay = step.reconnection == Reconnection::both_reversed;
        const bool x_turns = stay || step.reconnection == Reconnection::y_x_reversed;
        const bool y_turns = stay || step.reconnection == Reconnection::y_reversed_x;
        return {x,
                x + y,
                {{x_turns ? -1 : 0, (stay ? 0 : y) + (x_turns ? x : 0)},
                 {y_turns ? -1 : 0, (stay ? x : 0) + (y_turns ? x + y : -x)},
                 {0, 0}}};
    }

    GPUTSP_INLINE int operator()(int mark) const {
#ifdef __CUDA_ARCH__
        return pieces[(mark >= x_end ? 1 : 0) + (mark >= y_end ? 1 : 0)](mark);
#else  // More instructions, but no load waits for the map before.
        const int in_y = pieces[1](mark);
        return mark + ((in_y - mark) & (mark - y_end) >> 31) +
               ((pieces[0](mark) - in_y) & (mark - x_end) >> 31);
#endif
    }
};

/// A team's memory for one move.
struct alignas(64) Chain {
    Step steps[kMostSteps];
    MarkMap maps[kMostSteps];
    Weight removed[kMostSteps][2];  ///< The weights of each step's removed edges.
};

}  // namespace gputsp::detail
