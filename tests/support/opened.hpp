// A fleet's problem as the search sees it.
#pragma once

#include "model/problem_data.hpp"
#include "support/instances.hpp"
#include "vrp/sweeper.hpp"

namespace gputsp::test {

/// With all that it refers to.
struct Opened {
    Problem problem;
    detail::Stops stops;
    detail::FleetProblem fleet;

    Opened(Problem given, Fleet vehicles = {.depots = {{.salesmen = 2}}})
        : problem(given.set_fleet(std::move(vehicles))),
          stops(with_free_end(problem)),
          fleet(detail::ProblemData::of(problem), stops.view()) {}

    static detail::Stops with_free_end(const Problem& problem) {
        detail::Stops stops = *detail::ProblemData::of(problem).stops;
        if (problem.shape().open) stops.add_free_end(0);
        return stops;
    }
};

/// Runs the search's jobs on a backend.
struct Searcher {
    detail::Deadline deadline;
    detail::NetworkTables network;
    detail::Sweeper sweeper;

    Searcher(detail::ComputeBackend& backend, const detail::FleetProblem& fleet, bool is_packed)
        : network(fleet, is_packed, deadline), sweeper(backend, network, deadline) {}
};

}  // namespace gputsp::test
