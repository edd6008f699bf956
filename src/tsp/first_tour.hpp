#pragma once

#include "tsp/job.hpp"
#include "tsp/reduce/cycle_problem.hpp"
#include "tsp/situation.hpp"

namespace gputsp::detail {

[[nodiscard]] Situation situation_of(const Job& job, const Cycle& cycle, const Goal& goal,
                                     const Workspace& workspace);

/// Gives the workspace a tour, which may still break the cycle's constraints. Returns whether that
/// has the right course already; see `Goal::has_course`.
bool make_first_tour(const Job& job, const Cycle& cycle, const Goal& goal, Workspace& workspace);

}  // namespace gputsp::detail
