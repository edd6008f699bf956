#pragma once

#include "model/problem_data.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// A directed matrix gets the duals of its assignment problem, if time allows. Any other problem
/// stays as it is.
[[nodiscard]] ProblemData with_duals(const Job& job, ProblemData problem);

}  // namespace gputsp::detail
