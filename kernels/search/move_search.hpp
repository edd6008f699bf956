// Lin-Kernighan: a variable-depth search, with a sequential 3-opt move as its step. All steps that
// keep the gain positive are priced. The first that closes to a shorter tour ends the move; failing
// that, the chain goes on from the one with the greatest gain. With one step and a filter, this is
// also 2-opt, Or-opt and 3-opt.
//
// Invariant: `find` leaves the tour as it was, and `apply` shortens it by exactly the gain found. A
// team of lanes shares out the choices of t3, t4 and t5, and arrives at the same move as one
// thread.
// Source: Lin and Kernighan, "An effective heuristic algorithm for the traveling-salesman problem".
#pragma once

#include "search/small_tour.hpp"

namespace gputsp::detail {

template <class Cost, class Team>
class MoveSearch {
public:
    GPUTSP_HD MoveSearch(const SmallTour<Cost, Team>& tour, Chain& chain, const SearchPlan& plan)
        : tour_(tour),
          chain_(chain),
          moves_(plan.moves),
          depth_limit_(plan.moves == Moves::lin_kernighan ? lesser(plan.depth, int{kMostSteps})
                                                          : 1) {}

    /// Looks for a move that removes the edge after `t1`, or the one before it. Returns its gain,
    /// or zero. The tour is left as it was.
    GPUTSP_HD Weight find(int t1, bool forward) {
        const int position = tour_.position(t1);
        const int first_edge = forward ? position : tour_.before(position);
        const Value first_weight = tour_.edge(first_edge);
        start_ = forward ? tour_.after(position) : first_edge;
        int t2 = tour_.city_at(start_);
        if (first_weight <= tour_.node(t2).weights[0]) return 0;
        t1_ = t1;
        t1_site_ = tour_.node(t1).site;
        forward_ = forward;

        // A removed edge looks fixed, so the edge added in its place is never removed again.
        once<Team>([&] { tour_.edge(first_edge) = Cost::kFixed; });
        Offer offer{first_weight};
        for (depth_ = 0;; ++depth_) {
            offer = best_step(t2, offer.gain);
            if (offer.closes || offer.gain == 0) break;
            const Step& step = chain_.steps[depth_];
            once<Team>([&] {
                chain_.maps[depth_] = MarkMap::of(step);
                chain_.removed[depth_][0] = tour_.edge(step.edge34);
                chain_.removed[depth_][1] = tour_.edge(step.edge56);
                tour_.edge(step.edge34) = tour_.edge(step.edge56) = Cost::kFixed;
            });
            t2 = step.t6;
        }
        share<Team>(depth_, [&](int i) {
            tour_.edge(chain_.steps[i].edge34) = static_cast<Value>(chain_.removed[i][0]);
            tour_.edge(chain_.steps[i].edge56) = static_cast<Value>(chain_.removed[i][1]);
        });
        once<Team>([&] { tour_.edge(first_edge) = first_weight; });
        return offer.gain;
    }

    /// Makes the move last found, and calls `touched` with the ends of the edges that it changes.
    template <class Visitor>
    GPUTSP_INLINE void apply([[maybe_unused]] Weight gain, const Visitor& touched) {
        [[maybe_unused]] Weight gained = 0;
        touched(t1_);
        for (int i = 0; i <= depth_; ++i) {
            const Step s = chain_.steps[i];
            const bool swaps = s.reconnection == Reconnection::y_x;
            const bool turns = s.reconnection == Reconnection::both_reversed;
            const int flips = swaps ? 3 : s.reconnection == Reconnection::two_opt ? 1 : 2;
            // Each flip leaves its first city at the far end, where the next flip may need it.
            int head = s.t2;
            for (int flip = 0; flip < flips; ++flip) {
                const bool is_inner = flip == flips - 1 && (swaps || turns);
                const int last = is_inner             ? (swaps ? s.t2 : s.t3)
                                 : flip == 1 || turns ? s.t6
                                 : swaps              ? s.t3
                                                      : s.t4;
                const int outside = is_inner ? (swaps ? s.t3 : s.t2) : t1_;
                const int first = is_inner ? s.t5 : head;
                if constexpr (kAsserts) gained += tour_.gain_of_flip(outside, first, last);
                tour_.flip(outside, first, last);
                head = last;
            }
            touched(s.t2);
            touched(s.t3);
            touched(s.t4);
            touched(s.t5);
            touched(s.t6);
        }
        assert(gained == gain);
    }

private:
    using Value = typename Cost::Value;

    struct Offer {
        Weight gain = 0;  ///< Of the closed tour if the step closes, else of the open path.
        bool closes = false;
        int turn = 0;  ///< When one thread would have come to it.
    };

    /// The first half of a step.
    struct Opening {
        int t2, t3, t4, place3, edge34;
        bool loops;  ///< t4 lies beyond t3, so the path's first piece has become a cycle.
        Weight gain;
    };

    [[nodiscard]] GPUTSP_INLINE int mark_of(int position) const {
        int place = forward_ ? position - start_ : start_ - position;
        place += place < 0 ? tour_.size() : 0;
        int mark = 2 * place + (forward_ ? 0 : 1);
        for (int i = 0; i < depth_; ++i) mark = chain_.maps[i](mark);
        return mark;
    }

    [[nodiscard]] GPUTSP_INLINE Weight closing_weight(int city) const {
        return tour_.cost()(tour_.node(city).site, t1_site_);
    }

    /// Prices the ways to finish a step at `t5`, with `gain` in hand. Only a record needs to know
    /// where t5 lies on the path, and records are rare, so both of its edges are priced first.
    GPUTSP_INLINE void finish_step(const Opening& opening, int t5, Weight gain, int turn,
                                   Offer& best, Step& step) const {
        const int position = tour_.position(t5);
        const int before = tour_.before(position);
        const int down = tour_.city_at(before);
        const int up = tour_.city_at(tour_.after(position));
        const Weight gain_down = gain + tour_.edge(before);
        const Weight gain_up = gain + tour_.edge(position);
        const Weight closed_down = gain_down - closing_weight(down);
        const Weight closed_up = gain_up - closing_weight(up);
        const bool is_dull =
            (greater(closed_down, closed_up) <= 0) & (greater(gain_down, gain_up) <= best.gain);
        if (is_dull | (down == opening.t4) | (up == opening.t4) | (gain <= 0) | best.closes) return;

        const int mark = mark_of(position);
        const int place = mark >> 1;
        const int place3 = opening.place3;
        const bool in_front = place < place3;
        if (opening.loops ? !in_front : (place == place3 || place == place3 - 2 || t5 == t1_))
            return;
        // A cycle can be opened on either side of t5; a path only on one.
        for (int back = 0; back <= (opening.loops ? 1 : 0) && !best.closes; ++back) {
            const bool goes_up = (in_front && back == 0) != ((mark & 1) != 0);
            const int t6 = goes_up ? up : down;
            const int edge = goes_up ? position : before;
            const Weight open = goes_up ? gain_up : gain_down;
            const Weight closed = goes_up ? closed_up : closed_down;
            if (closed <= 0 && (open <= best.gain || open <= tour_.node(t6).weights[0])) continue;
            if (tour_.edge(edge) == Cost::kFixed) continue;
            const Reconnection reconnection =
                opening.loops
                    ? (back == 0 ? Reconnection::y_x : Reconnection::both_reversed)
                    : (in_front ? Reconnection::y_x_reversed : Reconnection::y_reversed_x);
            const int x_size = in_front ? place + 1 - back : place3;
            const int both = in_front ? place3 + (opening.loops ? 1 : 0) : place;
            const Step found{reconnection, opening.t2,     opening.t3, opening.t4, t5,
                             t6,           opening.edge34, edge,       x_size,     both - x_size};
            if (moves_ == Moves::or_opt && !found.is_or_move(tour_.size())) continue;
            step = found;
            best = {closed > 0 ? closed : open, closed > 0, turn};
        }
    }

    /// Prices the steps that begin with `opening`.
    GPUTSP_INLINE void try_opening(const Opening& opening, int turn, Offer& best,
                                   Step& step) const {
        const int t4 = opening.t4;
        if (const Weight closed = opening.loops ? 0 : opening.gain - closing_weight(t4);
            closed > 0) {
            step = {Reconnection::two_opt, opening.t2,     opening.t3,     t4, t4, t4,
                    opening.edge34,        opening.edge34, opening.place3, 0};
            best = {closed, true, turn};
        }
        if (moves_ == Moves::two_opt) return;
        const Node<Cost>& node = tour_.node(t4);
        for (int j = Team::rank() % kCandidates; j < kCandidates;
             j += lesser(Team::kSize, kCandidates)) {
            const Weight gain = opening.gain - node.weights[j];
            if (kIsSolo && (gain <= 0 || best.closes)) break;
            finish_step(opening, node.neighbors[j], j < node.degree ? gain : 0, turn + 1 + j, best,
                        step);
        }
    }

    /// Leaves the chosen step in the chain, unless its gain is zero.
    GPUTSP_INLINE Offer best_step(int t2, Weight gain) const {
        const Node<Cost>& node = tour_.node(t2);
        const int position2 = tour_.position(t2);
        const int up = tour_.city_at(tour_.after(position2));
        const int down = tour_.city_at(tour_.before(position2));
        Offer best{depth_ + 1 < depth_limit_ ? 0 : kHugeWeight};
        Step step{};

        // The candidates that are worth an edge from t2, as bits.
        unsigned choices = 0;
        for (int i = 0; i < kCandidates; ++i) {
            const int t3 = node.neighbors[i];
            choices |= static_cast<unsigned>((gain > node.weights[i]) & (t3 != up) & (t3 != down) &
                                             (t3 != t1_) & (t3 != t2))
                       << i;
        }
        constexpr int kSideLanes = kIsSolo ? 1 : 2;
        constexpr int kChoiceLanes = kIsSolo ? 1 : Team::kSize / kCandidates / kSideLanes;
        while (choices != 0 && !Team::any(best.closes)) {
            int i = lowest_bit(choices);
            for (int lane = 0; lane < kChoiceLanes; ++lane, choices &= choices - 1) {
                // Lanes for which no choice is left repeat the first, which cannot change the
                // result.
                if (choices != 0 && lane == Team::rank() / (kCandidates * kSideLanes))
                    i = lowest_bit(choices);
            }
            const int t3 = node.neighbors[i];
            const int position = tour_.position(t3);
            const int mark = mark_of(position);
            if (mark >> 1 == 1) continue;
            for (int side = Team::rank() / kCandidates % kSideLanes; side < 2 && !best.closes;
                 side += kSideLanes) {
                const bool goes_up = (side == 1) != ((mark & 1) != 0);
                const int position4 = goes_up ? tour_.after(position) : tour_.before(position);
                const int edge = goes_up ? position : position4;
                if (tour_.edge(edge) == Cost::kFixed) continue;
                const Opening opening{t2,
                                      t3,
                                      tour_.city_at(position4),
                                      mark >> 1,
                                      edge,
                                      side == 1,
                                      gain - node.weights[i] + tour_.edge(edge)};
                try_opening(opening, (2 * i + side) * (kCandidates + 1), best, step);
            }
        }
        if (best.gain == kHugeWeight) best.gain = 0;

        constexpr int kTurns = 256;
        const int winner =
            Team::rank_of_greatest(best.closes ? kHugeWeight : best.gain, kTurns - best.turn);
        if (Team::rank() == winner) chain_.steps[depth_] = step;
        Team::sync();
        return {Team::from(winner, best.gain), Team::any(best.closes)};
    }

    static constexpr bool kIsSolo = Team::kSize == 1;

    SmallTour<Cost, Team> tour_;
    Chain& chain_;
    Moves moves_;
    int depth_limit_;
    int t1_ = 0;
    typename Cost::Site t1_site_{};
    int start_ = 0;  ///< The position of the first t2.
    bool forward_ = true;
    int depth_ = 0;  ///< The number of steps before the one being chosen.
};

}  // namespace gputsp::detail
