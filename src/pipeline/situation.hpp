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

    [[nodiscard]] bool searches_shallowly() const {
        return goal.effort == Effort::fast && !goal.open_ended && cities > tuning::kShallowBeyond;
    }

    [[nodiscard]] int evolution_regions() const {
        return cities <= tuning::kLargestEvolution
                   ? 1
                   : count_regions(cities, tuning::kEvolutionRegion);
    }
};

}  // namespace gputsp::detail
