// The entry points. Each checks its request, runs the stages, and measures the result.
#include <gputsp/error.hpp>
#include <gputsp/solve.hpp>

#include "api/check_options.hpp"
#include "api/run.hpp"
#include "api/single_route.hpp"
#include "fleet/solve_fleet.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/merge/cycles.hpp"
#include "methods/solve/solvers.hpp"
#include "problem/cycle_problem.hpp"
#include "problem/depots.hpp"

namespace gputsp {

using detail::Job;
using detail::ProblemData;

Solution solve(const Problem& problem, const Options& options) {
    const ProblemData& data = ProblemData::of(problem);
    detail::check_options(options);
    (data.has_fleet() ? detail::check_fleet_options : detail::check_single_route)(data, options);
    try {
        if (!options.initial_routes.empty()) std::ignore = problem.check(options.initial_routes);
    } catch (const InvalidInput& fault) {
        throw InvalidInput(std::string("the initial routes do not fit: ") + fault.what());
    }
    Solution solution;
    Report report = detail::run(options, [&](const Job& job) {
        solution = (data.has_fleet() ? detail::solve_fleet : detail::solve_single_route)(job, data,
                                                                                         options);
        detail::measure(problem, solution);
    });
    detail::note_target(
        options,
        data.fleet.objective == Objective::min_max ? solution.longest_route : solution.length,
        report);
    solution.report = std::move(report);
    return solution;
}

Clustering cluster(const Problem& problem, const Options& options) {
    const ProblemData& data = ProblemData::of(problem);
    std::vector<Point> depots;
    for (const Depot& depot : data.fleet.depots) {
        if (depot.site == DepotSite::mean) depots.push_back(detail::mean_depot(data));
    }
    const detail::Stops extended =
        depots.empty() ? detail::Stops() : detail::with_depots(data.geometry(), depots);
    const detail::Geometry geometry = depots.empty() ? data.stops->view() : extended.view();
    detail::check_options(options, "cluster", {"clustering"});
    detail::check_clustering(options.clustering, geometry);
    const int count = detail::cluster_count(options.clustering, geometry.size,
                                            detail::usual_part_size(options.solver));
    Clustering clustering;
    Report report = detail::run(options, [&](const Job& job) {
        job.begin("cluster");
        clustering = detail::find_clusters(job, geometry, options.clustering, count);
    });
    clustering.added_depots = std::move(depots);
    clustering.report = std::move(report);
    return clustering;
}

Solution merge(const Problem& problem, const std::vector<std::vector<int>>& cycles,
               const Options& options) {
    const ProblemData& data = ProblemData::of(problem);
    if (data.has_fleet() || data.shape.open || data.groups || !data.fixed_edges.empty() ||
        detail::merges_paths(options.merge)) {
        throw InvalidInput(
            "merging alone joins cycles into a plain closed tour, by the Sigal, mid-edge or "
            "centroid rule");
    }
    detail::Lists lists;
    for (const std::vector<int>& cycle : cycles) {
        if (!cycle.empty()) lists.append(cycle);
    }
    std::ignore = problem.check({lists.items});
    detail::check_options(options, "merge", {"merge", "merge_order"});
    detail::check_merge(options, data.geometry(), lists.count());
    Solution solution;
    solution.report = detail::run(options, [&](const Job& job) {
        job.begin("merge");
        const MergeOrder order = options.merge_order.value_or(MergeOrder::parallel);
        solution.routes = {detail::CycleProblem(data).to_route(
            detail::merge_cycles(job, data.geometry(), lists, options.merge, order))};
        detail::measure(problem, solution);
    });
    return solution;
}

const char* version() { return GPUTSP_VERSION; }

}  // namespace gputsp
