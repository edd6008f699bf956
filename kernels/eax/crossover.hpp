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
    ESet e_set = ESet::single;
    int offspring = 24;
    /// A join of two subtours seldom gains more than this, so offspring this far behind are
    /// dropped.
    Weight slack = 0;
    /// Prefers offspring that cost little diversity for their gain. Null: the shortest wins.
    const EdgeCounts* counts = nullptr;
};

/// One thread's working memory.
template <class Cost>
class Crossover {
public:
    explicit Crossover(const SmallTour<Cost, SoloTeam>& cities)
        : tracer_(cities.size()), builder_(cities) {}

    /// Leaves the best change to `a` in `best`, or a gain of zero.
    void cross(const Individual& a, const Individual& b, const CrossoverPlan& plan, Random random,
               Change& best) {
        best.gain = 0;
        double best_merit = 0;
        tracer_.reset(a, b);
        builder_.set_parent(a);
        const auto judge = [&] {
            builder_.finish(plan.slack, change_);
            // An offspring as long as B is most likely B, and duplicates end the evolution early.
            if (change_.gain <= 0 ||
                (plan.counts != nullptr && a.length - change_.gain == b.length))
                return;
            const double loss =
                plan.counts != nullptr ? std::max(plan.counts->entropy_loss(a, change_), 1e-8) : 1;
            if (const double merit = static_cast<double>(change_.gain) / loss; merit > best_merit) {
                best_merit = merit;
                std::swap(best, change_);
            }
        };
        if (plan.e_set == ESet::block) return cross_blocks(a, plan, random, judge);
        for (int made = 0; made < plan.offspring && tracer_.next(random, cycle_); ++made) {
            const Weight gain = builder_.gain_of(cycle_);
            if (gain <= -plan.slack) continue;
            builder_.add(cycle_, gain);
            judge();
        }
    }

    void apply(Individual& individual, const Change& change) {
        individual.apply(change, spare_, cycle_);
    }

private:
    template <class Judge>
    void cross_blocks(const Individual& a, const CrossoverPlan& plan, Random& random,
                      const Judge& judge) {
        Lists cycles;
        std::vector<Weight> gains;
        while (tracer_.next(random, cycle_)) {
            cycles.append(cycle_);
            gains.push_back(builder_.gain_of(cycle_));
        }
        blocks_.reset(a, cycles);
        std::vector<int> centers = indices(cycles.count());
        std::ranges::stable_sort(centers, std::greater{},
                                 [&](int cycle) { return cycles.size_of(cycle); });
        centers.resize(std::min(cycles.count(), plan.offspring));
        for (const int center : centers) {
            const std::vector<int>& e_set = blocks_.around(center, random);
            Weight gain = 0;
            std::size_t cities = 0;
            for (const int cycle : e_set) {
                gain += gains[cycle];
                cities += cycles.size_of(cycle);
            }
            // More than half of the difference would make the offspring a copy of B, not of A.
            if (gain <= -plan.slack || (plan.counts != nullptr && 2 * cities > cycles.items.size()))
                continue;
            for (const int cycle : e_set) builder_.add(cycles[cycle], gains[cycle]);
            judge();
        }
    }

    AbCycles tracer_;
    BlockFinder blocks_;
    OffspringBuilder<Cost> builder_;
    Change change_;
    std::vector<int> cycle_;
    std::vector<Local> spare_;
};

}  // namespace gputsp::detail
