// k-means. The seeding is k-means++, made local by the k-d tree: a new center visits only the boxes
// that it can be nearest to. The iteration is the backend's.
//
// Invariant: no cluster ends empty. A center that loses all its points starts again at the point
// that is worst served.
// Source: Arthur and Vassilvitskii, "k-means++: the advantages of careful seeding".
#include "geometry/kd_tree.hpp"
#include "methods/cluster/cloud.hpp"
#include "methods/cluster/task.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {
namespace {

/// Each point's squared distance to its nearest center, with sums to draw from.
class SeedCosts {
public:
    SeedCosts(const Places& places, const KdTree& tree)
        : places_(places),
          tree_(tree),
          costs_(places.size(), HUGE_VAL),
          totals_(tree.node_count()) {}

    void add_center(Vector3 center) {
        const auto may_be_nearer = [&](Node node) {
            return tree_.box(node).squared_gap(box_of(center)) < totals_[node.index].most;
        };
        const auto refresh = [&](Node node) {
            Total total{0, 0};
            for (auto [i, end] = tree_.own(node); i < end; ++i) {
                const double cost = (places_.at[tree_.order()[i]] - center).squared_norm();
                costs_[i] = std::min(costs_[i], cost);
                total.include({costs_[i], costs_[i]});
            }
            if (!tree_.is_leaf(node)) {
                for (const Node child : tree_.children(node)) total.include(totals_[child.index]);
            }
            totals_[node.index] = total;
        };
        tree_.update(may_be_nearer, refresh, tree_.root());
    }

    /// A position in the tree's order, with a chance in proportion to its cost.
    [[nodiscard]] int draw(Random& random) const {
        Node node = tree_.root();
        if (sum_of(node) == 0) return random.below(node.size());
        double left = random.unit() * sum_of(node);
        while (!tree_.is_leaf(node)) {
            const auto [lower, upper] = tree_.children(node);
            const double own = costs_[node.middle()];
            if (left < sum_of(lower) || own + sum_of(upper) == 0) {
                node = lower;
                continue;
            }
            left -= sum_of(lower);
            if (left < own || sum_of(upper) == 0) return node.middle();
            left -= own;
            node = upper;
        }
        while (node.size() > 1 && (left -= costs_[node.begin]) >= 0) ++node.begin;
        return node.begin;
    }

private:
    using Node = KdTree::Node;

    struct Total {
        double sum = 0;
        double most = HUGE_VAL;

        void include(Total part) { *this = {sum + part.sum, std::max(most, part.most)}; }
    };

    [[nodiscard]] double sum_of(Node node) const { return totals_[node.index].sum; }

    const Places& places_;
    const KdTree& tree_;
    std::vector<double> costs_;  ///< By position.
    std::vector<Total> totals_;  ///< By node.
};

/// Empty if the deadline comes first.
std::vector<int> draw_seeds(const ClusterTask& task, const KdTree& tree, Random random) {
    std::vector<int> order = tree.order();
    if (task.options.seeding == Seeding::random) {
        random.shuffle(order);
        order.resize(task.count);
        return order;
    }
    SeedCosts costs(task.places, tree);
    std::vector<int> seeds{order[random.below(task.places.size())]};
    while (std::ssize(seeds) < task.count) {
        if (task.job.deadline.has_passed()) return {};
        costs.add_center(task.places.at[seeds.back()]);
        seeds.push_back(order[costs.draw(random)]);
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
    constexpr int kPointsInLeaf = 64;
    const KdTree tree(task.places.at, indices(task.places.size()), kPointsInLeaf,
                      task.job.deadline);
    if (task.job.deadline.has_passed()) return {};
    const std::vector<int>& order = tree.order();
    const Cloud points = make_cloud(task.places, order);
    // On many points the centers creep for hundreds of iterations, to no purpose.
    constexpr tuning::Spread<int> kIterations{10'000'000, 30, 300};
    const int iterations = task.options.max_iterations.value_or(kIterations.over(points.size));
    Fit best;
    for (int run = 0; run < task.options.restarts.value_or(1) && !task.job.deadline.has_passed();
         ++run) {
        const std::vector<int> seeds =
            draw_seeds(task, tree, Random(derive_seed(task.job.seed, run)));
        if (seeds.empty()) break;
        Cloud centers = make_cloud(task.places, seeds);
        Fit fit;
        constexpr int kMostRefills = 3;  // Stops at one place can keep emptying a cluster.
        for (int refills = 0; refills < kMostRefills; ++refills) {
            std::vector<int> labels =
                task.job.backend.run_lloyd(points, centers, iterations, task.job.deadline);
            if (labels.empty()) break;
            fit.labels = std::move(labels);
            if (!refill(points, centers, fit) || task.job.deadline.has_passed()) break;
        }
        if (fit.error < best.error) best = std::move(fit);
    }
    return {by_stop(best.labels, order)};
}

}  // namespace gputsp::detail
