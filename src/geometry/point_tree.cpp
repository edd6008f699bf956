#include "geometry/point_tree.hpp"

#include "base/parallel.hpp"
#include "geometry/split.hpp"

namespace gputsp::detail {

PointTree::PointTree(std::span<const Vector3> places, std::vector<int> members)
    : places_(places), order_(std::move(members)), nodes_(order_.size()) {
    build(0, static_cast<int>(order_.size()));
}

void PointTree::build(int begin, int end) {
    if (begin == end) return;
    const int middle = (begin + end) / 2;
    const std::span<int> members = std::span(order_).subspan(begin, end - begin);
    nodes_[middle] = {split_across(box_of(places_, members), places_, members, middle - begin),
                      end - begin, false};
    const auto build_side = [&](int side) {
        side == 0 ? build(begin, middle) : build(middle + 1, end);
    };
    if (end - begin > 8192) return parallel_tasks(2, build_side);
    build_side(0);
    build_side(1);
}

int PointTree::nearest(Vector3 place) const {
    Nearest best{HUGE_VAL, -1};
    search(0, static_cast<int>(order_.size()), place, {}, best);
    return best.position;
}

void PointTree::search(int begin, int end, Vector3 place, Vector3 offset, Nearest& best) const {
    const int middle = (begin + end) / 2;
    if (begin == end || nodes_[middle].live == 0 || offset.squared_norm() >= best.squared) return;
    const Node& node = nodes_[middle];
    const Vector3 delta = places_[order_[middle]] - place;
    if (!node.removed && delta.squared_norm() < best.squared) best = {delta.squared_norm(), middle};
    const bool is_below = delta.*node.axis > 0;
    search(is_below ? begin : middle + 1, is_below ? middle : end, place, offset, best);
    offset.*node.axis = delta.*node.axis;
    search(is_below ? middle + 1 : begin, is_below ? end : middle, place, offset, best);
}

void PointTree::remove(int position) {
    nodes_[position].removed = true;
    for (int begin = 0, end = static_cast<int>(order_.size());
         begin <= position && position < end;) {
        const int middle = (begin + end) / 2;
        --nodes_[middle].live;
        position <= middle ? end = middle : begin = middle + 1;
    }
}

}  // namespace gputsp::detail
