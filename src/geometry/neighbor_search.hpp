// Cheapest edges in the complete graph, in any metric, where each stop may add a penalty to its
// edges.
#pragma once

#include "base/deadline.hpp"
#include "base/lists.hpp"
#include "cost/box.hpp"
#include "geometry/places.hpp"

namespace gputsp::detail {

class NeighborSearch {
public:
    /// The geometry's arrays must outlive it.
    explicit NeighborSearch(const Geometry& geometry);

    /// By stop; none at first.
    void set_penalties(std::span<const double> penalties);
    /// By stop. A search passes over all stops that share the label of the one it starts from; at
    /// first that is only the stop itself.
    void set_labels(std::span<const int> labels);

    [[nodiscard]] double cost(City a, City b) const {
        return geometry_.distance(a, b) + penalties_[a] + penalties_[b];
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
        descend(1, 0, static_cast<int>(order_.size()), stop, limit, offer);
    }

    /// For each stop, its `count` cheapest partners, the cheapest first. With groups, each stop's
    /// own group gets half of them.
    [[nodiscard]] Lists cheapest(int count, const Deadline& deadline) const;

private:
    static constexpr int kLeaf = 8;
    using Bounds = Box<double, 3>;

    /// The node of a range; its children halve the range.
    struct Node {
        Bounds box = Bounds::empty();
        double least_penalty = 0;
        int label = -1;  ///< Of all its stops, or -1.
    };

    [[nodiscard]] double at_least(City stop, const Node& node) const {
        const double gap =
            stop == free_end_
                ? 0
                : std::sqrt(node.box.squared_gap(box_of(places_.at[stop]))) * length_per_gap_;
        return std::max(0.0, gap - rounding_) + penalties_[stop] + node.least_penalty;
    }

    template <class Offer>
    void descend(int index, int begin, int end, City stop, const double& limit,
                 const Offer& offer) const {
        if (end - begin <= kLeaf) {
            for (int i = begin; i < end; ++i) offer(order_[i]);
            return;
        }
        const int middle = (begin + end) / 2;
        const double bounds[] = {at_least(stop, nodes_[2 * index]),
                                 at_least(stop, nodes_[2 * index + 1])};
        // Among equals, the stop's own side first: that keeps coincident stops from scanning
        // each other.
        const int first = bounds[0] != bounds[1] ? (bounds[1] < bounds[0] ? 1 : 0)
                                                 : (positions_[stop] >= middle ? 1 : 0);
        for (const int side : {first, 1 - first}) {
            if (bounds[side] >= limit || nodes_[2 * index + side].label == labels_[stop]) continue;
            descend(2 * index + side, side == 0 ? begin : middle, side == 0 ? middle : end, stop,
                    limit, offer);
        }
    }

    void build(int index, int begin, int end);
    void summarize(int index, int begin, int end);

    Geometry geometry_;
    Places places_;
    // No edge is shorter than the gap between its ends' places times the first, less the second.
    double length_per_gap_;
    double rounding_;
    City free_end_ = kNoCity;
    std::vector<City> order_;
    std::vector<int> positions_;
    std::vector<Node> nodes_;
    std::vector<double> penalties_;
    std::vector<int> labels_;
};

}  // namespace gputsp::detail
