// The first half of an iteration: strings of stops near a seed leave their routes, and unserved
// requests nearby join them. Where routes are packed, room is what is scarce. Each string is then
// from another route, some keep their middle, and two of the ruined routes may swap their tails.
//
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems"; the swap of tails within a ruin is this library's own.
#pragma once

#include "routing/pool.hpp"
#include "routing/swap_tails.hpp"

namespace gputsp::detail::routing {

/// What a ruin leaves for the recreate step, besides the requests in hand.
struct Removal {
    static constexpr int kMostPositions = 48;

    int seed;
    int count;
    /// Nodes after which any stop may go: those before the gaps, and a few more.
    int positions[kMostPositions];

    GPUTSP_INLINE void add(int position) {
        assert(count < kMostPositions);
        positions[count++] = position;
    }
};

/// Only a team's first member uses it.
template <class Model>
class Ruiner {
public:
    GPUTSP_INLINE Ruiner(Arena& memory, Trial<Model>& trial, Pool<Model>& pool, Random& random)
        : trial_(trial),
          pool_(pool),
          random_(random),
          is_packed_(trial.network().style.is_packed),
          removal_(memory.take<Removal>(1)),
          at_home_(memory.take<int>(trial.routes())),
          passing_(memory.take<int>(is_packed_ ? 0 : trial.nodes())) {}

    [[nodiscard]] GPUTSP_INLINE const Removal& removal() const { return *removal_; }

    /// Before each round.
    GPUTSP_HD void survey() {
        count_vehicles();
        if (is_packed_) return;
        passing_count_ = 0;
        for (int node = 0; node < trial_.nodes(); ++node) {
            if (!trial_.is_stop(node) || has_long_leg(node)) passing_[passing_count_++] = node;
        }
    }

    /// Also when a vehicle has set out or come home.
    GPUTSP_HD void count_vehicles() {
        home_count_ = 0;
        int served = 0;
        for (int route = 0; route < trial_.routes(); ++route) {
            served += trial_.account(route).size();
            if (trial_.account(route).size() == 0) at_home_[home_count_++] = route;
        }
        const double mean_size = (served + 1e-9) / greater(1, trial_.routes() - home_count_);
        const double mean_string =
            (1 + lesser<double>(kLongestString, greater(1.0, mean_size))) / 2;
        strings_ = is_packed_ ? 2 * trial_.network().style.mean_removed / mean_string - 1
                              : kMostLooseStrings;
        const bool has_choice = is_packed_ || home_count_ > 0 || has_several_types();
        tail_chance_ = has_choice ? lesser(kMostTailChance, kTailSteps / mean_size) : 0;
    }

    GPUTSP_INLINE void ruin() {
        Removal& removal = *removal_;
        removal.count = 0;
        const int seed = removal.seed = draw_seed();
        const int second_gap = remove_around(seed);
        const int gaps = removal.count;
        const int spare = draw_spare(seed);
        if (gaps > 0 && tail_chance_ > 0 && random_.unit() < tail_chance_)
            change_vehicles(second_gap < gaps ? removal.positions[second_gap] : kNoNode, spare);
        if (spare != kNoNode) removal.add(spare);
        if (!is_packed_ && random_.below(3) == 0) add_passing_edges(seed);
    }

private:
    static constexpr int kLongestString = 10;
    static constexpr int kMostLooseStrings = 4;
    static constexpr int kMostStrings = (Removal::kMostPositions - 8) / 2;
    static constexpr int kMostUnserved = 10;
    static constexpr double kMostTailChance = 0.3;
    /// A swap of tails walks both routes, so it is rarer where they are long.
    static constexpr double kTailSteps = 20;

    [[nodiscard]] GPUTSP_INLINE bool has_several_types() const {
        return trial_.network().vehicles.size > 1;
    }

    [[nodiscard]] GPUTSP_INLINE bool has_long_leg(int stop) const {
        const Network& network = trial_.network();
        if (network.degree == 0 || trial_.route_of(stop) == kNoRoute) return false;
        const std::int64_t middle =
            std::int64_t{trial_.original(stop)} * network.degree + network.degree / 2;
        return trial_.node(stop).leg.length >
               network.ruler.length(trial_.site(stop), network.sites[network.neighbors[middle]]);
    }

    GPUTSP_INLINE int draw_seed() {
        // While many required requests wait, the routes are still being made.
        if (pool_.size() > 0 && (8 * pool_.required() > trial_.stops() || random_.below(3) == 0))
            return pool_.member(random_.below(pool_.size()));
        int longest = random_.below(trial_.stops());
        if (is_packed_) return longest;
        // Little is to be gained amid short edges, so the stop at the longest of a few is taken.
        constexpr int kDraws = 4;
        for (int i = 1; i < kDraws; ++i) {
            const int other = random_.below(trial_.stops());
            if (trial_.node(other).leg.length > trial_.node(longest).leg.length) longest = other;
        }
        if (trial_.route_of(longest) == kNoRoute) return longest;
        const int next = trial_.next(longest);
        return trial_.is_stop(next) && random_.below(2) == 0 ? next : longest;
    }

    /// Returns the number of the first string's gaps.
    GPUTSP_INLINE int remove_around(int seed) {
        int strings = 1 + lesser(static_cast<int>(strings_ * random_.unit()), kMostStrings - 1);
        int unserved = pool_.size() > 0 ? 1 + random_.below(kMostUnserved) : 0;
        const bool is_scattered = trial_.network().style.is_reckless && random_.below(2) == 0;
        int first_gaps = 0;
        for (int rank = -1; rank < trial_.degree() && strings + unserved > 0 &&
                            pool_.count_in_hand() + kLongestString <= kMostMoved;
             ++rank) {
            const int node = rank < 0       ? seed
                             : is_scattered ? random_.below(trial_.stops())
                                            : trial_.neighbor(seed, rank);
            const int route = trial_.route_of(node);
            if (route == kNoRoute) {
                if (unserved > 0 && pool_.take_unserved(node)) --unserved;
            } else if (strings > 0 && !(is_packed_ && trial_.has_changed(route))) {
                remove_string(node);
                --strings;
                if (first_gaps == 0) first_gaps = removal_->count;
            }
        }
        return first_gaps;
    }

    /// Moves up to `steps` stops along the route, and counts off those that it did.
    [[nodiscard]] GPUTSP_INLINE int walk(int stop, bool is_forward, int& steps) const {
        for (; steps > 0; --steps) {
            const int other = is_forward ? trial_.next(stop) : trial_.previous(stop);
            if (!trial_.is_stop(other)) break;
            stop = other;
        }
        return stop;
    }

    GPUTSP_INLINE void remove_string(int stop) {
        const int size = trial_.account_at(stop).size();
        const int length = 1 + random_.below(lesser(kLongestString, size));
        const bool is_split = is_packed_ && length > 1 && length < size && random_.below(2) == 0;
        int kept = is_split ? 1 + random_.below(lesser(kLongestString, size - length)) : 0;
        int back = random_.below(length + kept);
        if (is_packed_) {  // What lies beyond the route's end is made up for on the other side.
            int ahead = length + kept - 1 - back;
            static_cast<void>(walk(stop, true, ahead));
            back += ahead;
        }
        const int first_in_hand = pool_.count_in_hand();
        int first = walk(stop, false, back);
        for (int left = length, part = is_split ? 1 + random_.below(length - 1) : length; left > 0;
             left -= part, part = left) {
            const int gap = trial_.remove(first, part, [&](int node) { pool_.take_removed(node); });
            removal_->add(gap);
            first = trial_.next(walk(gap, true, kept));
            kept = 0;
        }
        if constexpr (Model::kHasRoles) remove_other_halves(first_in_hand);
    }

    /// Of the shipments in hand, from this one on.
    GPUTSP_HD void remove_other_halves(int first) {
        for (int i = first; i < pool_.count_in_hand(); ++i) {
            const Role role = trial_.role(pool_.in_hand()[i]);
            for (int half = 0; half < 2 && role.delivery != kNoNode; ++half) {
                for (int node = half == 0 ? role.lead : role.delivery; node != kNoNode;
                     node = trial_.role(node).alternative) {
                    if (trial_.route_of(node) != kNoRoute) trial_.remove(node, 1, [](int) {});
                }
            }
        }
    }

    /// The start of a vehicle at home: where they differ, the nearest of a few.
    GPUTSP_INLINE int draw_spare(int seed) {
        if (home_count_ == 0) return kNoNode;
        const auto draw = [&] { return trial_.start(at_home_[random_.below(home_count_)]); };
        int nearest = draw();
        for (int more = has_several_types() ? random_.below(4) : 0; more > 0; --more) {
            const int other = draw();
            if (trial_.length(other, seed) < trial_.length(nearest, seed)) nearest = other;
        }
        return nearest;
    }

    /// The first gap's route swaps its tail with the second's, or gives it to a vehicle at home.
    /// Where vehicles differ, it may swap all its stops with either of those, or with any other.
    GPUTSP_INLINE void change_vehicles(int second, int spare) {
        int gap = removal_->positions[0];
        int other = is_packed_ ? second : kNoNode;
        if (spare != kNoNode && (other == kNoNode || random_.below(10) == 0)) other = spare;
        const int route = trial_.route_of(gap);
        if (route == kNoRoute) return;
        if (has_several_types() && random_.below(3) == 0) {
            const int draw = random_.below(3);
            if (draw == 0 && spare != kNoNode) other = spare;
            if (draw == 1 || other == kNoNode) other = trial_.start(random_.below(trial_.routes()));
            if (trial_.route_of(other) == kNoRoute ||
                trial_.account_at(other).vehicle == trial_.account(route).vehicle)
                return;
            gap = trial_.start(route);
            other = trial_.start(trial_.route_of(other));
        }
        if (other == kNoNode || trial_.route_of(other) == kNoRoute) return;
        if (const int joint = swap_tails(trial_, gap, other, random_); joint != kNoNode)
            removal_->add(joint);
    }

    /// A route on its way to a far place passes stops that are neighbours of none of its own.
    GPUTSP_HD void add_passing_edges(int seed) {
        constexpr int kMostTried = 64;
        constexpr int kKept = 3;
        struct Edge {
            double detour = HUGE_VAL;
            int from = kNoNode;
        } best[kKept + 1];
        for (int i = 0; i < lesser(passing_count_, kMostTried); ++i) {
            int from = passing_[passing_count_ <= kMostTried ? i : random_.below(passing_count_)];
            if (trial_.route_of(from) == kNoRoute) continue;
            from = trial_.next(from) == kNoNode ? trial_.previous(from) : from;
            const Node& node = trial_.node(from);
            const Amount detour =
                trial_.length(from, seed) + trial_.length(seed, node.next) - node.leg.length;
            // Chance lets every edge have its turn where there are few.
            best[kKept] = {
                static_cast<double>(detour) + 2 * trial_.network().spacing * random_.unit(), from};
            for (int at = kKept; at > 0 && best[at].detour < best[at - 1].detour; --at)
                exchange(best[at], best[at - 1]);
        }
        for (int i = 0; i < kKept && best[i].from != kNoNode; ++i) removal_->add(best[i].from);
    }

    Trial<Model>& trial_;
    Pool<Model>& pool_;
    Random& random_;
    bool is_packed_;
    Removal* removal_;
    int* at_home_;  ///< The routes that have no stops.
    int* passing_;  ///< The nodes at the depots and before long edges, as the round began.
    int home_count_ = 0;
    int passing_count_ = 0;
    double strings_ = 0;  ///< A ruin has one, and a random share of so many more.
    double tail_chance_ = 0;
};

}  // namespace gputsp::detail::routing
