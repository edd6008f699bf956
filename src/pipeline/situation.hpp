#pragma once

#include "backend.hpp"
#include "pipeline/goal.hpp"
#include "pipeline/tuning.hpp"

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
    int threads;  ///< They matter only under a time limit.

    [[nodiscard]] int region_size() const {
        return backend.is_wide ? tuning::kDeviceRegion : tuning::kRegion;
    }

    [[nodiscard]] double coarse_kick_factor() const {
        return backend.is_wide ? tuning::kDeviceCoarseKickFactor : tuning::kCoarseKickFactor;
    }

    /// How far along the ramp the fast effort has given up some of its search.
    [[nodiscard]] double haste(tuning::Ramp ramp) const {
        return goal.effort == Effort::fast && !goal.open_ended ? ramp.at(cities) : 0;
    }

    /// A search without kicks.
    [[nodiscard]] SearchPlan descent(int full_depth, int shallow_depth) const {
        const double depth = std::lerp(goal.like ? goal.like->depth : full_depth, shallow_depth,
                                       haste(tuning::kDepthFades));
        return {.moves = moves_of(goal.solver),
                .to_optimum = goal.like && goal.like->to_optimum,
                .depth = static_cast<int>(std::lround(depth)),
                .is_draft = true};
    }

    [[nodiscard]] int evolution_regions() const {
        return count_regions(cities, tuning::shrinking_size(cities, tuning::kLargestEvolution,
                                                            tuning::kEvolutionRegion));
    }
};

}  // namespace gputsp::detail
