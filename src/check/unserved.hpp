// The stops that routes leave out, and what they are worth.
#pragma once

#include <gputsp/solution.hpp>

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// The customers that none of the routes has, ascending.
[[nodiscard]] std::vector<City> stops_left_out(const ProblemData& problem,
                                               const std::vector<std::vector<int>>& routes);

/// Each with the reason: what keeps every vehicle from serving it even alone, if anything does.
[[nodiscard]] std::vector<Unserved> explain_unserved(const ProblemData& problem,
                                                     std::span<const City> stops);

}  // namespace gputsp::detail
