// The three steps of a generation, each a call of `for_each_team`: cross every tour with another,
// give each first parent the changes of its best offspring, and see whether the stage is over.
//
// Invariant: all pairs see the population as it was at the generation's start, so the result does
// not depend on the order in which the teams run.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "eax/crossover.hpp"
#include "eax/population.hpp"

namespace gputsp::detail {

/// The offspring of a pair in a stage; of single cycles, in each of its territories.
GPUTSP_INLINE int offspring_in(Stage stage, const Regime& regime) {
    constexpr int kLastSingles = 200;
    constexpr int kLastBlocks = 30;
    if (stage <= Stage::blocks) return is_block(stage) ? regime.blocks : regime.singles;
    return is_block(stage) ? kLastBlocks : kLastSingles;
}

/// Single cycles are local, so a large tour can take several in one generation. A block may span
/// the tour, so it takes few of those, and their territories are only shares of the pair's blocks.
/// After the evolution one pair is left, and it has the teams of all.
template <class Cost>
GPUTSP_INLINE Breeding breeding_in(Stage stage, const Populations<Cost>& all) {
    constexpr int kMostLitters = 64;
    constexpr int kMostBlocksKept = 3;
    if (stage == Stage::singles) return {all.living, all.territories, all.litters};
    const int most = lesser(offspring_in(stage, all.regime), kMostLitters);
    if (stage == Stage::blocks) {
        const int kept = lesser(all.territories, kMostBlocksKept);
        return {all.living, kept,
                lesser(ceil_div(most, kept), all.territories / kept * all.litters)};
    }
    return {stage == Stage::done ? 0 : 1, 1, all.litters > 1 ? lesser(most, all.teams()) : 1};
}

/// For `teams()` teams of each tour.
template <class Cost>
struct Crossing {
    /// A generation lasts as long as its slowest litter, and a few single cycles are very slow.
    /// Where there are several litters, those are left to the blocks.
    static constexpr int kTicksPerOffspring = 100;
    static constexpr int kResidentWarps = 8;

    Populations<Cost> all;
    int generation;

    [[nodiscard]] TeamBytes bytes() const {
        Arena counter;
        const Crossover<Cost, SoloTeam> crossover(counter,
                                                  {all.task.cost, nullptr, all.task.largest});
        return {.other = counter.bytes()};
    }

    template <class Team>
    GPUTSP_INLINE void run(int team, TeamMemory memory) const {
        const int tour = team / all.teams();
        const Progression now = all.progressions[tour];
        const Breeding breeding = breeding_in(now.stage, all);
        const int pair = team % all.teams() / breeding.teams_of_pair();
        if (pair >= breeding.pairs) return;

        // Each tour's partner is equally far along the ranking, so each is a second parent once.
        const std::uint64_t seed = derive_seed(all.task.job(tour).seed, generation);
        const int partner = (pair + 1 + Random(seed).below(all.living - 1)) % all.living;
        const int* const ranking = all.ranking_of(tour);
        const int donor = now.stage <= Stage::blocks_of_given ? all.given() : now.second;
        const int offspring =
            ceil_div(offspring_in(now.stage, all.regime),
                     is_block(now.stage) ? breeding.teams_of_pair() : breeding.litters);
        const bool is_hurried = now.stage == Stage::singles && breeding.litters > 1;
        // Directed tours have so many E-sets that gain nothing, that none of those is worth
        // building.
        const Weight evolving_slack =
            all.task.cost.is_two_node() ? 0 : now.typical_edge / all.regime.slack_divisor;
        const CrossoverPlan plan{
            is_block(now.stage) ? ESet::block : ESet::single,
            offspring,
            {team % all.teams() % breeding.teams_of_pair(), breeding.teams_of_pair()},
            is_hurried ? offspring * kTicksPerOffspring : INT32_MAX,
            now.is_evolving() ? evolving_slack : now.typical_edge,
            now.is_evolving()};
        Arena arena(memory.other);
        const Change change =
            Crossover<Cost, Team>(arena, all.cities(tour))
                .cross(all.member(tour, now.is_evolving() ? ranking[pair] : now.best),
                       all.member(tour, now.is_evolving() ? ranking[partner] : donor), plan,
                       all.counts_of(tour), derive_seed(seed, pair), all.edges_of(team));
        once<Team>([&] { all.changes[team] = change; });
    }
};

/// For each living member of each tour.
template <class Cost>
struct Replacing {
    static constexpr int kBlockWarps = 8;
    static constexpr bool kHasHotMemory = true;

    Populations<Cost> all;

    [[nodiscard]] TeamBytes bytes() const {
        Arena counter;
        const int size = all.task.largest;
        const Segments<SoloTeam> segments(counter, size, Change::most_edges(size));
        return {.hot = counter.bytes() + Scratch<Cost>::padded(size) * sizeof(Local)};
    }
    [[nodiscard]] bool suits_block() const {
        return are_long_to_splice(all.task.count * all.living, all.task.largest);
    }

    template <class Team>
    GPUTSP_INLINE void run(int index, TeamMemory memory) const {
        const int tour = index / all.living;
        const int pair = index % all.living;
        const Progression now = all.progressions[tour];
        const Breeding breeding = breeding_in(now.stage, all);
        if (pair >= breeding.pairs) return;
        const int size = all.cities(tour).size;
        Arena arena(memory.hot);
        Segments<Team> segments(arena, size, Change::most_edges(size));
        Local* const moved = arena.take<Local>(size);
        const Individual parent =
            all.member(tour, now.is_evolving() ? all.ranking_of(tour)[pair] : now.best);
        for (int territory = 0; territory < breeding.territories; ++territory) {
            const int first =
                tour * all.teams() + pair * breeding.teams_of_pair() + territory * breeding.litters;
            const int best = best_of<Team>(breeding.litters, 0.0F, [&](int i) {
                                 return all.changes[first + i].merit;
                             }).index;
            if (best < 0) continue;
            const Change change = all.changes[first + best];
            const NewEdge* const edges = all.edges_of(first + best);
            if (parent.apply(change, edges, segments, moved) && now.is_evolving())
                all.counts_of(tour).template record<Team>(edges, change.count);
        }
    }
};

/// For each tour.
template <class Cost>
struct Judging {
    Populations<Cost> all;
    bool is_late;  ///< Then the evolution is over.

    [[nodiscard]] static TeamBytes bytes() { return {}; }

    /// The generations that a stage waits for a shorter tour, unless a tenth of them all is more.
    /// Territories make a generation worth several, but a large population is slow all the same.
    [[nodiscard]] GPUTSP_INLINE int least_stagnation(int cities) const {
        constexpr int kCitiesPerGeneration = 256;
        const int by_size = cities / kCitiesPerGeneration;
        const int more = greater(by_size / all.territories, lesser(by_size, all.living / 8));
        return lesser(30, all.regime.least_stagnation + more) *
               (all.task.cost.is_two_node() ? 2 : 1);
    }

    template <class Team>
    GPUTSP_INLINE void run(int tour, TeamMemory) const {
        Progression now = all.progressions[tour];
        if (now.stage == Stage::done) return;
        const Change* const changes = all.changes + tour * all.teams();
        const int gains = sum_of<Team>(breeding_in(now.stage, all).teams(),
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
                now.idle >= all.regime.most_idle)
                next = following;
            if (is_late ||
                *all.member(tour, all.given()).length - shortest >= all.task.plan.enough_gain)
                next = Stage::singles_of_given;
        } else if (now.idle >= all.regime.most_misses) {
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
