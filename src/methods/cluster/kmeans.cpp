// k-means. The seeding is k-means++ (Arthur and Vassilvitskii, "k-means++: the advantages of
// careful seeding"), made local by a tree of boxes: a new center visits only the boxes that it can
// be nearest to. The iteration is the backend's. A center that loses all its points starts again at
// the point that is worst served.
#include "cost/box.hpp"
#include "geometry/point_tree.hpp"
#include "methods/cluster/cloud.hpp"
#include "methods/cluster/task.hpp"

namespace gputsp::detail {
namespace {

/// Each point's squared distance to its nearest center, with sums to draw from.
class SeedTree {
public:
    SeedTree(const Places& places, std::span<const int> order)
        : places_(places),
          order_(order),
          costs_(order.size(), HUGE_VAL),
          nodes_(4 * (order.size() / kLeaf + 1)) {
        measure(1, 0, size());
    }

    void add_center(Vector3 center) { update(1, 0, size(), center); }

    /// A position in the order, with a chance in proportion to its cost.
    [[nodiscard]] int draw(Random& random) const {
        if (nodes_[1].sum == 0) return random.below(size());
        double left = random.unit() * nodes_[1].sum;
        int begin = 0;
        int end = size();
        for (int node = 1; end - begin > kLeaf;) {
            const bool goes_up = left >= nodes_[2 * node].sum && nodes_[2 * node + 1].sum > 0;
            left -= goes_up ? nodes_[2 * node].sum : 0;
            (goes_up ? begin : end) = (begin + end) / 2;
            node = 2 * node + (goes_up ? 1 : 0);
        }
        while (begin + 1 < end && (left -= costs_[begin]) >= 0) ++begin;
        return begin;
    }

private:
    static constexpr int kLeaf = 64;
    using Bounds = Box<double, 3>;
    struct Node {
        Bounds box = Bounds::empty();
        double sum = 0;
        double most = HUGE_VAL;
    };

    [[nodiscard]] int size() const { return static_cast<int>(order_.size()); }

    const Bounds& measure(int node, int begin, int end) {
        Bounds& box = nodes_[node].box;
        if (end - begin <= kLeaf) {
            for (int i = begin; i < end; ++i) box.include(box_of(places_.at[order_[i]]));
        } else {
            box.include(measure(2 * node, begin, (begin + end) / 2));
            box.include(measure(2 * node + 1, (begin + end) / 2, end));
        }
        return box;
    }

    void update(int index, int begin, int end, Vector3 center) {
        Node& node = nodes_[index];
        if (node.box.squared_gap(box_of(center)) >= node.most) return;
        if (end - begin > kLeaf) {
            update(2 * index, begin, (begin + end) / 2, center);
            update(2 * index + 1, (begin + end) / 2, end, center);
            node.sum = nodes_[2 * index].sum + nodes_[2 * index + 1].sum;
            node.most = std::max(nodes_[2 * index].most, nodes_[2 * index + 1].most);
            return;
        }
        node.sum = node.most = 0;
        for (int i = begin; i < end; ++i) {
            costs_[i] = std::min(costs_[i], (places_.at[order_[i]] - center).squared_norm());
            node.sum += costs_[i];
            node.most = std::max(node.most, costs_[i]);
        }
    }

    const Places& places_;
    std::span<const int> order_;
    std::vector<double> costs_;
    std::vector<Node> nodes_;
};

std::vector<int> draw_seeds(const ClusterTask& task, std::vector<int> order, Random random) {
    if (task.options.seeding == Seeding::random) {
        random.shuffle(order);
        order.resize(task.count);
        return order;
    }
    SeedTree tree(task.places, order);
    std::vector<int> seeds{order[random.below(task.places.size())]};
    while (std::ssize(seeds) < task.count) {
        if (!task.job.deadline.has_passed()) tree.add_center(task.places.at[seeds.back()]);
        seeds.push_back(order[tree.draw(random)]);
    }
    return seeds;
}

struct Fit {
    std::vector<int> labels;
    double error = HUGE_VAL;
};

/// Gives each empty cluster the worst served point of another, and sets the fit's error. Returns
/// whether there was any.
bool refill(const Cloud& points, Cloud& centers, Fit& fit) {
    std::vector<int> sizes(centers.size);
    std::vector<float> errors(points.size);
    for (int i = 0; i < points.size; ++i) {
        ++sizes[fit.labels[i]];
        for (int axis = 0; axis < 3; ++axis)
            errors[i] += std::pow(points.at(axis, i) - centers.at(axis, fit.labels[i]), 2.0F);
    }
    fit.error = std::accumulate(errors.begin(), errors.end(), 0.0);
    if (std::ranges::count(sizes, 0) == 0) return false;
    std::vector<int> worst = indices(points.size);
    std::ranges::stable_sort(worst, std::greater{}, [&](int i) { return errors[i]; });
    auto point = worst.begin();
    for (int center = 0; center < centers.size; ++center) {
        if (sizes[center] > 0) continue;
        while (sizes[fit.labels[*point]] == 1) ++point;
        --sizes[fit.labels[*point]];
        ++sizes[fit.labels[*point] = center];
        for (int axis = 0; axis < 3; ++axis) centers.at(axis, center) = points.at(axis, *point);
    }
    return true;
}

}  // namespace

Partition cluster_by_kmeans(const ClusterTask& task) {
    if (task.job.deadline.has_passed()) return {};
    const std::vector<int> order = PointTree(task.places.at, indices(task.places.size())).order();
    const Cloud points = make_cloud(task.places, order);
    // On many points the centers creep for hundreds of iterations, to no purpose.
    const int iterations = task.options.max_iterations.value_or(points.size > 100'000 ? 30 : 300);
    Fit best;
    for (int run = 0;
         run < task.options.restarts.value_or(1) && (run == 0 || !task.job.deadline.has_passed());
         ++run) {
        Cloud centers = make_cloud(
            task.places, draw_seeds(task, order, Random(derive_seed(task.job.seed, run))));
        Fit fit;
        constexpr int kMostRefills = 3;  // Stops at one place can keep emptying a cluster.
        for (int refills = 0; refills < kMostRefills; ++refills) {
            fit.labels = task.job.backend.run_lloyd(points, centers, iterations, task.job.deadline);
            if (!refill(points, centers, fit) || task.job.deadline.has_passed()) break;
        }
        if (fit.error < best.error) best = std::move(fit);
    }
    return {by_stop(best.labels, order)};
}

}  // namespace gputsp::detail
