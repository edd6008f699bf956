#pragma once

#include "model/problem_data.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` unless the problem has what the papers' methods need: a distance between
/// any two stops, which is the same both ways.
void check_plain(const ProblemData& problem, std::string_view what);

/// Throws `InvalidInput` unless the options suit the problem's kind and size.
void check_problem(const ProblemData& problem, const Options& options);

/// The routes, and what is proved of them. Their lengths are left to `measure`. Throws
/// `NoSolution`.
[[nodiscard]] Solution solve_problem(const Job& job, const ProblemData& problem,
                                     const Options& options);

/// Whether a call that solves many can take it together with others.
[[nodiscard]] bool fits_batch(const ProblemData& problem, const Options& options);

}  // namespace gputsp::detail
