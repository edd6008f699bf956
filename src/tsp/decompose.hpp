// The default way to one tour: cluster, solve the batch, merge, and refine round by round. The
// cities stay on the backend throughout.
//
// Invariant: from the first tour on, it meets the cycle's constraints and never gets longer.
// Source: the three stages of "Solving traveling salesman problem via clustering and a new
// algorithm for merging tours" (anonymous); the rounds are this library's own.
#pragma once

#include "tsp/job.hpp"
#include "tsp/reduce/cycle_problem.hpp"
#include "tsp/situation.hpp"

namespace gputsp::detail {

class Decomposition {
public:
    /// The cycle's arrays must outlive it.
    Decomposition(const Job& job, const Cycle& cycle, const Goal& goal);

    /// Makes the first tour. For stops in a device's memory, the caller must make it keep the
    /// constraints.
    void build();
    /// For one that is shorter than the first. Nothing is known of its course.
    void replace_tour(std::span<const City> tour);
    /// Improves the tour until the goal is met or the deadline comes.
    void refine();

    /// Whether the deadline came before the end of the first round.
    [[nodiscard]] bool is_unfinished() const {
        return job_.deadline.was_noticed() && !has_whole_round_;
    }

    /// A tour that is loaded into it must meet the cycle's constraints.
    [[nodiscard]] Workspace& workspace() const { return *workspace_; }

private:
    [[nodiscard]] bool has_reached_target() const;
    void choose_candidates();

    Job job_;
    Cycle cycle_;
    Goal goal_;
    std::unique_ptr<Workspace> workspace_;
    bool has_whole_round_ = false;
};

/// Whether dynamic programming takes the place of the search. If so now, it did so before.
[[nodiscard]] bool is_tiny(const Job& job, const Cycle& cycle, const Goal& goal);

/// The shorter of those that are not empty; `tour` if they are equal.
[[nodiscard]] std::vector<City> shorter_of(const Geometry& geometry, std::vector<City> tour,
                                           std::span<const City> rival);

/// A short tour that meets the cycle's constraints, and an optimal one if the cycle is tiny. It is
/// no longer than `initial`, if that is given.
[[nodiscard]] std::vector<City> find_tour(const Job& job, const Cycle& cycle, const Goal& goal,
                                          std::span<const City> initial = {});

/// As `find_tour`, but it only refines `tour`.
[[nodiscard]] std::vector<City> refine_tour(const Job& job, const Cycle& cycle, const Goal& goal,
                                            std::span<const City> tour);

}  // namespace gputsp::detail
