#pragma once

#include <gputsp/options.hpp>

#include "model/targets.hpp"
#include "search/plan.hpp"

namespace gputsp::detail {

/// How far to take one tour.
struct Goal {
    Effort effort = Effort::balanced;
    Solver solver = Solver::automatic;
    bool open_ended = false;  ///< Go on past the effort, to the target or the deadline.
    std::optional<double> target{};
    std::optional<Candidates> candidates{};
    /// In place of the effort: as much as this plan would do to the tour in one piece, at its depth
    /// and without potentials.
    std::optional<SearchPlan> fixed_plan{};
    /// Whether the tour at hand has the right course, since it follows the solution of a simpler
    /// problem. A few kicks then do more than an evolution, whose members would begin anew.
    bool has_course = false;
    bool sets_course = false;  ///< Whether this is such a simpler problem, of representatives.
    bool is_late = false;      ///< The time is up, so all is done in haste, and without kicks.
};

[[nodiscard]] inline Goal goal_of(const Options& options) {
    return {options.effort, options.solver, options.time_limit || options.target_length,
            options.target_length, options.candidates};
}

/// Whether a backend's search is all that the solver needs.
[[nodiscard]] inline bool is_local_search(Solver solver) {
    return solver == Solver::automatic ||
           (solver >= Solver::two_opt && solver <= Solver::lin_kernighan);
}

/// The neighbourhood of a solver's local search; Lin-Kernighan for those that have none.
[[nodiscard]] inline Moves moves_of(Solver solver) {
    switch (solver) {
        case Solver::two_opt:
            return Moves::two_opt;
        case Solver::or_opt:
            return Moves::or_opt;
        case Solver::three_opt:
            return Moves::three_opt;
        default:
            return Moves::lin_kernighan;
    }
}

}  // namespace gputsp::detail
