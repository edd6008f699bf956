#pragma once

#include "backend.hpp"
#include "tsp/goal.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {

/// The number of equal regions of at most `size` cities; even if above one, to load the cores
/// evenly.
[[nodiscard]] inline int count_regions(int cities, int size) {
    const int count = ceil_div(cities, size);
    return count == 1 ? 1 : count + count % 2;
}

/// All that a schedule knows before its first round.
struct Situation {
    Goal goal;
    int cities;
    BackendProfile backend;
    int threads;  ///< They matter only on the CPU, under a time limit.
    bool has_three_axes = false;
    bool is_two_node = false;  ///< Whether each stop is an entry and an exit, as directed ones are.

    Layout layout = Layout::plain;
    [[nodiscard]] int region_size() const {
        return backend.is_wide ? tuning::kDeviceRegion : tuning::kRegion;
    }

    [[nodiscard]] double coarse_kick_factor() const {
        return backend.is_wide ? tuning::kDeviceCoarseKickFactor : tuning::kCoarseKickFactor;
    }

    /// Regions of at most `size`, and on the CPU enough for many cores, unless they would be
    /// smaller than `least`.
    [[nodiscard]] int regions(int count, int size, int least) const {
        const int for_cores =
            backend.is_wide ? 0 : std::min(tuning::kRegionsForCores, count / least);
        return std::max(count_regions(count, size), for_cores - for_cores % 2);
    }

    [[nodiscard]] int cluster_size() const {
        const int most = backend.is_wide ? tuning::kLargestDeviceCluster : tuning::kLargestCluster;
        // The potentials keep the first borders, which a long way to a target pays for.
        const int count = tuning::kLeastGrownClusters / (goal.target && !backend.is_wide ? 2 : 1);
        return std::max(region_size(), std::min(cities / count, most));
    }

    /// How far along the ramp the fast effort has given up some of its search.
    [[nodiscard]] double haste(tuning::Ramp ramp) const {
        if (goal.is_late) return 1;
        const bool is_fast = goal.effort == Effort::fast && !goal.open_ended;
        return is_fast && !backend.is_wide ? ramp.at(cities) : 0;
    }

    /// The first steps of a move gain the most, so haste takes the last ones soon.
    [[nodiscard]] int depth(int shallow, double haste) const {
        const int full = goal.fixed_plan ? goal.fixed_plan->depth : kMostSteps;
        return static_cast<int>(std::lround(1 / std::lerp(1.0 / full, 1.0 / shallow, haste)));
    }

    /// A search without kicks.
    [[nodiscard]] SearchPlan descent(int shallow_depth, double haste) const {
        return {.moves = moves_of(goal.solver),
                .to_optimum = goal.fixed_plan && goal.fixed_plan->to_optimum,
                .depth = depth(shallow_depth, haste),
                .is_draft = true};
    }

    /// An evolution's regions take turns on the threads, and a device evolves them all at once.
    [[nodiscard]] int evolution_turns(int regions) const {
        return backend.is_wide ? 1 : ceil_div(regions, threads);
    }

    /// How many members of the least population are worked on at once.
    [[nodiscard]] int members_at_once() const {
        return backend.is_wide ? tuning::kLeastPopulation
                               : std::min(threads, tuning::kLeastPopulation);
    }

    [[nodiscard]] int evolution_regions() const {
        const int least = has_three_axes ? tuning::kLargestEvolution : tuning::kEvolutionRegion;
        return count_regions(cities,
                             tuning::shrinking_size(cities, tuning::kLargestEvolution, least));
    }
};

}  // namespace gputsp::detail
