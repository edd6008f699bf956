// Cheapest edges in the complete graph, in any metric, where each stop may add a penalty to its
// edges. A node of the k-d tree bounds its edges by its box and its least penalty.
//
// Invariant: no bound exceeds a cost, so a search finds what a scan of all stops would.
// Source: Friedman, Bentley and Finkel, "An algorithm for finding best matches in logarithmic
// expected time".
#pragma once

#include "base/deadline.hpp"
#include "base/lists.hpp"
#include "geometry/kd_tree.hpp"
#include "geometry/places.hpp"

namespace gputsp::detail {

class NeighborSearch {
public:
    /// The geometry's arrays must outlive it.
    explicit NeighborSearch(const Geometry& geometry, const Deadline& deadline = Deadline());

    /// By stop; none at first.
    void set_penalties(std::span<const double> penalties);
    /// By stop. A search passes over all stops that share the label of the one it starts from; at
    /// first that is only the stop itself.
    void set_labels(std::span<const int> labels);

    [[nodiscard]] double cost(City a, City b) const {
        return geometry_.nearness(a, b) + penalties_[a] + penalties_[b];
    }

    /// Calls `visit(other, cost)` for every edge from `stop` that `wanted(other)` and that costs
    /// less than `limit`, which `visit` may lower.
    template <class Filter, class Visitor>
    void search(City stop, const double& limit, const Filter& wanted, const Visitor& visit) const {
        const auto offer = [&](City other) {
            if (labels_[other] == labels_[stop] || !wanted(other)) return;
            if (const double price = cost(stop, other); price < limit) visit(other, price);
        };
        if (free_end_ != kNoCity) offer(free_end_);
        Query<decltype(offer)> query{*this, stop, limit, offer};
        tree_.search(query, tree_.root());
    }

    /// For each stop, its `count` cheapest partners, the cheapest first. With groups, each stop's
    /// own group gets half of them.
    [[nodiscard]] Lists cheapest(int count, const Deadline& deadline) const;

private:
    using Node = KdTree::Node;

    struct Summary {
        double least_penalty = 0;
        int label = -1;  ///< Of all of the node's stops, or -1.
    };

    template <class Offer>
    struct Query {
        const NeighborSearch& owner;
        City stop;
        const double& most;
        const Offer& take;

        void offer(int position) const { take(owner.tree_.order()[position]); }
        [[nodiscard]] double at_least(Node node) const { return owner.at_least(stop, node); }
        [[nodiscard]] double limit() const { return most; }
        /// Among equals the stop's own side is first, or coincident stops would scan each other.
        [[nodiscard]] int first_child(Node node, std::array<double, 2> bounds) const {
            if (bounds[0] != bounds[1]) return bounds[1] < bounds[0] ? 1 : 0;
            return owner.positions_[stop] >= node.middle() ? 1 : 0;
        }
    };

    [[nodiscard]] double at_least(City stop, Node node) const {
        const Summary& summary = summaries_[node.index];
        if (summary.label == labels_[stop]) return HUGE_VAL;
        const double gap = stop == free_end_
                               ? 0
                               : std::sqrt(tree_.box(node).squared_gap(box_of(places_.at[stop]))) *
                                     length_per_gap_;
        return std::max(0.0, gap - rounding_) + penalties_[stop] + summary.least_penalty;
    }

    void summarize();

    Geometry geometry_;
    Places places_;
    // No edge is shorter than the gap between its ends' places times the first, less the second.
    double length_per_gap_;
    double rounding_;
    City free_end_;  ///< It is near to all stops, so it is not in the tree.
    KdTree tree_;
    std::vector<int> positions_;
    std::vector<Summary> summaries_;  ///< By node.
    std::vector<double> penalties_;
    std::vector<int> labels_;
};

}  // namespace gputsp::detail
