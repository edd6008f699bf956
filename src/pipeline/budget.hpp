// How much work an effort asks for, and how much a time limit affords.
#pragma once

#include "pipeline/situation.hpp"

namespace gputsp::detail {

/// The kicks for each city that the effort asks for, unless it has an evolution.
[[nodiscard]] double planned_kicks(const Situation& situation);

/// The population that the effort asks for, or 0.
[[nodiscard]] int planned_population(const Situation& situation);

/// The largest population that memory allows, and that should converge in `seconds_left`.
[[nodiscard]] int affordable_population(const Situation& situation, double seconds_left,
                                        double seconds_per_member);

}  // namespace gputsp::detail
