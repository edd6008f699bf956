#pragma once

#include "tsp/job.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

/// How many stops a cluster should have for this solver.
[[nodiscard]] int usual_part_size(Solver solver);

/// Throws `InvalidInput` if the solver cannot take these options, or a part of `size` stops.
void check_solver(const Options& options, int size);

/// Reorders each list of stops as a tour of its own. In a path, the first and the last stop stay.
void solve_parts(const Job& job, const Geometry& geometry, Lists& parts, bool are_paths,
                 const Options& options);

/// As `solve_parts`, but by `plan` and from the order given, so that no part gets longer.
void polish_parts(const Job& job, const Geometry& geometry, Lists& parts, bool are_paths,
                  const SearchPlan& plan);

/// The tour at which the options' local search ends if it begins at `tour`.
[[nodiscard]] std::vector<City> descend_from(const Job& job, const Cycle& cycle,
                                             const std::vector<City>& tour, const Options& options);

}  // namespace gputsp::detail
