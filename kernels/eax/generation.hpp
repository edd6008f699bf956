// The three steps of a generation, each a call of `for_each_team`: cross every tour with another,
// put each pair's best offspring in its first parent's place, and see whether the stage is over.
//
// Invariant: all pairs see the population as it was at the generation's start, so the result does
// not depend on the order in which the teams run.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "eax/crossover.hpp"
#include "eax/population.hpp"

namespace gputsp::detail {

/// For `teams()` teams of each tour.
template <class Cost>
struct Crossing {
    /// Of a pair: in the evolution, and after it.
    static constexpr int kSingles = 24;
    static constexpr int kBlocks = 12;
    static constexpr int kLastSingles = 200;
    static constexpr int kLastBlocks = 30;
    static constexpr bool kNeedsManyRegisters = true;

    Populations<Cost> all;
    int generation;

    [[nodiscard]] TeamBytes bytes() const {
        Carver counter;
        const Crossover<Cost, SoloTeam> crossover(counter,
                                                  {all.task.cost, nullptr, all.task.largest});
        return {0, counter.bytes()};
    }

    template <class Team>
    GPUTSP_INLINE void run(int team, TeamMemory memory) const {
        const int tour = team / all.teams();
        const Progression now = all.progressions[tour];
        const int litters = now.is_evolving() ? all.litters : all.last_litters;
        const int pair = team % all.teams() / litters;
        if (now.stage == Stage::done || (!now.is_evolving() && pair > 0)) return;

        // Each tour's partner is equally far along the ranking, so each is a second parent once.
        const std::uint64_t seed = derive_seed(all.task.job(tour).seed, generation);
        const int partner = (pair + 1 + Random(seed).below(all.living - 1)) % all.living;
        const int* const ranking = all.ranking_of(tour);
        const int donor = now.stage <= Stage::blocks_of_given ? all.given() : now.second;
        const bool is_block = static_cast<int>(now.stage) % 2 == 1;
        const int offspring = now.is_evolving() ? (is_block ? kBlocks : kSingles)
                              : is_block        ? kLastBlocks
                                                : kLastSingles;
        // Directed tours have so many E-sets that gain nothing, that none of those is worth
        // building.
        const Weight evolving_slack = all.task.cost.is_sided() ? 0 : now.typical_edge / 16;
        const CrossoverPlan plan{is_block ? ESet::block : ESet::single,
                                 ceil_div(offspring, litters),
                                 team % all.teams() % litters,
                                 litters,
                                 now.is_evolving() ? evolving_slack : now.typical_edge,
                                 now.is_evolving()};
        Carver carver(memory.other);
        const Change change =
            Crossover<Cost, Team>(carver, all.cities(tour))
                .cross(all.member(tour, now.is_evolving() ? ranking[pair] : now.best),
                       all.member(tour, now.is_evolving() ? ranking[partner] : donor), plan,
                       all.counts_of(tour), derive_seed(seed, pair), all.edges_of(team));
        once<Team>([&] { all.changes[team] = change; });
    }
};

/// For each living member of each tour.
template <class Cost>
struct Replacing {
    Populations<Cost> all;

    [[nodiscard]] TeamBytes bytes() const {
        Carver counter;
        const int size = all.task.largest;
        const Segments<SoloTeam> segments(counter, size, Change::most_edges(size));
        return {0, counter.bytes() + Scratch<Cost>::padded(size) * sizeof(Local)};
    }

    template <class Team>
    GPUTSP_INLINE void run(int index, TeamMemory memory) const {
        const int tour = index / all.living;
        const int pair = index % all.living;
        const Progression now = all.progressions[tour];
        if (now.stage == Stage::done || (!now.is_evolving() && pair > 0)) return;
        const int first = index * all.litters;
        const int best =
            best_of<Team>(now.is_evolving() ? all.litters : all.last_litters, 0.0F, [&](int i) {
                return all.changes[first + i].merit;
            }).index;
        if (best < 0) return;
        const Change change = all.changes[first + best];
        const NewEdge* const edges = all.edges_of(first + best);
        if (now.is_evolving()) all.counts_of(tour).template record<Team>(edges, change.count);
        const int size = all.cities(tour).size;
        Carver carver(memory.other);
        Segments<Team> segments(carver, size, Change::most_edges(size));
        all.member(tour, now.is_evolving() ? all.ranking_of(tour)[pair] : now.best)
            .apply(change, edges, segments, carver.take<Local>(size));
    }
};

/// For each tour.
template <class Cost>
struct Judging {
    /// A stage has converged when its best tour is so many generations old, or a tenth of them all,
    [[nodiscard]] GPUTSP_INLINE int least_stagnation(int cities) const {
        return lesser(30, 6 + cities / 256) * (all.task.cost.is_sided() ? 2 : 1);
    }
    /// or when no tour at all has changed for this many.
    static constexpr int kMostIdleGenerations = 3;
    /// After the evolution, a donor has nothing more to give after so many.
    static constexpr int kMostMisses = 3;

    Populations<Cost> all;
    bool is_late;  ///< Then the evolution is over.

    [[nodiscard]] static TeamBytes bytes() { return {}; }

    template <class Team>
    GPUTSP_INLINE void run(int tour, TeamMemory) const {
        Progression now = all.progressions[tour];
        if (now.stage == Stage::done) return;
        const Change* const changes = all.changes + tour * all.teams();
        const int gains = sum_of<Team>(now.is_evolving() ? all.teams() : all.last_litters,
                                       [&](int i) { return changes[i].gain > 0 ? 1 : 0; });
        now.idle = gains > 0 ? 0 : now.idle + 1;
        Stage next = now.stage;
        const auto following = static_cast<Stage>(static_cast<int>(now.stage) + 1);
        if (now.is_evolving()) {
            const Weight shortest =
                -best_of<Team>(all.living, -kHugeWeight, [&](int rank) {
                     return -*all.member(tour, all.ranking_of(tour)[rank]).length;
                 }).key;
            if (shortest < now.shortest) now.last_gain = now.generation;
            now.shortest = shortest;
            ++now.generation;
            if (now.generation - now.last_gain >=
                    greater(least_stagnation(all.cities(tour).size), now.generation / 10) ||
                now.idle >= kMostIdleGenerations)
                next = following;
            if (is_late ||
                *all.member(tour, all.given()).length - shortest >= all.task.plan.enough_gain)
                next = Stage::singles_of_given;
        } else if (now.idle >= kMostMisses) {
            next = following;
        }
        if (next == Stage::singles_of_given && now.is_evolving()) {
            now.best = all.template shortest_member<Team>(tour);
            now.second = all.template shortest_member<Team>(tour, now.best);
        }
        if (next != now.stage) now.generation = now.last_gain = now.idle = 0;
        now.stage = next;
        once<Team>([&] { all.progressions[tour] = now; });
    }
};

}  // namespace gputsp::detail
