#pragma once

#include <gputsp/options.hpp>

#include "model/problem_data.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// One route through groups whose order is given.
[[nodiscard]] Solution solve_ordered_groups(const Job& job, const ProblemData& problem,
                                            const Options& options);

}  // namespace gputsp::detail
