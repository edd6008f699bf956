// Affinity propagation around the backend's message passing. Beyond the size of a dense matrix it
// has two levels: blocks of nearby stops elect exemplars, and those elect the final ones. Each
// exemplar is at last replaced by its cluster's most central stop.
//
// Invariant: there is at least one exemplar, converged or not, and each stop goes to the nearest.
// Source: Frey and Dueck, "Clustering by passing messages between data points".
#include "geometry/kd_tree.hpp"
#include "methods/cluster/cloud.hpp"
#include "methods/cluster/task.hpp"

namespace gputsp::detail {
namespace {

constexpr int kMostDense = 4000;  // Beyond, the messages take many seconds, and may never settle.
constexpr int kLeastBlock = 500;

/// Just beyond the dense size one block has nearly all stops, so the result departs gradually.
std::size_t block_size(std::size_t stops) {
    const double share = kMostDense / static_cast<double>(stops);
    return std::max(kLeastBlock, static_cast<int>(kMostDense * share * share * share));
}

/// The median of the similarity matrix, its zero diagonal included; of a sample, if it is large.
double median_similarity(const Places& places, std::span<const int> stops) {
    const std::size_t size = std::min<std::size_t>(stops.size(), 3000);
    std::vector<double> squares;
    squares.reserve(size * size / 2);
    for (std::size_t a = 0; a < size; ++a) {
        for (std::size_t b = 0; b < a; ++b)
            squares.push_back(places.squared_distance(stops[a * stops.size() / size],
                                                      stops[b * stops.size() / size]));
    }
    // In sorted order the matrix has its zeros and then each pair twice.
    const auto ranked = [&](std::size_t rank) {
        if (rank < size) return 0.0;
        const auto nth = squares.begin() + static_cast<std::ptrdiff_t>((rank - size) / 2);
        std::ranges::nth_element(squares, nth);
        return *nth;
    };
    return -(ranked((size * size - 1) / 2) + ranked(size * size / 2)) / 2;
}

/// The exemplars among `stops`; at least one.
std::vector<int> elect_dense(const ClusterTask& task, std::span<const int> stops, double preference,
                             bool& converged) {
    const auto is_apart = [&](int stop) {
        return task.places.squared_distance(stop, stops[0]) > 0;
    };
    if (std::ranges::none_of(stops, is_apart)) return {stops[0]};
    const AffinitySettings settings{static_cast<float>(std::clamp(preference, -1e20, 1e20)),
                                    static_cast<float>(task.options.damping.value_or(0.9)),
                                    task.options.max_iterations.value_or(1000), 50};
    Exemplars exemplars = task.job.backend.propagate_affinity(make_cloud(task.places, stops),
                                                              settings, task.job.deadline);
    converged &= exemplars.converged;
    if (exemplars.points.empty()) return {stops[0]};
    for (int& point : exemplars.points) point = stops[point];
    return exemplars.points;
}

/// `stops` are in spatial order.
std::vector<int> elect(const ClusterTask& task, std::span<const int> stops, double preference,
                       bool& converged) {
    if (stops.size() <= kMostDense) return elect_dense(task, stops, preference, converged);
    const std::size_t size = block_size(stops.size());
    std::vector<int> delegates;
    bool is_final = true;
    for (std::size_t first = 0; first < stops.size(); first += size) {
        const auto block = stops.subspan(first, std::min(size, stops.size() - first));
        const double local =
            task.job.deadline.has_passed() ? preference : median_similarity(task.places, block);
        is_final &= preference >= local;
        const std::vector<int> elected =
            task.job.deadline.has_passed()
                ? std::vector{block[0]}
                : elect_dense(task, block, std::max(preference, local), converged);
        delegates.insert(delegates.end(), elected.begin(), elected.end());
    }
    if (is_final || 2 * delegates.size() > stops.size()) return delegates;
    // Each delegate stands for many stops, so its distances weigh that much more.
    return elect(
        task, delegates,
        preference * static_cast<double>(delegates.size()) / static_cast<double>(stops.size()),
        converged);
}

}  // namespace

Partition cluster_by_affinity(const ClusterTask& task) {
    const Places& places = task.places;
    const std::vector<int> order =
        spatial_order(places.at, indices(places.size()), task.job.deadline);
    if (places.size() > kMostDense && task.job.deadline.has_passed())
        return {.labels = {}, .converged = false};
    const double preference = task.options.preference
                                  ? *task.options.preference / places.unit / places.unit
                                  : median_similarity(places, order);
    Partition partition;
    partition.exemplars = elect(task, order, preference, partition.converged);
    const Cloud points = make_cloud(places, order);
    const auto assign = [&] {
        std::ranges::sort(partition.exemplars);
        Cloud centers = make_cloud(places, partition.exemplars);
        partition.labels =
            by_stop(task.job.backend.run_lloyd(points, centers, 1, Deadline()), order);
        // Of exemplars that coincide, one gets all the stops.
        const std::vector<int> all = partition.exemplars;
        std::erase_if(partition.exemplars,
                      [&](int stop) { return all[partition.labels[stop]] != stop; });
        return static_cast<int>(all.size());
    };
    const int count = assign();
    if (places.size() > kMostDense && task.job.deadline.has_passed()) return partition;
    const Lists clusters = Lists::by_label(partition.labels, count);
    partition.exemplars.clear();
    for (int cluster = 0; cluster < clusters.count(); ++cluster) {
        if (clusters.size_of(cluster) == 0) continue;
        const Vector3 mean = places.mean(clusters[cluster]);
        partition.exemplars.push_back(std::ranges::min(clusters[cluster], {}, [&](int stop) {
            return (places.at[stop] - mean).squared_norm();
        }));
    }
    assign();
    return partition;
}

}  // namespace gputsp::detail
