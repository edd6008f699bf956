// Places that can be taken away one by one, and the nearest of those left.
//
// Invariant: each node counts the members taken from it, so a search skips the empty ones.
// Source: Bentley, "K-d trees for semidynamic point sets".
#pragma once

#include "geometry/kd_tree.hpp"

namespace gputsp::detail {

class NearestLeft {
public:
    /// Holds `members`, which are indices into `places`. The places must outlive it.
    NearestLeft(std::span<const Vector3> places, std::vector<int> members)
        : places_(places),
          tree_(places, std::move(members), 1),
          taken_(tree_.order().size()),
          taken_in_(tree_.node_count()) {}

    /// There must be a member left.
    [[nodiscard]] int nearest_to(Vector3 place) const { return tree_.order()[find(place)]; }

    /// The same, and takes it away.
    int take_nearest_to(Vector3 place) {
        const int position = find(place);
        taken_[position] = true;
        tree_.update([&](Node node) { return node.begin <= position && position < node.end; },
                     [&](Node node) { ++taken_in_[node.index]; }, tree_.root());
        return tree_.order()[position];
    }

private:
    using Node = KdTree::Node;

    struct Query {
        const NearestLeft& left;
        Vector3 place;
        double least = HUGE_VAL;
        int found = -1;

        void offer(int position) {
            const double squared = (left.at(position) - place).squared_norm();
            if (left.taken_[position] || squared >= least) return;
            least = squared;
            found = position;
        }
        [[nodiscard]] double at_least(Node node) const {
            return left.taken_in_[node.index] == node.size()
                       ? HUGE_VAL
                       : left.tree_.box(node).squared_gap(box_of(place));
        }
        [[nodiscard]] double limit() const { return least; }
        [[nodiscard]] int first_child(Node node, std::array<double, 2> /*bounds*/) const {
            const auto axis = widest_axis(left.tree_.box(node));
            return place.*axis < left.at(node.middle()).*axis ? 0 : 1;
        }
    };

    [[nodiscard]] const Vector3& at(int position) const { return places_[tree_.order()[position]]; }

    [[nodiscard]] int find(Vector3 place) const {
        Query query{*this, place};
        tree_.search(query, tree_.root());
        return query.found;
    }

    std::span<const Vector3> places_;
    KdTree tree_;
    std::vector<bool> taken_;    ///< By position.
    std::vector<int> taken_in_;  ///< By node.
};

}  // namespace gputsp::detail
