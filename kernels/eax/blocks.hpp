// The block2 rule for E-sets. Along tour A, the edges that B lacks belong to one AB-cycle after
// another. An E-set takes over whole stretches of B, and so leaves few subtours, when few
// neighbours in that sequence lie on different sides of it. A short tabu search finds such a set
// around a given cycle.
//
// Invariant: `border_` is the number of contacts between the E-set and the other AB-cycles.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "base/random.hpp"
#include "eax/individual.hpp"

namespace gputsp::detail {

/// All AB-cycles of a pair, end to end.
struct CycleList {
    NewEdge* edges;
    int* offsets;
    Weight* gains;
    int count = 0;

    [[nodiscard]] GPUTSP_INLINE int size_of(int cycle) const {
        return offsets[cycle + 1] - offsets[cycle];
    }
};

template <class Team>
class BlockFinder {
public:
    GPUTSP_INLINE BlockFinder(Arena& memory, int size)
        : keys_(memory.take<std::uint32_t>(size)),
          cycle_of_(memory.take<Local>(size)),
          contacts_(memory.take<Local>(2 * size)),
          states_(memory.take<State>(size / 2)),
          frontier_(memory.take<Local>(size / 2)),
          undo_(memory.take<Local>(kPatience)) {}

    GPUTSP_INLINE void begin(const Local* positions, const CycleList& cycles) {
        cycles_ = cycles;
        const int count = cycles.offsets[cycles.count];
        share<Team>(count, [&](int edge) {
            const EdgeEnd end = cycles.edges[edge].ends[0];
            const int low = lesser(positions[end.city], positions[end.dropped]);
            const int high = greater(positions[end.city], positions[end.dropped]);
            keys_[edge] = static_cast<std::uint32_t>(high - low == 1 ? low : high) << 16 | edge;
            cycle_of_[edge] = static_cast<Local>(range_of(cycles.offsets, cycles.count, edge));
        });
        sort<Team>(keys_, count);
        share<Team>(count, [&](int i) {
            const auto edge_at = [&](int index) { return static_cast<Local>(keys_[index]); };
            contacts_[2 * edge_at(i)] = cycle_of_[edge_at((i == 0 ? count : i) - 1)];
            contacts_[2 * edge_at(i) + 1] = cycle_of_[edge_at(i + 1 == count ? 0 : i + 1)];
        });
        share<Team>(cycles.count, [&](int cycle) {
            int contacts = 0;
            for (int i = 2 * cycles.offsets[cycle]; i < 2 * cycles.offsets[cycle + 1]; ++i)
                contacts += contacts_[i] != cycle ? 1 : 0;
            states_[cycle] = {contacts};
            keys_[cycle] = static_cast<std::uint32_t>(0xFFFF - cycles.size_of(cycle)) << 16 | cycle;
        });
        sort<Team>(keys_, cycles.count);
    }

    /// The cycles, the largest first.
    [[nodiscard]] GPUTSP_INLINE int center(int rank) const {
        return static_cast<Local>(keys_[rank]);
    }

    /// Writes the cycles of the best E-set found that contains `center`, and returns their number.
    GPUTSP_INLINE int around(int center, Random& random, Local* e_set) {
        share<Team>(met_, [&](int i) { states_[frontier_[i]] = {states_[frontier_[i]].contacts}; });
        met_ = border_ = 0;
        toggle(center);
        for (int i = 0, beside = met_; i < beside; ++i) {
            if (cycles_.size_of(frontier_[i]) < cycles_.size_of(center) && random.below(2) == 0)
                toggle(frontier_[i]);
        }
        constexpr int kLongestTabu = 10;
        int least_border = border_;
        int undone = 0;
        for (int step = 1; undone < kPatience; ++step) {
            const int choice = choose(center, step, least_border);
            if (choice < 0) break;
            toggle(choice);
            const int tabu_until = step + 1 + random.below(kLongestTabu);
            once<Team>([&] {
                states_[choice].tabu_until = tabu_until;
                undo_[undone] = static_cast<Local>(choice);
            });
            undone = border_ < least_border ? 0 : undone + 1;
            least_border = lesser(least_border, border_);
        }
        once<Team>([&] {
            for (int i = 0; i < undone; ++i) states_[undo_[i]].is_chosen ^= true;
        });
        return compact<Team>(met_, e_set, [&](int i, Local& cycle) {
            cycle = frontier_[i];
            return states_[cycle].is_chosen;
        });
    }

private:
    static constexpr int kPatience = 20;

    struct alignas(16) State {
        int contacts;    ///< With other cycles.
        int shared = 0;  ///< Those with the E-set.
        int tabu_until = 0;
        bool is_chosen = false;
        bool is_met = false;
        std::uint16_t padding = 0;  ///< A device loads all 16 bytes, so all must be written.

        [[nodiscard]] GPUTSP_INLINE int growth() const {
            return (contacts - 2 * shared) * (is_chosen ? -1 : 1);
        }
    };

    /// The cycle whose toggling leaves the least border, or -1.
    [[nodiscard]] GPUTSP_INLINE int choose(int center, int step, int least_border) const {
        const int best =
            best_of<Team>(met_, INT32_MIN, [&](int i) {
                const State state = states_[frontier_[i]];
                const bool is_allowed =
                    (frontier_[i] != center) & ((state.shared > 0) | state.is_chosen) &
                    ((step > state.tabu_until) | (border_ + state.growth() < least_border));
                return is_allowed ? -state.growth() : INT32_MIN;
            }).index;
        return best < 0 ? -1 : frontier_[best];
    }

    GPUTSP_INLINE void toggle(int cycle) {
        border_ += states_[cycle].growth();
        met_ = once_for_all<Team>([&] {
            int met = met_;
            const auto meet = [&](int other) -> State& {
                if (!states_[other].is_met) frontier_[met++] = static_cast<Local>(other);
                states_[other].is_met = true;
                return states_[other];
            };
            const int step = (meet(cycle).is_chosen ^= true) ? 1 : -1;
            GPUTSP_ROLLED
            for (int i = 2 * cycles_.offsets[cycle]; i < 2 * cycles_.offsets[cycle + 1]; ++i) {
                if (contacts_[i] != cycle) meet(contacts_[i]).shared += step;
            }
            return met;
        });
    }

    std::uint32_t* keys_;
    Local* cycle_of_;  ///< By edge.
    Local* contacts_;  ///< By edge: the cycles before and after it in the sequence.
    State* states_;
    Local* frontier_;  ///< The cycles that have been in the E-set or beside it.
    Local* undo_;      ///< The toggles since the best E-set.
    CycleList cycles_{};
    int met_ = 0;  ///< The frontier's size.
    int border_ = 0;
};

}  // namespace gputsp::detail
