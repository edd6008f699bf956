#pragma once

#include "model/problem_data.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

struct WithDuals {
    ProblemData problem;
    std::vector<City> predecessors{};  ///< In the assignment; see `RoughAssignment`.
};

/// A directed matrix gets the duals of its assignment problem, if time allows. Any other problem
/// stays as it is.
[[nodiscard]] WithDuals with_duals(const Job& job, ProblemData problem);

}  // namespace gputsp::detail
