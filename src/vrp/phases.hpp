// How the fleet's search spends a budget. Which routes lie where is settled early in an annealing
// run and decides most, so a small problem first tries several short, hot ones, and then spends the
// rest on the best of them. The larger the problem, the fewer it tries.
#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

struct Phase {
    int chains;    ///< The annealing runs, each with its own copy of the routes.
    int parents;   ///< They start from so many of the best routes.
    double share;  ///< Of the budget, for a thread of two.
    double temperature;
    double polish = 0;    ///< Kicks on each chain's routes, for each iteration of the budget.
    double boldness = 0;  ///< See `AnnealingRun`.
    // These are as in `AnnealingRun`.
    int parts = 1;
    bool is_partly_lenient = false;
    int meetings = 0;

    /// A lone chain's subproblems occupy both threads.
    [[nodiscard]] double iterations_of_each(double budget) const {
        return budget * share * (chains == 1 ? 1 : 2.0 / chains);
    }
};

/// Beyond this many customers long routes are shared out among threads; below it, threads each
/// anneal a copy.
inline constexpr int kLargestWhole = 12'000;

/// A typical core's pace. No result relies on it being right.
inline constexpr double kIterationsPerSecond = 250'000;

/// The iterations that an effort asks for. Routes that are packed up to limits need far more, since
/// a good tour says little about them.
[[nodiscard]] double planned_iterations(Effort effort, const FleetProblem& fleet, bool is_packed);

/// For long routes.
[[nodiscard]] std::vector<Phase> loose_phases(Objective objective, int customers);

/// For so many packed routes, and iterations for each of two threads. Only under a time limit may
/// `threads` shape the search; else it is 0.
[[nodiscard]] std::vector<Phase> packed_phases(int customers, int routes, double iterations,
                                               int threads);

/// The shares of the phases and of the finish, among which a time limit is divided.
[[nodiscard]] double total_share(Objective objective, std::span<const Phase> phases,
                                 bool is_packed);

/// The population that brings each route near to its own optimum at last, or 0 if the budget is too
/// shallow for that. `depth` is its iterations for each customer.
[[nodiscard]] int finishing_population(Objective objective, double depth);

}  // namespace gputsp::detail
