// Picks the solver for a problem's kind, and gives it distances that it can weigh.
#include "api/solve_problem.hpp"

#include "api/single_route.hpp"
#include "fleet/solve_fleet.hpp"
#include "pipeline/budget.hpp"
#include "pipeline/goal.hpp"
#include "problem/conditioning.hpp"
#include "problem/depots.hpp"

namespace gputsp::detail {
namespace {

/// Whether a route has a matrix's longest entry, which most likely stands for "no link".
bool has_missing_link(const ProblemData& problem, const Solution& solution) {
    const Geometry geometry = problem.geometry();
    if (geometry.metric != Metric::matrix) return false;
    for (const std::vector<City>& route : solution.routes) {
        for (std::size_t i = problem.shape.open ? 1 : 0; i < route.size(); ++i) {
            const City before = route[(i == 0 ? route.size() : i) - 1];
            if (geometry.distance(before, route[i]) == geometry.matrix.longest) return true;
        }
    }
    return false;
}

Solution solve_by_kind(const Job& job, const ProblemData& problem, const Options& options) {
    const auto solve = problem.has_fleet() ? solve_fleet : solve_single_route;
    Solution solution = solve(job, problem, options);
    if (options.effort == Effort::best || !options.refine || goal_of(options).open_ended)
        return solution;
    // Missing links are all equally long, so no move brings the ends of one closer together, and
    // it takes luck to get rid of the last.
    constexpr int kMostRetries = 2;
    for (int retry = 0; retry < kMostRetries && !solution.optimal &&
                        has_missing_link(problem, solution) && !job.deadline.has_passed();
         ++retry) {
        Options again = options;
        again.effort = Effort::balanced;
        again.initial_routes = std::move(solution.routes);
        solution =
            solve({job.backend, job.host, job.deadline, derive_seed(job.seed, retry), job.monitor},
                  problem, again);
    }
    return solution;
}

/// Every solution has so many.
int count_edges(const ProblemData& problem) {
    const int size = problem.size();
    if (!problem.has_fleet()) return problem.shape.open || size == 1 ? size - 1 : size;
    const std::size_t returns =
        problem.shape.open ? 0 : salesmen_depots(problem.fleet, size).size();
    return static_cast<int>(customers_of(problem.fleet, size).size() + returns);
}

Solution solve_conditioned(const Job& job, ProblemData problem, Options options,
                           const Conditioning& conditioning) {
    const int edges = count_edges(problem);
    problem.stops = conditioning.stops();
    if (options.target_length)
        options.target_length = conditioning.convert(*options.target_length, edges);
    if (auto& distance = options.clustering.distance) distance = conditioning.convert(*distance);
    if (job.monitor != nullptr)
        job.monitor->restore_lengths_by(
            [conditioning, edges](double length) { return conditioning.restore(length, edges); });
    Solution solution = solve_by_kind(job, problem, options);
    for (Point& depot : solution.added_depots) depot = conditioning.restore(depot);
    solution.optimal =
        solution.optimal && conditioning.keeps_proof(route_length(
                                problem.geometry(), solution.routes[0], problem.shape.open));
    if (solution.lower_bound)
        solution.lower_bound = conditioning.restore(*solution.lower_bound, edges);
    return solution;
}

}  // namespace

bool fits_batch(const ProblemData& problem, const Options& options) {
    constexpr int kLargestExactMember = 8;
    const Geometry geometry = problem.geometry();
    return !problem.has_fleet() && !problem.conditioning && geometry.groups == nullptr &&
           geometry.metric != Metric::matrix && geometry.heights == nullptr &&
           geometry.size > kLargestExactMember && geometry.size <= largest_batch_member(options);
}

void check_problem(const ProblemData& problem, const Options& options) {
    (problem.has_fleet() ? check_fleet_options : check_single_route)(problem, options);
}

Solution solve_problem(const Job& job, const ProblemData& problem, const Options& options) {
    std::shared_ptr<const Conditioning> conditioning = problem.conditioning;
    // The longest route has no fixed number of edges.
    if (conditioning && conditioning->shifts() && problem.has_fleet() &&
        problem.fleet.objective == Objective::min_max)
        conditioning = Conditioning::of(*problem.stops, false);
    Solution solution = conditioning ? solve_conditioned(job, problem, options, *conditioning)
                                     : solve_by_kind(job, problem, options);
    if (job.monitor != nullptr) solution.converged = job.monitor->converged;
    return solution;
}

}  // namespace gputsp::detail
