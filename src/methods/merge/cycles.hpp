#pragma once

#include "tsp/job.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

[[nodiscard]] inline bool is_sigal(Merge merge) {
    return merge == Merge::automatic || merge == Merge::sigal;
}

[[nodiscard]] inline bool merges_paths(Merge merge) {
    return merge == Merge::serpentine || merge == Merge::centroid_tour || merge == Merge::ports;
}

/// Throws `InvalidInput` if `clusters` clusters of the geometry cannot be merged as the options
/// say.
void check_merge(const Options& options, const Geometry& geometry, int clusters);

/// Joins cycles that hold each stop once into a tour.
[[nodiscard]] std::vector<City> merge_cycles(const Job& job, Geometry geometry, const Lists& cycles,
                                             Merge merge, MergeOrder order);

/// Throws `InvalidInput` unless such cycles have the fixed edges, and the options name the default
/// merge.
void check_fixed_merge(const Options& options, const Cycle& whole, const Lists& cycles);

/// The default merge, which keeps them.
[[nodiscard]] std::vector<City> merge_with_fixed(const Job& job, const Cycle& whole, Lists cycles);

}  // namespace gputsp::detail
