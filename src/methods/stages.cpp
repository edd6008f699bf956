// The papers' way to one tour: cluster, solve and merge, each by the method that the options name.
#include "methods/stages.hpp"

#include "base/invariants.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/merge/cycles.hpp"
#include "methods/merge/paths.hpp"
#include "methods/solve/solvers.hpp"
#include "problem/repair.hpp"

namespace gputsp::detail {
namespace {

std::vector<City> solve_and_merge(const Job& job, const Geometry& geometry, Lists parts,
                                  const Options& options) {
    const bool as_paths = merges_paths(options.merge) && parts.count() > 1;
    if (as_paths) parts = plan_paths(job, geometry, parts, options.merge);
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
    const Clustering clustering = find_clusters(job, geometry, sites, options.clustering,
                                                count_clusters(options, geometry.size));
    check_merge(options, geometry, clustering.count);
    std::vector<City> kept = indices(geometry.size);
    sites.collapse(kept);
    std::vector<int> labels(kept.size());
    std::ranges::transform(kept, labels.begin(),
                           [&](City stop) { return clustering.labels[stop]; });
    Lists parts = Lists::by_label(labels, clustering.count);
    // A cluster may have held only copies.
    parts.offsets.erase(std::ranges::unique(parts.offsets).begin(), parts.offsets.end());
    std::vector<City> tour =
        solve_and_merge(job, Stops::select(geometry, kept).view(), std::move(parts), options);
    for (City& stop : tour) stop = kept[stop];
    sites.expand(tour);
    return tour;
}

}  // namespace

int count_clusters(const Options& options, int stops) {
    return cluster_count(options.clustering, stops, usual_part_size(options.solver));
}

std::vector<City> staged_tour(const Job& job, const ProblemData& problem, const Cycle& cycle,
                              const Options& options) {
    std::vector<City> tour = run_stages(job, problem.geometry(), options);
    assert(visits_each_once(tour, problem.size()));
    if (std::ssize(tour) <
        cycle.geometry.size) {  // A free end takes the place of the longest edge.
        const auto size = static_cast<int>(tour.size());
        const int longest = std::ranges::max(indices(size), {}, [&](int i) {
            return cycle.geometry.distance(tour[i], tour[(i + 1) % size]);
        });
        tour.insert(tour.begin() + longest + 1, size);
    }
    return has_rules(cycle) ? repair(cycle, tour) : tour;
}

}  // namespace gputsp::detail
