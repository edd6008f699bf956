// The improving reversals within a route, between neighbours. A long route needs them, since ruin
// and recreate cannot turn a long stretch round.
//
// Source: Croes, "A method for solving traveling-salesman problems".
#pragma once

#include "routing/trial.hpp"

namespace gputsp::detail::routing {

/// Only a team's first member uses it. It keeps each node's position on its route.
template <class Model>
class TwoOpt {
public:
    GPUTSP_INLINE TwoOpt(Trial<Model>& trial, int* positions)
        : trial_(trial), positions_(positions) {}

    GPUTSP_HD void straighten(int route) {
        number(trial_.start(route), kNoNode, 0);
        if (!trial_.network().may_turn) return;
        // A reversal may move the stop in hand either way, so the pass is bounded by a count.
        int stop = trial_.next(trial_.start(route));
        for (int left = trial_.account(route).size(); left > 0 && trial_.is_stop(stop); --left) {
            const int next = trial_.next(stop);
            try_neighbors(stop);
            stop = next;
        }
    }

private:
    GPUTSP_INLINE void number(int first, int end, int position) {
        for (int at = first; at != end; at = trial_.next(at)) positions_[at] = position++;
    }

    GPUTSP_INLINE void try_neighbors(int stop) {
        const Amount longer_leg =
            greater(trial_.node(trial_.previous(stop)).leg.length, trial_.node(stop).leg.length);
        for (int rank = 0; rank < trial_.degree(); ++rank) {
            const int other = trial_.neighbor(stop, rank);
            if (other == stop) continue;
            if (trial_.length(stop, other) >= longer_leg) break;
            for (int back = 0; back < 2 && trial_.route_of(other) == trial_.route_of(stop);
                 ++back) {
                const int a = back == 1 ? trial_.previous(stop) : stop;
                const int b = back == 1 ? trial_.previous(other) : other;
                try_reversal(positions_[a] < positions_[b] ? Stretch{a, b} : Stretch{b, a});
            }
        }
    }

    GPUTSP_INLINE void try_reversal(Stretch stretch) {
        const Node before = trial_.node(stretch.before);
        const Node last = trial_.node(stretch.last);
        if (before.next == stretch.last ||
            trial_.length(stretch.before, stretch.last) + trial_.length(before.next, last.next) >=
                before.leg.length + last.leg.length)
            return;
        trial_.begin();
        trial_.reverse(stretch);
        if (trial_.final_growth() > 0) return trial_.undo();
        number(stretch.before, last.next, positions_[stretch.before]);
    }

    Trial<Model>& trial_;
    int* positions_;
};

}  // namespace gputsp::detail::routing
