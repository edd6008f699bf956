// The Held-Karp bound by subgradient ascent: a stop with more than two edges in the 1-tree raises
// its penalty, and a leaf lowers it. The steps use the sparse graph. Now and then a tree of the
// complete graph brings in the edges that the penalties have made cheap.
//
// Invariant: only a tree of the complete graph sets the bound, so it holds whenever the ascent
// ends.
// Source: Held and Karp, "The traveling-salesman problem and minimum spanning trees", part II.
#include "exact/held_karp.hpp"

#include "exact/sparse_ascent.hpp"
#include "exact/subsets.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::detail {

Ascent::Ascent(const Cycle& cycle, double step_share, const Deadline& deadline)
    : trees_(cycle, deadline) {
    const int size = cycle.geometry.size;
    std::vector<double> penalties(size);
    const auto certify = [&] {
        std::vector<GraphEdge> tree = trees_.complete(penalties, deadline);
        if (tree.empty() || (!best_tree_.empty() && value_of(tree, penalties) <= bound_)) return;
        bound_ = value_of(tree, penalties);
        best_penalties_ = penalties;
        best_tree_ = std::move(tree);
    };
    certify();
    if (best_tree_.empty() || deadline.was_noticed()) return;

    const int steps = static_cast<int>(step_share * std::clamp(3e7 / size, 100.0, 3000.0));
    const double unit = bound_ / size;
    if (unit == 0) return;
    const double begun = deadline.elapsed();
    const double time_at_hand =
        0.9 * deadline.remaining() - 2 * begun;  // The last check must still fit.
    const auto progress_at = [&](int step) {
        return std::max(static_cast<double>(step) / steps,
                        (deadline.elapsed() - begun) / std::max(time_at_hand, 1e-9));
    };
    const double first_stride = std::min(0.3, 0.02 * std::cbrt(steps));
    const auto goes_on = [&](int step) { return progress_at(step) < 1 && !deadline.has_passed(); };
    for (int step = 1; goes_on(step); certify()) {
        SparseAscent ascent(trees_, penalties, unit);
        // The first steps go far, and soon need edges that the graph does not have yet.
        const int check = step + std::max(25, std::min(step / 3, steps / 16));
        for (; step < check && goes_on(step); ++step) {
            const double progress = progress_at(step);
            ascent.climb(first_stride * std::pow(1 - progress, 2) * std::pow(0.1, progress),
                         0.08 * std::pow(0.03, progress));
        }
        penalties = ascent.penalties();
    }
}

double Ascent::value_of(std::span<const GraphEdge> tree, std::span<const double> penalties) const {
    long double value = 0;
    for (const GraphEdge& edge : tree)
        value += static_cast<long double>(edge.length) + penalties[edge.a] + penalties[edge.b];
    for (const double penalty : penalties) value -= 2 * penalty;
    return static_cast<double>(value);
}

// Helsgaun, "An effective implementation of the Lin-Kernighan traveling salesman heuristic". An
// edge forced into the tree displaces the costliest one on the path between its ends. That is the
// last edge to join the two in Kruskal's order, so each set remembers when it was absorbed, and by
// which.
std::vector<City> Ascent::alpha_nearest(int count) const {
    if (best_tree_.empty() || trees_.graph().empty()) return {};
    const auto size = static_cast<int>(best_penalties_.size());
    const auto cost_of = [&](const GraphEdge& edge) {
        return edge.length + best_penalties_[edge.a] + best_penalties_[edge.b];
    };
    std::vector<GraphEdge> tree(best_tree_.begin(), best_tree_.end() - 1);
    std::ranges::stable_sort(tree, {}, [&](const GraphEdge& edge) {
        return std::pair(trees_.rank_of(edge.a, edge.b), cost_of(edge));
    });
    DisjointSets sets(size);
    std::vector<City> absorbed_by(size);
    std::vector<int> joined_at(size, size);
    std::vector<int> sizes(size, 1);
    for (int time = 0; time < std::ssize(tree); ++time) {
        City a = sets.root_of(tree[time].a);
        City b = sets.root_of(tree[time].b);
        if (sizes[a] > sizes[b]) std::swap(a, b);
        sets.attach(a, b);
        absorbed_by[a] = b;
        joined_at[a] = time;
        sizes[b] += sizes[a];
    }

    const std::vector<GraphEdge>& graph = trees_.graph();
    std::vector<std::pair<double, double>> alphas;
    std::vector<int> ends;
    for (const GraphEdge& edge : graph) {
        int time = 0;
        for (City a = edge.a, b = edge.b; a != b; a = absorbed_by[a]) {
            if (joined_at[a] > joined_at[b]) std::swap(a, b);
            time = joined_at[a];
        }
        alphas.emplace_back(std::max(0.0, cost_of(edge) - cost_of(tree[time])), edge.length);
        ends.insert(ends.end(), {edge.a, edge.b});
    }
    Lists incident = Lists::by_label(ends, size);
    std::vector<City> candidates(static_cast<std::size_t>(size) * count, kNoCity);
    for (City city = 0; city < size; ++city) {
        std::ranges::stable_sort(incident[city], {}, [&](int end) { return alphas[end / 2]; });
        for (int i = 0; i < std::min(count, incident.size_of(city)); ++i)
            candidates[static_cast<std::size_t>(city) * count + i] = ends[incident[city][i] ^ 1];
    }
    return candidates;
}

bool has_whole_distances(const Geometry& geometry) {
    if (geometry.metric != Metric::matrix)
        return is_rounded(geometry.metric) && steps_per_unit(geometry.metric) == 1;
    const MatrixView matrix = geometry.matrix;
    for (std::int64_t i = 0; matrix.width == sizeof(double) && i < matrix.count; ++i) {
        if (matrix.entry(i) != whole_part(matrix.entry(i))) return false;
    }
    return true;
}

double lower_bound(const Cycle& cycle, const Deadline& deadline) {
    if (count_free_edges(cycle) <= kLargestTiny)
        return route_length(cycle.geometry, solve_by_subsets(cycle));
    if (deadline.has_passed()) return 0;
    // The margin covers the rounding errors of the sums and comparisons.
    const double bound = Ascent(cycle, 1, deadline).bound() * (1 - 1e-11);
    return has_whole_distances(cycle.geometry) ? std::ceil(bound) : bound;
}

}  // namespace gputsp::detail
