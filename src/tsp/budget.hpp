// How much work an effort asks for, and how much a time limit affords.
#pragma once

#include "tsp/job.hpp"
#include "tsp/situation.hpp"

namespace gputsp::detail {

/// The balanced effort's kicks for each city, where it has no evolution.
[[nodiscard]] double balanced_kicks(const Situation& situation);

/// The kicks for each city that the effort asks for, unless it has an evolution.
[[nodiscard]] double planned_kicks(const Situation& situation);

/// Those to add once so many are made, and the last round has gained this share of the length.
[[nodiscard]] double extra_kicks(const Situation& situation, double kicks, double share_gained);

/// The population that the effort asks for, or 0.
[[nodiscard]] int planned_population(const Situation& situation);

/// What is done to a tour of so many cities in `solve_batch`.
[[nodiscard]] SearchPlan batch_member_plan(const Options& options, int cities,
                                           BackendProfile backend);

/// A larger problem is better solved by itself.
[[nodiscard]] int largest_batch_member(const Options& options);

/// What is done to each problem of a call that solves many.
[[nodiscard]] SearchPlan batch_plan(const Job& job, const Options& options,
                                    const Problems& problems);

/// Gives the plan for a batch of `tours` so many kicks for each city. A lone tour gets replicas.
void share_out_kicks(double kicks, int tours, BackendProfile backend, SearchPlan& plan);

/// The largest population that memory allows, and that should converge in `seconds_left`.
[[nodiscard]] int affordable_population(const Situation& situation, double seconds_left,
                                        double seconds_per_member);

}  // namespace gputsp::detail
