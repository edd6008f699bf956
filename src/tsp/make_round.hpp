// A round of each kind, sized for the problem and the backend. The schedule adds the moves and the
// seed.
#pragma once

#include "tsp/situation.hpp"

namespace gputsp::detail {

/// Whether the time left is too short for a whole first search.
[[nodiscard]] bool is_pressed(const Situation& situation, double seconds_spent,
                              double seconds_left);

[[nodiscard]] int count_clusters(const Situation& situation);

/// What builds and searches the clusters.
[[nodiscard]] SearchPlan first_search(const Situation& situation, double seconds_spent,
                                      double seconds_left);

[[nodiscard]] Round seam_round(const Situation& situation);

/// A round of any kind that kicks. `step` and `kicks_made` are for each city of the whole problem.
[[nodiscard]] Round kick_round(const Situation& situation, RoundKind kind, double step,
                               double kicks_made);

[[nodiscard]] Round evolution_round(const Situation& situation, int population,
                                    double seconds_left);

/// The round that mends the borders of an evolution of regions.
[[nodiscard]] Round band_round(const Situation& situation, const Round& evolution,
                               double seconds_left);

}  // namespace gputsp::detail
