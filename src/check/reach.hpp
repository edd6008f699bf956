#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` if missing links leave no solution for a reason that one stop shows.
void check_reach(const ProblemData& problem);

}  // namespace gputsp::detail
