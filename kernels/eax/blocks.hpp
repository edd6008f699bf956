// The block2 rule for E-sets. Along tour A, the edges that B lacks belong to one AB-cycle after
// another. An E-set takes over whole stretches of B, and so leaves few subtours, when few
// neighbours in that sequence lie on different sides of it. A short tabu search finds such a set
// around a given cycle.
//
// Invariant: `border_` is the number of contacts between the E-set and the other AB-cycles.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "base/lists.hpp"
#include "base/random.hpp"
#include "eax/individual.hpp"

namespace gputsp::detail {

class BlockFinder {
public:
    void reset(const Individual& a, const Lists& cycles) {
        cycles_ = &cycles;
        states_.assign(cycles.count(), {});
        frontier_.clear();
        std::vector<std::pair<int, int>> sequence;
        for (int cycle = 0; cycle < cycles.count(); ++cycle) {
            const auto cities = cycles[cycle];
            for (std::size_t i = 0; i < cities.size(); i += 2) {
                const auto [low, high] =
                    std::minmax(a.position[cities[i]], a.position[cities[i + 1]]);
                sequence.emplace_back(high - low == 1 ? low : high, cycle);
            }
        }
        std::ranges::sort(sequence);
        std::vector<int> ends;
        for (std::size_t i = 0; i < sequence.size(); ++i) {
            const int cycle = sequence[i].second;
            const int next = sequence[(i + 1) % sequence.size()].second;
            if (cycle != next) ends.insert(ends.end(), {cycle, next});
        }
        contacts_ = Lists::by_label(ends, cycles.count());
        for (int& contact : contacts_.items) contact = ends[contact ^ 1];
    }

    /// The cycles of the best E-set found that contains `center`.
    const std::vector<int>& around(int center, Random& random) {
        for (const int cycle : frontier_) states_[cycle] = {};
        frontier_.clear();
        border_ = 0;
        toggle(center);
        for (const int cycle : contacts_[center]) {
            if (states_[cycle].tabu_until-- == 0 &&
                cycles_->size_of(cycle) < cycles_->size_of(center) && random.below(2) == 0)
                toggle(cycle);
        }
        constexpr int kPatience = 20;
        constexpr int kLongestTabu = 10;
        int least_border = border_;
        undo_.clear();
        for (int step = 1; std::ssize(undo_) < kPatience; ++step) {
            const int choice = choose(center, step, least_border);
            if (choice < 0) break;
            toggle(choice);
            states_[choice].tabu_until = step + 1 + random.below(kLongestTabu);
            undo_.push_back(choice);
            if (border_ < least_border) undo_.clear();
            least_border = std::min(least_border, border_);
        }
        for (const int cycle : undo_) states_[cycle].is_chosen ^= true;
        best_.clear();
        std::ranges::copy_if(frontier_, std::back_inserter(best_),
                             [&](int cycle) { return states_[cycle].is_chosen; });
        return best_;
    }

private:
    struct State {
        int shared = 0;  ///< The cycle's contacts with the E-set.
        int tabu_until = 0;
        bool is_chosen = false;
        bool is_met = false;
    };

    [[nodiscard]] int growth(int cycle) const {
        const State& state = states_[cycle];
        return (contacts_.size_of(cycle) - 2 * state.shared) * (state.is_chosen ? -1 : 1);
    }

    /// The cycle whose toggling leaves the least border, or -1.
    [[nodiscard]] int choose(int center, int step, int least_border) const {
        int choice = -1;
        int least = INT32_MAX;
        for (const int cycle : frontier_) {
            const State& state = states_[cycle];
            const int border = border_ + growth(cycle);
            if (border < least && cycle != center && (state.shared > 0 || state.is_chosen) &&
                (step > state.tabu_until || border < least_border))
                std::tie(least, choice) = std::pair(border, cycle);
        }
        return choice;
    }

    State& meet(int cycle) {
        if (!std::exchange(states_[cycle].is_met, true)) frontier_.push_back(cycle);
        return states_[cycle];
    }

    void toggle(int cycle) {
        border_ += growth(cycle);
        const bool is_chosen = meet(cycle).is_chosen ^= true;
        for (const int other : contacts_[cycle]) meet(other).shared += is_chosen ? 1 : -1;
    }

    const Lists* cycles_ = nullptr;
    Lists contacts_;  ///< By cycle: its neighbours in the sequence, once for each contact.
    std::vector<State> states_;
    std::vector<int> frontier_;  ///< The cycles that have been in the E-set or beside it.
    std::vector<int> undo_;      ///< The toggles since the best E-set.
    std::vector<int> best_;
    int border_ = 0;
};

}  // namespace gputsp::detail
