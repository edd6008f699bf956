// Pairwise merging of cycles. The order picks the cycles that join next, and the backend finds the
// edges.
//
// Invariant: a join exchanges one edge of each cycle, and keeps all others.
// Source: "Solving traveling salesman problem via clustering and a new algorithm for merging tours"
// (anonymous).
#include "methods/merge/cycles.hpp"

#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "geometry/centroid_set.hpp"
#include "geometry/kd_tree.hpp"
#include "geometry/places.hpp"
#include "model/stops.hpp"

namespace gputsp::detail {
namespace {

std::vector<City> join_pair(const Job& job, const Geometry& geometry, std::vector<City> stops,
                            const std::vector<City>& others, JoinRule rule) {
    const auto size = static_cast<int>(stops.size());
    stops.insert(stops.end(), others.begin(), others.end());
    Lists pair{indices(static_cast<int>(stops.size())), {0, size, static_cast<int>(stops.size())}};
    // The smaller cycle searches the larger one's tree.
    const std::array partners =
        stops.size() < 2 * others.size() ? std::array{1, kNoPartner} : std::array{kNoPartner, 0};
    job.backend.join_cycles(Stops::select(geometry, stops).view(), pair, partners, rule,
                            job.deadline);
    for (int& item : pair.items) item = stops[item];
    return std::move(pair.items);
}

/// The backend's tree of boxes prunes only where cycles that are listed together lie together.
/// So the order is cut short only where no merge would follow.
Lists in_spatial_order(const Job& job, const Geometry& geometry, const Lists& cycles) {
    std::vector<Vector3> places(cycles.count());
    for (int cycle = 0; cycle < cycles.count(); ++cycle)
        places[cycle] = geometry.place(cycles[cycle].front());
    const Deadline never;
    const Deadline& deadline = cycles.count() > kMostCyclesInGrace ? job.deadline : never;
    const std::vector<int> order = spatial_order(places, indices(cycles.count()), deadline);
    Lists ordered;
    ordered.items.reserve(cycles.items.size());
    for (const int cycle : order) ordered.append(cycles[cycle]);
    return ordered;
}

std::vector<City> merge_by_centroids(const Job& job, const Geometry& geometry, const Lists& given,
                                     JoinRule rule, MergeOrder order) {
    const Places places(geometry);
    std::vector<std::vector<City>> cycles;
    std::vector<Vector3> means;
    std::vector<double> sizes;
    for (int cycle = 0; cycle < given.count(); ++cycle) {
        cycles.emplace_back(given[cycle].begin(), given[cycle].end());
        means.push_back(places.mean(given[cycle]));
        sizes.push_back(given.size_of(cycle));
    }
    CentroidSet centroids(means, sizes, job.deadline);
    for (int kept = -1; centroids.count() > 1 && !job.deadline.is_overdue();) {
        int gone = 0;
        std::tie(kept, gone) = order == MergeOrder::sequential && kept >= 0
                                   ? std::pair(kept, centroids.nearest_to(kept))
                                   : centroids.closest_pair();
        cycles[kept] = join_pair(job, geometry, std::move(cycles[kept]),
                                 std::exchange(cycles[gone], {}), rule);
        centroids.merge(kept, gone);
    }
    std::vector<City> tour;
    for (const std::vector<City>& cycle : cycles)
        tour.insert(tour.end(), cycle.begin(), cycle.end());
    return tour;
}

}  // namespace

void check_merge(const Options& options, const Geometry& geometry, int clusters) {
    if (merges_paths(options.merge) && options.merge_order) {
        throw InvalidInput(
            "the merges of paths order the clusters themselves, so they take no merge order");
    }
    const MergeOrder order = options.merge_order.value_or(MergeOrder::parallel);
    if (geometry.metric == Metric::matrix &&
        (!is_sigal(options.merge) || order != MergeOrder::parallel)) {
        throw InvalidInput(
            "midpoints and centroids need coordinates; a matrix takes the Sigal merge in parallel "
            "order");
    }
    constexpr int kMostInTurn = 50'000;
    constexpr double kMostSequentialWork = 2e9;
    if (order != MergeOrder::parallel && clusters > kMostInTurn) {
        throw InvalidInput(text("merging pair by pair takes at most ", kMostInTurn,
                                " clusters, not ", clusters, "; use the parallel order"));
    }
    if (order == MergeOrder::sequential &&
        static_cast<double>(clusters) * geometry.size > kMostSequentialWork) {
        throw InvalidInput(text("the sequential order takes at most 2e9 stops times clusters, not ",
                                geometry.size, " x ", clusters, "; use the parallel order"));
    }
}

std::vector<City> merge_cycles(const Job& job, Geometry geometry, const Lists& cycles, Merge merge,
                               MergeOrder order) {
    const JoinRule rule = is_sigal(merge)            ? JoinRule::exchange
                          : merge == Merge::mid_edge ? JoinRule::mid_edge
                                                     : JoinRule::proximity;
    if (rule != JoinRule::exchange) geometry = unrounded(geometry);
    if (order != MergeOrder::parallel)
        return merge_by_centroids(job, geometry, cycles, rule, order);
    if (job.deadline.is_overdue()) return cycles.items;
    const Lists ordered = in_spatial_order(job, geometry, cycles);
    if (is_beyond_grace(job.deadline, cycles.count())) return ordered.items;
    return job.backend.merge_cycles(geometry, ordered, rule, job.deadline);
}

void check_fixed_merge(const Options& options, const Cycle& whole, const Lists& cycles) {
    if (!is_sigal(options.merge) ||
        options.merge_order.value_or(MergeOrder::parallel) != MergeOrder::parallel)
        throw InvalidInput("only the Sigal merge in parallel order keeps fixed edges");
    for (int index = 0; index < cycles.count(); ++index) {
        const std::span<const City> cycle = cycles[index];
        for (std::size_t i = 0; i < cycle.size(); ++i) {
            const Link neighbors{
                {cycle[(i + 1) % cycle.size()], cycle[(i == 0 ? cycle.size() : i) - 1]}};
            for (const City other : whole.fixed[cycle[i]].to) {
                if (other != kNoCity && !neighbors.has(other))
                    throw invalid_input("the cycles lack the fixed edge between ",
                                        the_stop(cycle[i]), " and ", the_stop(other));
            }
        }
    }
}

std::vector<City> merge_with_fixed(const Job& job, const Cycle& whole, Lists cycles) {
    if (cycles.count() == 1) return cycles.items;
    for (int index = 0; index < cycles.count(); ++index) {
        const std::span<City> cycle = cycles[index];
        const auto last = std::ranges::adjacent_find(
            cycle, [&](City a, City b) { return !whole.fixed[a].has(b); });
        if (last != cycle.end()) std::ranges::rotate(cycle, last + 1);
    }
    const std::unique_ptr<Workspace> workspace =
        job.backend.open(whole.geometry, whole.fixed, job.deadline);
    workspace->join(cycles);
    return workspace->tour();
}

}  // namespace gputsp::detail
