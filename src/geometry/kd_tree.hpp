// The host's k-d tree. It is an order of its members: a node is a range of that order, cut at its
// median across its widest axis. The median is in neither child. Whoever needs more of a node than
// its box keeps that in an array by the node's index.
//
// Invariant: a node's box holds all of its members. Ties break by index, so the order depends on
// neither the threads nor the size of the leaves.
// Source: Friedman, Bentley and Finkel, "An algorithm for finding best matches in logarithmic
// expected time".
#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/deadline.hpp"
#include "cost/box.hpp"

namespace gputsp::detail {

class KdTree {
public:
    using Bounds = Box<double, 3>;

    /// Positions in the order.
    struct Range {
        int begin, end;

        [[nodiscard]] int size() const { return end - begin; }
        [[nodiscard]] int middle() const { return (begin + end) / 2; }
    };

    struct Node : Range {
        int index;  ///< Below `node_count()`.
    };

    /// `members` are indices into `places`. What the deadline leaves uncut has boundless boxes, so
    /// that a search stays right, but is slow.
    KdTree(std::span<const Vector3> places, std::vector<int> members, int leaf_size,
           const Deadline& deadline = Deadline());

    [[nodiscard]] const std::vector<int>& order() const { return order_; }
    [[nodiscard]] int node_count() const { return static_cast<int>(boxes_.size()); }
    [[nodiscard]] Node root() const { return {{0, static_cast<int>(order_.size())}, 1}; }
    [[nodiscard]] bool is_leaf(Node node) const { return node.size() <= leaf_size_; }
    [[nodiscard]] const Bounds& box(Node node) const { return boxes_[node.index]; }

    /// The members of the node that are in neither child.
    [[nodiscard]] Range own(Node node) const {
        return is_leaf(node) ? node : Range{node.middle(), node.middle() + 1};
    }

    /// The lower and the upper half.
    [[nodiscard]] std::array<Node, 2> children(Node node) const {
        return {Node{{node.begin, node.middle()}, 2 * node.index},
                Node{{node.middle() + 1, node.end}, 2 * node.index + 1}};
    }

    /// The one search, by branch and bound. The query has:
    ///   offer(position)            takes a member that may be an answer
    ///   at_least(node)             what no member of the node can beat
    ///   limit()                    what an answer must beat; it may fall after each offer
    ///   first_child(node, bounds)  0 or 1, which decides among equal answers
    template <class Query>
    void search(Query& query, Node node) const {
        for (auto [position, end] = own(node); position < end; ++position) query.offer(position);
        if (is_leaf(node)) return;
        const std::array<Node, 2> halves = children(node);
        const std::array bounds{query.at_least(halves[0]), query.at_least(halves[1])};
        const int first = query.first_child(node, bounds);
        for (const int side : {first, 1 - first}) {
            if (bounds[side] < query.limit()) search(query, halves[side]);
        }
    }

    /// Calls `refresh` for each node that `is_stale`, the children first. It does not look below a
    /// node that is not.
    template <class Predicate, class Visitor>
    void update(const Predicate& is_stale, const Visitor& refresh, Node node) const {
        if (!is_stale(node)) return;
        if (!is_leaf(node)) {
            for (const Node child : children(node)) update(is_stale, refresh, child);
        }
        refresh(node);
    }

private:
    void build(std::span<const Vector3> places, Node node, const Deadline& deadline);

    std::vector<int> order_;
    int leaf_size_;
    std::vector<Bounds> boxes_;
};

/// `members` in an order that keeps near ones together.
[[nodiscard]] std::vector<int> spatial_order(std::span<const Vector3> places,
                                             std::vector<int> members,
                                             const Deadline& deadline = Deadline());

/// The tree's step: puts first the `lower` members that lie lowest along the widest axis of their
/// box, and the next one after them. Returns the box.
KdTree::Bounds cut_across(std::span<const Vector3> places, std::span<int> members,
                          std::ptrdiff_t lower);

/// The coordinate across which a range with this box is cut.
[[nodiscard]] inline double Vector3::* widest_axis(const KdTree::Bounds& box) {
    constexpr std::array kAxes{&Vector3::x, &Vector3::y, &Vector3::z};
    return kAxes[box.widest_axis()];
}

}  // namespace gputsp::detail
