#pragma once

#include <span>
#include <vector>

#include "cost/metric.hpp"

namespace gputsp::detail {

/// A k-d tree from which points can be removed, for the serial methods on the host.
class PointTree {
public:
    /// Holds `members`, which are indices into `places`. The places must outlive it.
    PointTree(std::span<const Vector3> places, std::vector<int> members);

    /// The members in spatial order.
    [[nodiscard]] const std::vector<int>& order() const { return order_; }

    /// Where the member nearest to `place` stands in `order()`; -1 if none is left.
    [[nodiscard]] int nearest(Vector3 place) const;

    void remove(int position);

private:
    struct Nearest {
        double squared;
        int position;
    };

    // The node of a range is its middle item.
    struct Node {
        double Vector3::* axis;
        int live;  ///< In the whole range.
        bool removed;
    };

    void build(int begin, int end);
    void search(int begin, int end, Vector3 place, Vector3 offset, Nearest& best) const;

    std::span<const Vector3> places_;
    std::vector<int> order_;
    std::vector<Node> nodes_;
};

}  // namespace gputsp::detail
