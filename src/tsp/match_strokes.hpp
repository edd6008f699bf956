#pragma once

#include "base/lists.hpp"
#include "tsp/job.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

/// Whether the cycle is of one-way strokes, in no groups.
[[nodiscard]] bool can_match_strokes(const Cycle& cycle);

/// Cycles through all stops with all fixed edges, whose other edges are nearly a cheapest matching
/// of the exits to the entries. More passes bring it nearer, and one in a hurry begins rougher.
[[nodiscard]] Lists match_strokes(const Job& job, const Cycle& cycle, int passes, bool is_hurried);

}  // namespace gputsp::detail
