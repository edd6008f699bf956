// A route of strokes is only their order. Their directions follow from it.
#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// By stroke: whether it is drawn backwards in the route's shortest travel.
[[nodiscard]] std::vector<bool> best_directions(const ProblemData& problem,
                                                std::span<const City> route);

[[nodiscard]] double travel_of(const ProblemData& problem, std::span<const City> route,
                               const std::vector<bool>& is_reversed);

}  // namespace gputsp::detail
