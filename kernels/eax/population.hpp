// The populations of some tours of a batch, as kernels see them, and how far each has come.
#pragma once

#include <tuple>

#include "eax/edge_counts.hpp"

namespace gputsp::detail {

/// After the two stages of evolution, the best tour takes what the given one and the second best
/// still do better, by single cycles and then by blocks.
enum class Stage {
    singles,
    blocks,
    singles_of_given,
    blocks_of_given,
    singles_of_second,
    blocks_of_second,
    done
};

GPUTSP_INLINE bool is_block(Stage stage) { return static_cast<int>(stage) % 2 == 1; }

struct Progression {
    Stage stage;
    int generation;    ///< Within the stage.
    int last_gain;     ///< The generation in which the best tour last got shorter.
    int idle;          ///< Generations in a row that changed no tour.
    int best, second;  ///< Members; known once the evolution is over.
    Weight shortest;
    Weight typical_edge;

    [[nodiscard]] GPUTSP_INLINE bool is_evolving() const { return stage <= Stage::blocks; }
};

/// How thorough each generation is, and how long a stage waits for a gain.
struct Regime {
    int singles, blocks;  ///< The offspring of a pair's territory, and of a pair.
    /// An E-set is dropped if it loses more than the typical edge over this.
    int slack_divisor;
    /// A stage has converged when its best tour is this many generations old, or more if large,
    int least_stagnation;
    int most_idle;    ///< or when no tour at all has changed for this many.
    int most_misses;  ///< After the evolution, a donor has nothing more to give after so many.

    [[nodiscard]] auto parts() {
        return std::tie(singles, blocks, slack_divisor, least_stagnation, most_idle, most_misses);
    }
};

/// How teams share a generation. A pair has some territories, and of each the best offspring of
/// so many litters is kept. Each litter is a team's.
struct Breeding {
    int pairs, territories, litters;

    [[nodiscard]] GPUTSP_INLINE int teams_of_pair() const { return territories * litters; }
    [[nodiscard]] GPUTSP_INLINE int teams() const { return pairs * teams_of_pair(); }
};

/// Members count from 0, and the one after the last is the tour that was given.
template <class Cost>
struct Populations {
    BatchTask<Cost> task;  ///< Its replicas are the members, and its orders theirs.
    Regime regime;
    int living;       ///< The members that still take part.
    int territories;  ///< Of a pair, for single cycles.
    int litters;      ///< Of each of those.
    Node<Cost>* nodes;
    LocalLink* links;
    Local* positions;
    Weight* lengths;
    int* ranking;  ///< The members, the living ones first.
    int* counts;
    const std::int64_t* entropy_terms;
    Change* changes;  ///< By team.
    NewEdge* change_edges;
    Progression* progressions;

    [[nodiscard]] GPUTSP_INLINE int given() const { return task.plan.replicas; }
    /// Of each tour. No stage needs more.
    [[nodiscard]] GPUTSP_INLINE int teams() const { return living * territories * litters; }
    [[nodiscard]] GPUTSP_INLINE std::int64_t stride() const {
        return Scratch<Cost>::padded(task.largest);
    }

    [[nodiscard]] GPUTSP_INLINE Cities<Cost> cities(int tour) const {
        return {task.cost, nodes + tour * stride(), task.offsets[tour + 1] - task.offsets[tour]};
    }
    [[nodiscard]] GPUTSP_INLINE int* ranking_of(int tour) const { return ranking + tour * given(); }
    [[nodiscard]] GPUTSP_INLINE Individual member(int tour, int index) const {
        const int job = index * task.count + tour;
        return {links + job * stride(),
                {task.order_of(tour, index), positions + job * stride()},
                lengths + job};
    }
    [[nodiscard]] GPUTSP_INLINE EdgeCounts<Cost> counts_of(int tour) const {
        return {nodes + tour * stride(), counts + tour * stride() * EdgeCounts<Cost>::kSlots,
                entropy_terms};
    }
    [[nodiscard]] GPUTSP_INLINE NewEdge* edges_of(int team) const {
        return change_edges + std::int64_t{team} * Change::most_edges(task.largest);
    }

    /// The shortest of the living and the given tour, but for one.
    template <class Team>
    [[nodiscard]] GPUTSP_INLINE int shortest_member(int tour, int except = -1) const {
        const auto member_at = [&](int rank) {
            return rank < living ? ranking_of(tour)[rank] : given();
        };
        return member_at(best_of<Team>(living + 1, -kHugeWeight, [&](int rank) {
                             return member_at(rank) == except
                                        ? -kHugeWeight
                                        : -*member(tour, member_at(rank)).length;
                         }).index);
    }
};

}  // namespace gputsp::detail
