// Edge assembly crossover (EAX). An offspring is parent A with the edges of an E-set, which is some
// AB-cycles, exchanged for B's. Of a pair's offspring, the one that gains most for the diversity
// that it costs is kept.
//
// Invariant: an offspring that is kept is one tour, shorter than A by its gain.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "eax/ab_cycles.hpp"
#include "eax/blocks.hpp"
#include "eax/edge_counts.hpp"
#include "eax/offspring.hpp"

namespace gputsp::detail {

enum class ESet {
    single,  ///< One AB-cycle: a local change, which keeps the population diverse.
    block,   ///< Whole stretches of B, for when single cycles no longer gain.
};

struct CrossoverPlan {
    ESet e_set;
    int offspring;  ///< Of this team.
    /// Several teams may share a pair's offspring. Each takes the single cycles that begin in its
    /// portion of the cities, or its share of the blocks.
    Portion litter;
    int ticks;  ///< The most work that it may do.
    /// A join of two subtours seldom gains more than this, so offspring this far behind are
    /// dropped.
    Weight slack;
    /// Whether to prefer offspring that cost little diversity for their gain, or the shortest.
    bool keeps_diversity;
};

template <class Cost, class Team>
class Crossover {
public:
    GPUTSP_INLINE Crossover(Arena& memory, const Cities<Cost>& cities)
        : most_edges_(Change::most_edges(cities.size)),
          tracer_(memory, cities.size),
          blocks_(memory, cities.size),
          builder_(memory, cities),
          cycles_{memory.take<NewEdge>(cities.size), memory.take<int>(cities.size / 2 + 1),
                  memory.take<Weight>(cities.size / 2)},
          chosen_(memory.take<Local>(cities.size / 2)),
          block_(memory.take<NewEdge>(most_edges_)),
          offspring_(memory.take<NewEdge>(cities.size + 1)) {}

    /// Returns the best change to `a`, and writes its edges. A pair's teams get the same seed.
    GPUTSP_INLINE Change cross(const Individual& a, const Individual& b, const CrossoverPlan& plan,
                               const EdgeCounts<Cost>& counts, std::uint64_t seed, NewEdge* edges) {
        const bool is_block = plan.e_set == ESet::block;
        Random random(derive_seed(seed, plan.litter.index));
        ticks_ = plan.ticks;
        tracer_.begin(a.links, b.links, is_block ? Portion{} : plan.litter);
        builder_.begin(a);
        if (is_block) trace_all(a, Random(seed));
        Change best{};
        for (int made = 0; made < plan.offspring; ++made) {
            const ESetEdges e_set =
                is_block ? next_block(made * plan.litter.count + plan.litter.index, plan, random)
                         : next_cycle(random);
            if (e_set.count == 0) break;
            if (e_set.gain <= -plan.slack || e_set.count > most_edges_) continue;
            Change change = builder_.build(e_set.edges, e_set.count, e_set.gain, plan.slack,
                                           offspring_, ticks_);
            // An offspring as long as B is most likely B, and duplicates end the evolution early.
            if (change.gain == 0 || change.count > most_edges_ ||
                (plan.keeps_diversity && *a.length - change.gain == *b.length))
                continue;
            const std::int64_t loss =
                plan.keeps_diversity ? counts.template entropy_loss<Team>(offspring_, change.count)
                                     : 1;
            constexpr float kLeastLoss = 0.01F;
            change.merit =
                static_cast<float>(change.gain) / greater(static_cast<float>(loss), kLeastLoss);
            if (change.merit <= best.merit) continue;
            best = change;
            share<Team>(change.count, [&](int i) { edges[i] = offspring_[i]; });
        }
        return best;
    }

private:
    struct ESetEdges {
        const NewEdge* edges;
        int count;  ///< 0 once there are no more.
        Weight gain;
    };

    GPUTSP_INLINE ESetEdges next_cycle(Random& random) {
        const int count = tracer_.next(random, cycles_.edges, ticks_);
        return {cycles_.edges, count, builder_.gain_of(cycles_.edges, count)};
    }

    GPUTSP_INLINE void trace_all(const Individual& a, Random random) {
        for (int first = 0;; ++cycles_.count) {
            once<Team>([&] { cycles_.offsets[cycles_.count] = first; });
            const int count = tracer_.next(random, cycles_.edges + first, ticks_);
            if (count == 0) break;
            const Weight gain = builder_.gain_of(cycles_.edges + first, count);
            once<Team>([&] { cycles_.gains[cycles_.count] = gain; });
            first += count;
        }
        blocks_.begin(a.order.positions, cycles_);
    }

    GPUTSP_INLINE ESetEdges next_block(int rank, const CrossoverPlan& plan, Random& random) {
        if (rank >= cycles_.count) return {};
        const int chosen = blocks_.around(blocks_.center(rank), random, chosen_);
        const int count = sum_of<Team>(chosen, [&](int i) { return cycles_.size_of(chosen_[i]); });
        const Weight gain = sum_of<Team>(chosen, [&](int i) { return cycles_.gains[chosen_[i]]; });
        // More than half of the difference would make the offspring a copy of B, not of A.
        if (gain <= -plan.slack || count > most_edges_ ||
            (plan.keeps_diversity && 2 * count > cycles_.offsets[cycles_.count]))
            return {block_, count, -kHugeWeight};
        for (int i = 0, written = 0; i < chosen; written += cycles_.size_of(chosen_[i++])) {
            const NewEdge* const cycle = cycles_.edges + cycles_.offsets[chosen_[i]];
            share<Team>(cycles_.size_of(chosen_[i]),
                        [&](int edge) { block_[written + edge] = cycle[edge]; });
        }
        return {block_, count, gain};
    }

    int most_edges_;
    int ticks_ = 0;  ///< Those that are left.
    AbCycles<Team> tracer_;
    BlockFinder<Team> blocks_;
    OffspringBuilder<Cost, Team> builder_;
    CycleList cycles_;
    Local* chosen_;  ///< The cycles of a block.
    NewEdge* block_;
    NewEdge* offspring_;
};

}  // namespace gputsp::detail
