// One route: by the default pipeline, by the methods that the options name, or with a proof.
#include "api/single_route.hpp"

#include <gputsp/error.hpp>

#include "exact/held_karp.hpp"
#include "exact/subsets.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/merge/cycles.hpp"
#include "methods/solve/solvers.hpp"
#include "methods/stages.hpp"
#include "tsp/decompose.hpp"
#include "tsp/duals.hpp"
#include "tsp/patch_assignment.hpp"
#include "tsp/quick_route.hpp"
#include "tsp/reduce/repair.hpp"
#include "tsp/reduce/strokes.hpp"
#include "tsp/reduce/symmetrise.hpp"
#include "tsp/solve_exactly.hpp"

namespace gputsp::detail {
namespace {

/// Whether the options leave the clusters and their merging to the library.
bool leaves_clusters_open(const Options& options) {
    return options.clustering.method == ClusterMethod::automatic && !options.clustering.count &&
           is_sigal(options.merge) &&
           options.merge_order.value_or(MergeOrder::parallel) == MergeOrder::parallel;
}

/// The shorter of the given route and, for a refined result, the stops' own order; empty if there
/// is neither.
std::vector<City> best_known_tour(const CycleProblem& reduced, const Options& options) {
    const Cycle cycle = reduced.cycle();
    std::vector<City> given;
    if (!options.initial_routes.empty()) given = reduced.to_tour(options.initial_routes[0]);
    if (!options.refine) return given;
    return shorter_of(cycle.geometry, std::move(given), own_order(cycle));
}

/// Empty unless the problem can be symmetrised.
std::vector<City> symmetrised_route(const Job& job, const ProblemData& problem,
                                    const Options& options, Effort effort) {
    if (problem.size() <= kLargestTiny || !options.initial_routes.empty()) return {};
    const std::optional<ProblemData> symmetric = symmetrise(problem, job.deadline);
    if (!symmetric) return {};
    job.begin("solve");
    const CycleProblem reduced(*symmetric);
    const Goal goal{effort, options.solver};
    return better_direction(problem,
                            reduced.to_route(find_tour(job.part(0), reduced.cycle(), goal)));
}

/// Empty unless the assignment of a directed matrix has few cycles.
std::vector<City> patched_tour(const WithDuals& assigned, const CycleProblem& reduced) {
    std::vector<City> route =
        patch_assignment(assigned.problem.stops->matrix, assigned.predecessors);
    return route.empty() ? route : repair(reduced.cycle(), reduced.to_tour(std::move(route)));
}

std::vector<City> find_heuristic_tour(const Job& job, const ProblemData& problem,
                                      const Cycle& cycle, const Options& options, const Goal& goal,
                                      const std::vector<City>& initial) {
    if (is_default_pipeline(options)) return find_tour(job, cycle, goal, initial);
    if (!options.refine && !initial.empty() && leaves_clusters_open(options) &&
        !options.solver_restarts && is_local_search(options.solver) &&
        options.solver != Solver::automatic)
        return descend_from(job, cycle, initial, options);
    const std::vector<City> tour =
        shorter_of(cycle.geometry, staged_tour(job, problem, cycle, options), initial);
    return options.refine ? refine_tour(job, cycle, goal, tour) : tour;
}

/// For a matrix whose search may be cut short before it has a tour; otherwise empty.
std::vector<City> insuring_route(const Job& job, const ProblemData& problem,
                                 const Options& options) {
    const bool may_be_cut = job.deadline.has_limit() || options.interrupt != nullptr;
    const bool is_slow =
        problem.stops->metric == Metric::matrix && problem.size() > tuning::kQuickRouteBeyond;
    return may_be_cut && is_slow && options.refine ? quick_route(problem, job.deadline)
                                                   : std::vector<City>();
}

Solution solve_cycle(Job job, const ProblemData& given, Turns turns, const Options& options,
                     Goal goal) {
    // The quickest ways to a route come first, since the deadline may come at any time.
    const std::vector<City> insurance = insuring_route(job, given, options);
    // A directed evolution is slow on many stops, so there the symmetric problem gets the effort.
    const bool is_large = given.size() > tuning::kLargestDirectedEvolution && !goal.target;
    std::vector<City> symmetrised =
        symmetrised_route(job, given, options, is_large ? goal.effort : Effort::fast);
    goal.has_course = is_large && !symmetrised.empty();
    const WithDuals assigned = with_duals(job, given);
    const ProblemData& problem = assigned.problem;
    const CycleProblem reduced(problem, turns);
    const Cycle cycle = reduced.cycle();
    std::vector<City> initial = best_known_tour(reduced, options);
    if (!symmetrised.empty())
        initial = shorter_of(cycle.geometry, reduced.to_tour(std::move(symmetrised)), initial);
    else if (options.refine)
        initial = shorter_of(cycle.geometry, patched_tour(assigned, reduced), initial);
    if (goal.target) *goal.target += reduced.surplus();
    if (job.monitor != nullptr) job.monitor->surplus = reduced.surplus();
    if (job.wants_routes()) {
        job.offer = [&](const auto& tour) {
            job.monitor->offer([&] { return Solution{.routes = {reduced.to_route(tour())}}; });
        };
    }
    // Where all links are alike, any route along them is the shortest.
    if (const MatrixView& matrix = cycle.geometry.matrix; matrix.is_even && !goal.target)
        goal.target = matrix.shortest * problem.size() * (1 + 1e-9);

    Proof proof;
    if (is_whole_exact(options)) {
        proof = solve_exactly(job, cycle, initial, goal.target);
    } else {
        // Under a time limit the search would leave the bound no time, so the bound goes first.
        const auto prove = [&] {
            job.begin("bound");
            proof.lower_bound = lower_bound(cycle, job.deadline.portion(tuning::kBoundTimeShare));
        };
        if (options.compute_lower_bound && options.time_limit) {
            // An interrupt may leave nothing after it, so a quick tour insures against that.
            if (is_default_pipeline(options) &&
                cycle.geometry.size < tuning::kInsuredStopsPerSecond * job.deadline.remaining())
                initial = find_tour(job, cycle, {Effort::fast, options.solver}, initial);
            prove();
        }
        proof.tour = find_heuristic_tour(job, problem, cycle, options, goal, initial);
        if (options.compute_lower_bound && !options.time_limit) prove();
        proof.optimal = options.compute_lower_bound &&
                        meets_bound(route_length(cycle.geometry, proof.tour), proof.lower_bound);
    }
    if (!insurance.empty())
        proof.tour = shorter_of(cycle.geometry, std::move(proof.tour), reduced.to_tour(insurance));
    Solution solution;
    solution.routes.push_back(reduced.to_route(std::move(proof.tour)));
    if (options.compute_lower_bound || is_whole_exact(options))
        solution.lower_bound = std::max(0.0, proof.lower_bound - reduced.surplus());
    solution.optimal = proof.optimal;
    return solution;
}

Turns best_turns(const ProblemData& problem, const std::vector<int>& route) {
    const std::vector<bool> is_reversed = best_directions(problem, route);
    return {is_reversed[problem.shape.start.value_or(0)],
            is_reversed[problem.shape.end.value_or(0)]};
}

/// Which way round a path begins and ends matters only to few strokes, and to a proof.
std::vector<Turns> turns_to_try(const ProblemData& problem, const Options& options) {
    const Shape& shape = problem.shape;
    if (!problem.strokes || problem.is_directed() || !shape.open) return {{}};
    constexpr int kFewStrokes = 100;
    if (problem.size() > kFewStrokes && !options.compute_lower_bound && !is_whole_exact(options)) {
        if (options.initial_routes.empty()) return {{}};
        return {best_turns(problem, options.initial_routes[0])};
    }
    std::vector<Turns> choices{{}};
    if (shape.start) choices.push_back({.start = true});
    if (shape.end) choices.push_back({.end = true});
    if (shape.start && shape.end) choices.push_back({true, true});
    return choices;
}

/// Each choice gets the effort's search, and its bound or proof, in a share of the time. Only the
/// best goes on to a limit or a target, which another might never reach.
Solution solve_turns(const Job& job, const ProblemData& problem, std::span<const Turns> choices,
                     Options options) {
    const auto travel = [&](const Solution& solution) {
        return travel_of(problem, solution.routes[0], best_directions(problem, solution.routes[0]));
    };
    const Goal goal = goal_of(options);
    Goal trial = goal;
    trial.open_ended = false;
    Solution best;
    for (std::size_t i = 0; i < choices.size(); ++i) {
        const Deadline share = job.deadline.portion(1.0 / static_cast<double>(choices.size() - i));
        Solution own = solve_cycle({job.backend, job.host, share, job.seed, job.monitor}, problem,
                                   choices[i], options, trial);
        best.lower_bound = i == 0 ? own.lower_bound : std::min(best.lower_bound, own.lower_bound);
        best.optimal = own.optimal && (i == 0 || best.optimal);
        if (i == 0 || travel(own) < travel(best)) best.routes = std::move(own.routes);
    }
    if (best.optimal || job.deadline.has_passed() || !goal.open_ended || is_whole_exact(options))
        return best;
    const Turns turns = best_turns(problem, best.routes[0]);
    options.initial_routes = std::move(best.routes);
    options.compute_lower_bound = false;
    best.routes = solve_cycle(job, problem, turns, options, goal).routes;
    return best;
}

}  // namespace

bool is_whole_exact(const Options& options) {
    return options.solver == Solver::exact &&
           (leaves_clusters_open(options) || options.clustering.method == ClusterMethod::none);
}

bool is_default_pipeline(const Options& options) {
    return leaves_clusters_open(options) && !options.solver_restarts && options.refine &&
           (is_local_search(options.solver) || options.solver == Solver::eax);
}

void check_single_route(const ProblemData& problem, const Options& options) {
    const Geometry geometry = problem.geometry();
    check_clustering(options.clustering, geometry);
    // Affinity propagation, and linkage to a distance, count their own clusters.
    const bool is_count_known =
        options.clustering.method != ClusterMethod::affinity && !options.clustering.distance;
    const int clusters = is_whole_exact(options) ? 1 : clusters_for_solver(options, geometry.size);
    check_merge(options, geometry, is_count_known ? clusters : 1);
    check_solver(options, is_count_known ? ceil_div(geometry.size, clusters) : 1);
}

Solution solve_single_route(const Job& job, const ProblemData& problem, const Options& options) {
    const std::vector<Turns> choices = turns_to_try(problem, options);
    return choices.size() == 1 ? solve_cycle(job, problem, choices[0], options, goal_of(options))
                               : solve_turns(job, problem, choices, options);
}

}  // namespace gputsp::detail
