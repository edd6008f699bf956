#pragma once

#include "base/deadline.hpp"
#include "model/problem_data.hpp"

namespace gputsp::detail {

/// Nearest neighbour's route through a matrix, from one pass over it. The search needs several
/// passes before it has any tour. Empty if the route would break a constraint or lack a link, or
/// on an interrupt. A time limit does not end it, since reading the matrix has taken longer.
[[nodiscard]] std::vector<City> quick_route(const ProblemData& problem, const Deadline& deadline);

}  // namespace gputsp::detail
