// The papers' way to one tour: cluster, solve and merge, each by the method that the options name.
#include "methods/stages.hpp"

#include "base/invariants.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/merge/cycles.hpp"
#include "methods/merge/paths.hpp"
#include "methods/solve/solvers.hpp"
#include "tsp/reduce/repair.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {
namespace {

std::vector<City> solve_and_merge(const Job& job, const Geometry& geometry, Lists parts,
                                  const Options& options) {
    const bool as_paths = merges_paths(options.merge) && parts.count() > 1;
    if (as_paths) parts = plan_paths(job, geometry, parts, options);
    job.begin("solve");
    solve_parts(job, geometry, parts, as_paths, options);
    job.begin("merge");
    if (as_paths) return chain_paths(parts);
    return merge_cycles(job, geometry, parts, options.merge,
                        options.merge_order.value_or(MergeOrder::parallel));
}

/// The stages know nothing of groups and fixed edges; `repair` adds them.
std::vector<City> run_stages(const Job& job, Geometry geometry, const Options& options) {
    geometry.groups = nullptr;
    job.begin("cluster");
    Sites sites = job.sites_of(geometry);
    const std::optional<Lists> clusters = find_parts(job, geometry, sites, options.clustering,
                                                     clusters_for_solver(options, geometry.size));
    if (!clusters) return cut_along_curve(job, geometry, 1).items;
    check_merge(options, geometry, clusters->count());
    // The later stages see one stop of each site, and a cluster's stops side by side in memory.
    Lists kept;
    for (int cluster = 0; cluster < clusters->count(); ++cluster) {
        std::vector<City> stops((*clusters)[cluster].begin(), (*clusters)[cluster].end());
        sites.collapse(stops);
        kept.append(stops);
    }
    std::vector<City> tour = solve_and_merge(job, Stops::select(geometry, kept.items).view(),
                                             {indices(kept.offsets.back()), kept.offsets}, options);
    for (City& stop : tour) stop = kept.items[stop];
    sites.expand(tour);
    return tour;
}

}  // namespace

int clusters_for_solver(const Options& options, int stops) {
    int size = usual_part_size(options.solver);
    const bool names_no_stage = options.clustering.method == ClusterMethod::automatic &&
                                options.merge == Merge::automatic && !options.merge_order;
    if (!options.refine && names_no_stage && size == usual_part_size(Solver::automatic))
        size = tuning::shrinking_size(stops, tuning::kLargestUnrefinedWhole, size);
    return cluster_count(options.clustering, stops, size);
}

std::vector<City> staged_tour(const Job& job, const ProblemData& problem, const Cycle& cycle,
                              const Options& options) {
    std::vector<City> tour = run_stages(job, problem.geometry(), options);
    assert(visits_each_once(tour, problem.size()));
    // A free end takes the place of the longest edge.
    if (std::ssize(tour) < cycle.geometry.size) {
        const auto size = static_cast<int>(tour.size());
        const int longest = std::ranges::max(indices(size), {}, [&](int i) {
            fetch_ahead(cycle.geometry, tour, i);
            return cycle.geometry.distance(tour[i], tour[(i + 1) % size]);
        });
        tour.insert(tour.begin() + longest + 1, size);
    }
    return meets_constraints(cycle, tour) ? tour : repair(cycle, tour);
}

}  // namespace gputsp::detail
