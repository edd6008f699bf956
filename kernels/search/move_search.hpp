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
    /// An open path never has more in hand than its closing edge weighs, or it would have closed.
    /// So all sums of a step fit the policy's own type.
    using Value = typename Cost::Value;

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
        const Value margin = margin_at(t2);
        t1_end_ = {tour_.node(t1).site, tour_.node(t1).potential - margin};
        forward_ = forward;

        // A removed edge looks fixed, so the edge added in its place is never removed again.
        once<Team>([&] { tour_.edge(first_edge) = Cost::kFixed; });
        Offer offer{first_weight - margin};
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

    /// Makes the move last found.
    GPUTSP_INLINE void apply([[maybe_unused]] Weight gain) {
        [[maybe_unused]] Weight gained = 0;
        ticks_ += 2 * (depth_ + 1);
        for (int i = 0; i <= depth_; ++i) {
            const Step s = chain_.steps[i];
            const bool swaps = s.reconnection == Reconnection::y_x;
            const bool turns = s.reconnection == Reconnection::both_reversed;
            const int flips = swaps ? 3 : s.reconnection == Reconnection::two_opt ? 1 : 2;
            // Each flip leaves its first city at the far end, where the next flip may need it.
            int head = s.t2;
            GPUTSP_ROLLED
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
        }
        assert(gained == gain);
    }

    /// The ends of the edges that the move changes. Some may be the same city.
    [[nodiscard]] GPUTSP_INLINE int end_count() const { return 6 + 4 * depth_; }
    [[nodiscard]] GPUTSP_INLINE int end(int i) const {
        if (i < 2) return i == 0 ? t1_ : chain_.steps[0].t2;
        const Step& step = chain_.steps[(i - 2) >> 2];
        return (i & 2) != 0 ? ((i & 1) == 0 ? step.t3 : step.t4)
                            : ((i & 1) == 0 ? step.t5 : step.t6);
    }

    /// The work done so far, in a unit that takes about the same time whatever it is spent on.
    [[nodiscard]] GPUTSP_INLINE int ticks() const { return static_cast<int>(ticks_); }

private:
    struct Offer {
        Value gain = 0;  ///< Of the closed tour if the step closes, else of the open path.
        bool closes = false;
    };

    /// The first half of a step.
    struct Opening {
        int t2, t3, t4, place3, edge34;
        bool loops;    ///< t4 lies beyond t3, so the path's first piece has become a cycle.
        Value gain;    ///< Of the open path; 0 for a lane that has no opening.
        Value closed;  ///< Of the tour, if the step ends here as a 2-opt move.
    };

    /// The gain that an open path must keep. A lattice has endless steps that gain exactly nothing,
    /// and the noise in the potentials would let half of them through.
    [[nodiscard]] GPUTSP_INLINE Value margin_at(int city) const {
        const Node<Cost>& node = tour_.node(city);
        if (node.potential == 0) return 0;
        return lesser(tour_.length_in(city, node.neighbors[0], node.weights[0]) / 10,
                      (node.weights[node.degree - 1] - node.weights[0]) / 4);
    }

    [[nodiscard]] GPUTSP_INLINE int mark_of(int position) const {
        int place = forward_ ? position - start_ : start_ - position;
        place += place < 0 ? tour_.size() : 0;
        int mark = 2 * place + (forward_ ? 0 : 1);
        GPUTSP_ROLLED
        for (int i = 0; i < depth_; ++i) mark = chain_.maps[i](mark);
        return mark;
    }

    [[nodiscard]] GPUTSP_INLINE Value closing_weight(int city) const {
        return weight_between(tour_.cost(), tour_.node(city), t1_end_);
    }

    /// One way to finish a step: by removing the edge at `edge`, which leads from t5 to t6.
    struct Ending {
        int t6, edge;
        Value open, closed;
    };

    [[nodiscard]] GPUTSP_INLINE Ending ending_at(int position6, int edge, Value gain) const {
        const int t6 = tour_.city_at(position6);
        const Value open = gain + tour_.edge(edge);
        // An entry of a matrix is a cache miss, and few closing edges are lighter than all
        // candidates.
        if (!tour_.cost().is_geometric() && open <= tour_.node(t1_).weights[0])
            return {t6, edge, open, 0};
        return {t6, edge, open, open - closing_weight(t6)};
    }

    /// What an ending offers. An open path is worth nothing unless some step can follow it.
    [[nodiscard]] GPUTSP_INLINE Value worth_of(const Ending& ending) const {
        const bool goes_on = ending.open > tour_.node(ending.t6).weights[0];
        const Value worth = ending.closed > 0 ? ending.closed : goes_on ? ending.open : 0;
        return tour_.edge(ending.edge) == Cost::kFixed ? 0 : worth;
    }

    [[nodiscard]] GPUTSP_INLINE static Step two_opt_of(const Opening& opening) {
        const int t4 = opening.t4;
        return {Reconnection::two_opt, opening.t2, opening.t3, t4, t4, t4, 0, 0, 0, 0};
    }

    /// `second` is the other way to open a cycle.
    [[nodiscard]] GPUTSP_INLINE static Step step_of(const Opening& opening, int t5, int place5,
                                                    int t6, int edge, bool second) {
        const bool in_front = place5 < opening.place3;
        const Reconnection reconnection =
            opening.loops ? (second ? Reconnection::both_reversed : Reconnection::y_x)
                          : (in_front ? Reconnection::y_x_reversed : Reconnection::y_reversed_x);
        const int x_size = in_front ? place5 + (second ? 0 : 1) : opening.place3;
        const int both = in_front ? opening.place3 + (opening.loops ? 1 : 0) : place5;
        return {reconnection, opening.t2,     opening.t3, opening.t4, t5,
                t6,           opening.edge34, edge,       x_size,     both - x_size};
    }

    /// Makes the lanes' first offer that closes the best, or else their first greatest one that
    /// beats it. Returns whether that is this lane's.
    GPUTSP_INLINE static bool elect(Offer own, Offer& best) {
        unsigned winners = Team::vote(own.closes);
        if (winners != 0) {
            best = {Team::from(lowest_bit(winners), own.gain), true};
        } else {
            if (!Team::any(own.gain > best.gain)) return false;
            best.gain = Team::greatest(own.gain);
            winners = Team::vote(own.gain == best.gain);
        }
        return Team::rank() == lowest_bit(winners);
    }

    /// Prices the ways to finish a step at `t5`, with `gain` in hand. Only a record needs to know
    /// where t5 lies on the path, and records are rare, so both of its edges are priced first.
    GPUTSP_INLINE void finish_step(const Opening& opening, int t5, Value gain, Offer& best) const {
        const int position = tour_.position(t5);
        const int before = tour_.before(position);
        const Ending down = ending_at(before, before, gain);
        const Ending up = ending_at(tour_.after(position), position, gain);
        // Two branches, so that the one that is hard to predict waits for no square root.
        if (kIsSolo && greater(down.open, up.open) <= best.gain) {
            if (greater(down.closed, up.closed) <= 0) [[likely]]
                return;
        }
        const bool is_dull =
            ((greater(down.closed, up.closed) <= 0) & (greater(down.open, up.open) <= best.gain)) |
            (down.t6 == opening.t4) | (up.t6 == opening.t4) | (gain <= 0);
        // A lane bids for its opening's 2-opt move here, where one thread has taken it before.
        const bool is_two_opt = !kIsSolo && opening.closed > 0;
        if (!Team::any(!is_dull || is_two_opt)) return;

        const int mark = mark_of(position);
        const int place = mark >> 1;
        const bool in_front = place < opening.place3;
        const bool is_on_path =
            (place != opening.place3) & (place != opening.place3 - 2) & (t5 != t1_);
        const bool fits = !is_dull && (opening.loops ? in_front : is_on_path);
        if (kIsSolo && !fits) return;
        // A cycle can be opened on either side of t5; a path only on one.
        const bool up_first = in_front != ((mark & 1) != 0);
        const auto offer_of = [&](const Ending& ending, bool second) -> Offer {
            bool is_allowed = fits && (opening.loops || !second);
            if (kIsSolo && !is_allowed) return {};
            if (moves_ == Moves::or_opt)
                is_allowed &= step_of(opening, t5, place, 0, 0, second).is_or_move(tour_.size());
            const Value worth = worth_of(ending);
            return {is_allowed ? worth : 0, is_allowed && worth > 0 && ending.closed > 0};
        };
        const Offer upward = offer_of(up, !up_first);
        const Offer downward = offer_of(down, up_first);
        const bool is_tie = upward.closes | (upward.gain == downward.gain);
        const bool goes_up = upward.closes != downward.closes ? upward.closes
                             : is_tie                         ? up_first
                                                              : upward.gain > downward.gain;
        const Offer own = is_two_opt ? Offer{opening.closed, true} : goes_up ? upward : downward;
        if (elect(own, best)) {
            chain_.steps[depth_] = is_two_opt
                                       ? two_opt_of(opening)
                                       : step_of(opening, t5, place, goes_up ? up.t6 : down.t6,
                                                 goes_up ? position : before, goes_up != up_first);
        }
        Team::sync();
    }

    /// Prices the steps that begin with `opening`.
    GPUTSP_INLINE void try_opening(const Opening& opening, Offer& best) const {
        if (kIsSolo && opening.closed > 0) {
            chain_.steps[depth_] = two_opt_of(opening);
            best = {opening.closed, true};
        }
        const Node<Cost>& node = tour_.node(opening.t4);
        const Value in_hand = moves_ == Moves::two_opt ? 0 : opening.gain;
        for (int first = 0; first < kCandidates && !best.closes; first += kEndLanes) {
            const int j = first + Team::rank() % kEndLanes;
            const Value gain = j < node.degree ? in_hand - node.weights[j] : 0;
            if (kIsSolo && gain <= 0) break;
            finish_step(opening, node.neighbors[j], gain, best);
        }
    }

    /// Leaves the chosen step in the chain, unless its gain is zero.
    GPUTSP_INLINE Offer best_step(int t2, Value gain) {
        const Node<Cost>& node = tour_.node(t2);
        const int position2 = tour_.position(t2);
        const int up = tour_.city_at(tour_.after(position2));
        const int down = tour_.city_at(tour_.before(position2));
        // The candidates that are worth an edge from t2.
        unsigned choices = bits_where<Team, kCandidates>([&](int i) {
            const int t3 = node.neighbors[i];
            return (gain > node.weights[i]) & (t3 != up) & (t3 != down) & (t3 != t1_) & (t3 != t2);
        });
        const Value unbeaten = depth_ + 1 < depth_limit_ ? 0 : kUnbeatable;
        Offer best{unbeaten};
        ++ticks_;
        // A warp takes two choices at a time, and each half of it has both sides of one.
        for (int taken = 0; choices != 0 && !best.closes; taken += kSideLanes) {
            ticks_ += taken % 2 == 0 ? 3 : 0;
            const unsigned others = choices & (choices - 1);
            const bool is_second = Team::rank() >= kSideLanes * kEndLanes && others != 0;
            try_choice(t2, lowest_bit(is_second ? others : choices), gain, best);
            choices = kIsSolo ? others : others & (others - 1);
        }
        return best.gain == unbeaten ? Offer{} : best;
    }

    /// Prices the steps that link t2 to its i-th candidate.
    GPUTSP_INLINE void try_choice(int t2, int i, Value gain, Offer& best) const {
        const Node<Cost>& node = tour_.node(t2);
        const int t3 = node.neighbors[i];
        const int position = tour_.position(t3);
        const int mark = mark_of(position);
        for (int first = 0; first < 2 && !best.closes; first += kSideLanes) {
            const bool loops = first + Team::rank() / kEndLanes % kSideLanes == 1;
            const bool goes_up = loops != ((mark & 1) != 0);
            const int position4 = goes_up ? tour_.after(position) : tour_.before(position);
            const int edge = goes_up ? position : position4;
            const bool is_free = (tour_.edge(edge) != Cost::kFixed) & (mark >> 1 != 1);
            if (kIsSolo && !is_free) continue;
            const int t4 = tour_.city_at(position4);
            const Value open = is_free ? gain - node.weights[i] + tour_.edge(edge) : 0;
            const Value closed = loops ? 0 : open - closing_weight(t4);
            try_opening({t2, t3, t4, mark >> 1, edge, loops, open, closed}, best);
        }
    }

    static constexpr Value kUnbeatable = -2 * Cost::kFixed;
    static constexpr bool kIsSolo = Team::kSize == 1;
    static constexpr int kEndLanes = kIsSolo ? 1 : kCandidates;
    static constexpr int kSideLanes = kIsSolo ? 1 : 2;
    static_assert(kIsSolo || Team::kSize == 2 * kSideLanes * kEndLanes);

    SmallTour<Cost, Team> tour_;
    Chain& chain_;
    Moves moves_;
    int depth_limit_;
    int t1_ = 0;
    End<Cost> t1_end_{};  ///< Its potential gives the margin back.
    int start_ = 0;       ///< The position of the first t2.
    bool forward_ = true;
    int depth_ = 0;  ///< The number of steps before the one being chosen.
    unsigned ticks_ = 0;
};

}  // namespace gputsp::detail
