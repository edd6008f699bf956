#pragma once

#include "tsp/job.hpp"

namespace gputsp::detail {

/// The routes of problems that have passed their checks. They are not yet measured.
[[nodiscard]] std::vector<Solution> solve_problems(const Job& job,
                                                   std::span<const Problem> problems,
                                                   Options options);

}  // namespace gputsp::detail
