// Picks the solver for a problem's kind, and gives it distances that it can weigh.
#include "api/solve_problem.hpp"

#include "api/ordered_groups.hpp"
#include "api/single_route.hpp"
#include "check/check.hpp"
#include "check/reach.hpp"
#include "check/shortfall.hpp"
#include "exact/subsets.hpp"
#include "model/depots.hpp"
#include "model/vehicles.hpp"
#include "tsp/budget.hpp"
#include "tsp/decompose.hpp"
#include "tsp/duals.hpp"
#include "tsp/reduce/conditioning.hpp"
#include "vrp/partitions.hpp"
#include "vrp/solve_fleet.hpp"

namespace gputsp::detail {
namespace {

/// How often the routes have a matrix's longest entry. That is a missing link, if there are any,
/// and otherwise most likely stands for one.
int count_longest(const ProblemData& problem, const Solution& solution) {
    const Geometry geometry = problem.geometry();
    if (geometry.metric != Metric::matrix) return 0;
    const Fleet& fleet = problem.fleet;
    int count = 0;
    for (std::size_t index = 0; index < solution.routes.size(); ++index) {
        const std::vector<City>& route = solution.routes[index];
        const bool is_path = problem.shape.open ||
                             (problem.has_fleet() &&
                              fleet.depots[fleet.depot_of(solution.route_vehicles[index])].end);
        for (std::size_t i = is_path ? 1 : 0; i < route.size(); ++i) {
            const City before = route[(i == 0 ? route.size() : i) - 1];
            count += geometry.distance(before, route[i]) == geometry.matrix.longest ? 1 : 0;
        }
    }
    return count;
}

/// It takes luck to get rid of the last missing link.
int retries_for_gaps(const Options& options, bool has_missing) {
    if (!options.refine || goal_of(options).open_ended) return 0;
    if (has_missing) return 4;
    return options.effort == Effort::best ? 0 : 2;
}

/// Whether the solver has weighed all solutions.
bool was_exhaustive(const Job& job, const ProblemData& problem, const Options& options) {
    return problem.has_fleet() ? is_always_optimal(FleetProblem(problem, problem.geometry()))
                               : is_tiny(job, CycleProblem(problem).cycle(), goal_of(options));
}

Solution solve_by_type(const Job& job, const ProblemData& given, const Options& options) {
    const ProblemData problem = given.has_fleet() ? with_duals(job, given).problem : given;
    const auto solve = problem.has_fleet() ? solve_fleet : solve_single_route;
    Solution solution = solve(job, problem, options);
    const bool has_missing = problem.stops->matrix.has_missing;
    // A rich fleet's search leaves out a stop sooner than it takes a missing link.
    int gaps = is_rich(problem.fleet) ? 0 : count_longest(problem, solution);
    // An entry that a route has so often is a distance like any other.
    constexpr int kMostLikelyGaps = 8;
    if (gaps == 0 || (!has_missing && gaps > kMostLikelyGaps)) return solution;
    const bool is_exact = solution.optimal || was_exhaustive(job, problem, options);
    const int retries = is_exact ? 0 : retries_for_gaps(options, has_missing);
    for (int retry = 0; retry < retries && gaps > 0 && !job.deadline.has_passed(); ++retry) {
        Options again = options;
        again.effort = std::max(options.effort, Effort::balanced);
        again.initial_routes = std::move(solution.routes);
        solution =
            solve({job.backend, job.host, job.deadline, derive_seed(job.seed, retry), job.monitor},
                  problem, again);
        gaps = count_longest(problem, solution);
    }
    if (!has_missing || gaps == 0) return solution;
    const bool is_proven = is_exact || solution.lower_bound >= problem.stops->matrix.missing;
    throw NoSolution(text(is_proven ? "there is no route" : "no route was found",
                          " that keeps to the links; the best still lacks ", gaps, " of them",
                          is_proven ? "" : ", and a longer time limit may find one"));
}

/// Whether an offset on all distances ranks the solutions as before, and keeps the same ones valid.
bool ignores_offset(const ProblemData& problem) {
    return !problem.has_fleet() ||
           (problem.fleet.objective == Objective::min_sum && !has_limits(problem.fleet) &&
            std::ranges::none_of(vehicle_types(problem), &VehicleType::may_stay_home));
}

/// Every solution has so many, if the problem ignores an offset.
int count_edges(const ProblemData& problem) {
    const int size = problem.size();
    if (!problem.has_fleet()) return problem.shape.open || size == 1 ? size - 1 : size;
    auto edges = static_cast<int>(customers_of(problem.fleet, size).size());
    for (const VehicleType& type : vehicle_types(problem))
        edges += type.finish == kNoCity ? 0 : type.required();
    return edges;
}

/// Vast distances look shorter in a copy that bends them, so routes may only seem to keep a limit.
void confirm_limits(const ProblemData& problem, const Solution& solution) {
    try {
        std::ignore = check_trips(problem, solution.routes, solution.route_vehicles);
    } catch (const InvalidInput&) {
        throw NoSolution(
            "no routes were found that keep the limits; the best need a link that is too long");
    }
}

Solution solve_conditioned(const Job& job, ProblemData problem, Options options,
                           const Conditioning& conditioning) {
    const int edges = count_edges(problem);
    problem.stops = conditioning.stops();
    problem.fleet = conditioning.convert(std::move(problem.fleet));
    if (options.target_length && problem.fleet.objective != Objective::min_max_duration)
        options.target_length = conditioning.convert(*options.target_length, edges);
    if (auto& distance = options.clustering.distance) distance = conditioning.convert(*distance);
    if (job.monitor != nullptr)
        job.monitor->restore_lengths_by([conditioning, edges](double length) {
            return conditioning.needs_missing(length) ? 0 : conditioning.restore(length, edges);
        });
    const auto restored = [conditioning](Solution solution) {
        for (Point& depot : solution.added_depots) depot = conditioning.restore(depot);
        return solution;
    };
    if (job.wants_routes())
        job.monitor->on_routes = [restored, take = job.monitor->on_routes](Solution found) {
            take(restored(std::move(found)));
        };
    Solution solution = restored(solve_by_type(job, problem, options));
    solution.optimal =
        solution.optimal && conditioning.keeps_proof(route_length(
                                problem.geometry(), solution.routes[0], problem.shape.open));
    if (solution.lower_bound)
        solution.lower_bound = conditioning.restore(*solution.lower_bound, edges);
    return solution;
}

}  // namespace

bool fits_batch(const ProblemData& problem, const Options& options) {
    const Geometry geometry = problem.geometry();
    return !problem.has_fleet() && !problem.strokes && !problem.conditioning &&
           geometry.groups == nullptr && geometry.metric != Metric::matrix &&
           geometry.z == nullptr && geometry.size >= tuning::kLeastBatchMember &&
           geometry.size <= largest_batch_member(options);
}

void check_plain(const ProblemData& problem, std::string_view what) {
    const char* const type = problem.strokes                     ? "strokes"
                             : problem.is_directed()             ? "directed distances"
                             : problem.stops->matrix.has_missing ? "missing links"
                                                                 : nullptr;
    if (type != nullptr) throw InvalidInput(text(what, " cannot take ", type));
}

void check_problem(const ProblemData& problem, const Options& options) {
    const bool is_staged = !is_default_pipeline(options) && !is_whole_exact(options);
    if (is_staged || (problem.has_fleet() && options.solver != Solver::automatic))
        check_plain(problem,
                    "the papers' clusterings, solvers and merges, and a solve without refinement,");
    if (problem.are_groups_ordered && is_staged)
        throw InvalidInput("the papers' methods cannot keep groups in a given order");
    if (options.solver == Solver::two_opt && problem.is_directed())
        throw InvalidInput("2-opt reverses stretches, which a directed problem does not allow");
    const bool reads_all_pairs = problem.has_fleet() || options.compute_lower_bound ||
                                 options.candidates == Candidates::alpha;
    if (reads_all_pairs && problem.stops->matrix.size > Problem::kMaxMatrixStops)
        throw InvalidInput(
            text("with a list of links, salesmen, bounds and alpha candidates take at most ",
                 Problem::kMaxMatrixStops, " stops"));
    check_reach(problem);
    check_shortfall(problem);
    (problem.has_fleet() ? check_fleet_options : check_single_route)(problem, options);
}

Solution solve_problem(const Job& job, const ProblemData& problem, const Options& options) {
    if (problem.are_groups_ordered) return solve_ordered_groups(job, problem, options);
    std::shared_ptr<const Conditioning> conditioning = problem.conditioning;
    if (conditioning && conditioning->shifts() && !ignores_offset(problem))
        conditioning = Conditioning::of(*problem.stops, false);
    Solution solution = conditioning ? solve_conditioned(job, problem, options, *conditioning)
                                     : solve_by_type(job, problem, options);
    if (conditioning && conditioning->bends() && has_limits(problem.fleet))
        confirm_limits(problem, solution);
    if (job.monitor != nullptr) solution.converged = job.monitor->converged;
    return solution;
}

}  // namespace gputsp::detail
