#pragma once

#include "tsp/job.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

/// The number of clusters that the options make of so many stops.
[[nodiscard]] int clusters_for_solver(const Options& options, int stops);

/// A tour of the problem's cycle that meets its constraints, unrefined.
[[nodiscard]] std::vector<City> staged_tour(const Job& job, const ProblemData& problem,
                                            const Cycle& cycle, const Options& options);

}  // namespace gputsp::detail
