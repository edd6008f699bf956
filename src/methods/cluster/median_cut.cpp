// Equal clusters by recursive cuts across the widest axis.
//
// Invariant: each side gets stops in proportion to its clusters, so none is empty.
// Source: Karp, "Probabilistic analysis of partitioning algorithms for the traveling-salesman
// problem in the plane".
#include "base/parallel.hpp"
#include "geometry/kd_tree.hpp"
#include "methods/cluster/task.hpp"

namespace gputsp::detail {
namespace {

void cut(const ClusterTask& task, std::span<int> stops, int first_label, int count,
         std::vector<int>& labels) {
    if (count == 1) {
        for (const int stop : stops) labels[stop] = first_label;
        return;
    }
    const auto lower = static_cast<std::ptrdiff_t>(stops.size() * (count / 2) / count);
    if (task.job.deadline.has_passed()) return;
    cut_across(task.places.at, stops, lower);
    parallel_tasks(2, [&](int side) {
        side == 0
            ? cut(task, stops.first(lower), first_label, count / 2, labels)
            : cut(task, stops.subspan(lower), first_label + count / 2, count - count / 2, labels);
    });
}

}  // namespace

Partition cut_at_medians(const ClusterTask& task) {
    std::vector<int> stops = indices(task.places.size());
    Partition partition{std::vector<int>(stops.size())};
    cut(task, stops, 0, task.count, partition.labels);
    return task.job.deadline.was_noticed() ? Partition{} : partition;
}

}  // namespace gputsp::detail
