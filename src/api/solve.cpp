// The entry points. Each checks its request, runs the stages, and measures the result.
#include <gputsp/error.hpp>
#include <gputsp/solve.hpp>

#include "api/check_options.hpp"
#include "api/run.hpp"
#include "api/solve_problem.hpp"
#include "api/with_clock.hpp"
#include "check/standing.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/merge/cycles.hpp"
#include "methods/solve/solvers.hpp"
#include "model/depots.hpp"
#include "tsp/reduce/conditioning.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp {
namespace detail {
namespace {

Standing standing_of(const Problem& problem, const Solution& solution) {
    if (!ProblemData::of(problem).has_fleet()) return {.objective = solution.length};
    std::vector<Trip> trips;
    trips.reserve(solution.routes.size());
    for (std::size_t i = 0; i < solution.routes.size(); ++i)
        trips.push_back(
            {.length = solution.route_lengths[i], .duration = solution.route_durations[i]});
    Standing standing = gputsp::standing_of(problem, solution.routes, trips);
    standing.cost = solution.cost;
    if (!is_min_max(ProblemData::of(problem).fleet.objective)) standing.objective = solution.cost;
    return standing;
}

/// Passes on the routes that meet the constraints and beat all before, the initial ones included.
class Improvements {
public:
    Improvements(const Problem& problem, const Options& options)
        : problem_(problem), options_(options) {
        if (options.initial_routes.empty()) return;
        Solution given{.routes = options.initial_routes};
        for (const Trip& trip : problem.fleet().depots.empty() ? std::vector<Trip>()
                                                               : problem.check_fleet(given.routes))
            given.route_vehicles.push_back(trip.vehicle);
        take(std::move(given));
    }

    void take(Solution solution) {
        try {
            measure(problem_, solution);
        } catch (const Error&) {
            return;  // They still lack a link, or are over a limit.
        }
        const Standing score = standing_of(problem_, solution);
        if (score >= record_) return;
        record_ = score;
        options_.on_improvement(solution);
    }

private:
    const Problem& problem_;
    const Options& options_;
    Standing record_{.forgone = HUGE_VAL};
};

}  // namespace

Solution solve(const Problem& problem, const Options& options, const Clock& clock) {
    const ProblemData& data = ProblemData::of(problem);
    check_options(options);
    check_problem(data, options);
    try {
        if (!options.initial_routes.empty()) std::ignore = problem.check(options.initial_routes);
    } catch (const InvalidInput& error) {
        throw invalid_input("the initial routes do not fit: ", error);
    }
    Solution solution;
    std::optional<Improvements> improvements;
    if (options.on_improvement) improvements.emplace(problem, options);
    Report report = run(options, clock, demand_of(data, options), [&](const Job& job) {
        if (improvements)
            job.monitor->on_routes = std::bind_front(&Improvements::take, &*improvements);
        solution = solve_problem(job, data, options);
        measure(problem, solution);
    });
    note_target(options, standing_of(problem, solution).objective, report);
    solution.report = std::move(report);
    return solution;
}

Clustering cluster(const Problem& problem, const Options& options, const Clock& clock) {
    const ProblemData& data = ProblemData::of(problem);
    check_plain(data, "clustering");
    std::vector<Point> depots;
    for (const Depot& depot : data.fleet.depots) {
        if (depot.site == DepotSite::mean) depots.push_back(mean_depot(data));
    }
    const Stops extended = depots.empty() ? Stops() : with_depots(data.geometry(), depots);
    const Geometry geometry = depots.empty() ? data.stops->view() : extended.view();
    check_options(options, "cluster", {"clustering"});
    check_clustering(options.clustering, geometry);
    const int count =
        cluster_count(options.clustering, geometry.size, usual_part_size(options.solver));
    Clustering clustering;
    Report report = run(options, clock, {}, [&](const Job& job) {
        job.begin("cluster");
        clustering =
            find_clusters(job, geometry, job.sites_of(geometry), options.clustering, count);
    });
    clustering.added_depots = std::move(depots);
    clustering.report = std::move(report);
    return clustering;
}

Solution merge(const Problem& problem, const std::vector<std::vector<int>>& cycles,
               const Options& options, const Clock& clock) {
    const ProblemData& data = ProblemData::of(problem);
    check_plain(data, "merging");
    if (data.has_fleet() || data.shape.open || data.groups || merges_paths(options.merge)) {
        throw InvalidInput(
            "merging alone joins cycles into a plain closed tour, by the Sigal, mid-edge or "
            "centroid rule");
    }
    Lists lists;
    for (const std::vector<int>& cycle : cycles) {
        if (!cycle.empty()) lists.append(cycle);
    }
    std::ignore = Problem(problem).set_fixed_edges({}).check({lists.items});
    const CycleProblem reduced(data);
    Cycle whole = reduced.cycle();
    if (data.conditioning) whole.geometry = data.conditioning->stops()->view();
    if (!whole.fixed.empty()) check_fixed_merge(options, whole, lists);
    check_options(options, "merge", {"merge", "merge_order"});
    check_merge(options, data.geometry(), lists.count());
    Solution solution;
    solution.report = run(options, clock, {}, [&](const Job& job) {
        job.begin("merge");
        const MergeOrder order = options.merge_order.value_or(MergeOrder::parallel);
        solution.routes = {reduced.to_route(
            whole.fixed.empty() ? merge_cycles(job, whole.geometry, lists, options.merge, order)
                                : merge_with_fixed(job, whole, lists))};
        measure(problem, solution);
    });
    return solution;
}

}  // namespace detail

Solution solve(const Problem& problem, const Options& options) {
    return detail::solve(problem, options, detail::kSteadyClock);
}

Clustering cluster(const Problem& problem, const Options& options) {
    return detail::cluster(problem, options, detail::kSteadyClock);
}

Solution merge(const Problem& problem, const std::vector<std::vector<int>>& cycles,
               const Options& options) {
    return detail::merge(problem, cycles, options, detail::kSteadyClock);
}

const char* version() { return GPUTSP_VERSION; }

}  // namespace gputsp
