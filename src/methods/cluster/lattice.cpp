// The rectangular lattice: the bounding box cut into equal cells, in as many rows and columns as
// make them most nearly square.
//
// Invariant: rows times columns is the count. An empty cell gives no cluster.
// Source: Romanuke, "Deep clustering of the traveling salesman problem to parallelize its
// solution".
#include "methods/cluster/task.hpp"

namespace gputsp::detail {

Partition cluster_by_lattice(const ClusterTask& task) {
    const std::vector<Vector3> points = flatten(task.geometry);
    const auto [left, right] = std::ranges::minmax(points, {}, &Vector3::x);
    const auto [bottom, top] = std::ranges::minmax(points, {}, &Vector3::y);
    const double width = std::max(right.x - left.x, 1e-12);
    const double height = std::max(top.y - bottom.y, 1e-12);
    const auto stretch = [&](int columns) {
        return std::abs(std::log(width / height * task.count / columns / columns));
    };
    int columns = 1;
    for (int other = 2; other <= task.count; ++other) {
        if (task.count % other == 0 && stretch(other) <= stretch(columns)) columns = other;
    }
    const int rows = task.count / columns;
    Partition partition;
    for (const Vector3& point : points) {
        const int column =
            std::min(columns - 1, static_cast<int>((point.x - left.x) / width * columns));
        const int row = std::min(rows - 1, static_cast<int>((point.y - bottom.y) / height * rows));
        partition.labels.push_back(row * columns + column);
    }
    return partition;
}

}  // namespace gputsp::detail
