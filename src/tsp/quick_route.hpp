#pragma once

#include "base/deadline.hpp"
#include "model/problem_data.hpp"

namespace gputsp::detail {

/// Nearest neighbour's route through a matrix, from one pass over it. The search needs several
/// passes before it has any tour. Empty if the route would break a constraint, lack a link, or be
/// overdue.
[[nodiscard]] std::vector<City> quick_route(const ProblemData& problem, const Deadline& deadline);

}  // namespace gputsp::detail
