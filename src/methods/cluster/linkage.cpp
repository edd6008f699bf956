// Agglomerative clustering in quadratic time. Single linkage is a minimum spanning tree. Complete
// and average linkage follow chains of nearest neighbours. Centroid linkage can bring clusters
// closer by merging, so it keeps each cluster's nearest neighbour instead.
//
// Invariant: the fusions are those of always merging the closest two clusters.
// Source: Müllner, "Modern hierarchical, agglomerative clustering algorithms".
#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "geometry/centroid_set.hpp"
#include "methods/cluster/task.hpp"

namespace gputsp::detail {
namespace {

struct Fusion {
    int a, b;  ///< A stop of each cluster.
    double height;
};
using Fusions = std::vector<Fusion>;

Fusions spanning_tree(const ClusterTask& task) {
    const QuickDistance distance(unrounded(task.geometry));
    Fusions outside;
    for (int stop = 1; stop < task.geometry.size; ++stop) outside.push_back({0, stop, HUGE_VAL});
    Fusions tree;
    for (int newest = 0; !outside.empty() && !task.job.deadline.has_passed();
         newest = tree.back().b) {
        Fusion* nearest = outside.data();
        for (Fusion& link : outside) {
            if (const double apart = distance(newest, link.b); apart < link.height)
                link = {newest, link.b, apart};
            if (link.height < nearest->height) nearest = &link;
        }
        tree.push_back(std::exchange(*nearest, outside.back()));
        outside.pop_back();
    }
    return tree;
}

Fusions follow_chains(const ClusterTask& task, Linkage linkage) {
    const int size = task.geometry.size;
    const QuickDistance distance(unrounded(task.geometry));
    const auto matrix = std::make_unique_for_overwrite<double[]>(triangle_index(size, 0));
    parallel_blocks(size, 64, [&](int begin, int end) {
        for (int a = begin; a < end && !task.job.deadline.has_passed(); ++a) {
            for (int b = 0; b < a; ++b) matrix[triangle_index(a, b)] = distance(a, b);
        }
    });
    const auto apart = [&](int a, int b) -> double& { return matrix[triangle_index(a, b)]; };
    std::vector<int> alive = indices(size);
    std::vector<double> sizes(size, 1);
    std::vector<int> chain;
    Fusions fusions;
    while (alive.size() > 1 && !task.job.deadline.has_passed()) {
        if (chain.empty()) chain.push_back(alive[0]);
        const int tip = chain.back();
        const int before = chain.size() > 1 ? chain.end()[-2] : kNoCity;
        int nearest = before;
        double least = before == kNoCity ? HUGE_VAL : apart(tip, before);
        for (const int other : alive) {
            if (other != tip && apart(tip, other) < least)
                std::tie(least, nearest) = std::pair(apart(tip, other), other);
        }
        if (nearest != before) {
            chain.push_back(nearest);
            continue;
        }
        chain.resize(chain.size() - 2);
        const auto [gone, kept] = std::minmax(tip, before);
        fusions.push_back({gone, kept, least});
        std::erase(alive, gone);
        for (const int other : alive) {
            if (other == kept) continue;
            apart(kept, other) =
                linkage == Linkage::complete
                    ? std::max(apart(kept, other), apart(gone, other))
                    : (sizes[gone] * apart(gone, other) + sizes[kept] * apart(kept, other)) /
                          (sizes[gone] + sizes[kept]);
        }
        sizes[kept] += sizes[gone];
    }
    return fusions;
}

Fusions join_centroids(const ClusterTask& task) {
    CentroidSet clusters(task.places.at, std::vector<double>(task.places.size(), 1),
                         task.job.deadline);
    Fusions fusions;
    while (clusters.count() > 1 && !task.job.deadline.has_passed()) {
        const auto [a, b] = clusters.closest_pair();
        fusions.push_back({a, b, clusters.distance(a, b) * task.places.unit});
        clusters.merge(a, b);
    }
    return fusions;
}

}  // namespace

Partition cluster_by_linkage(const ClusterTask& task) {
    const int size = task.geometry.size;
    const Linkage linkage = task.options.linkage.value_or(Linkage::average);
    Fusions fusions = linkage == Linkage::single     ? spanning_tree(task)
                      : linkage == Linkage::centroid ? join_centroids(task)
                                                     : follow_chains(task, linkage);
    if (std::ssize(fusions) < size - 1) return {};
    if (linkage != Linkage::centroid) std::ranges::stable_sort(fusions, {}, &Fusion::height);

    DisjointSets sets(size);
    int count = size;
    for (const Fusion& fusion : fusions) {
        if (task.options.distance ? fusion.height > *task.options.distance : count-- == task.count)
            break;
        sets.unite(fusion.a, fusion.b);
    }
    Partition partition;
    for (int stop = 0; stop < size; ++stop) partition.labels.push_back(sets.root_of(stop));
    return partition;
}

}  // namespace gputsp::detail
