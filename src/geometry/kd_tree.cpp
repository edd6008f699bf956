#include "geometry/kd_tree.hpp"

#include <algorithm>

#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

KdTree::Bounds box_around(std::span<const Vector3> places, std::span<const int> members) {
    auto box = KdTree::Bounds::empty();
    for (const int member : members) box.include(box_of(places[member]));
    return box;
}

}  // namespace

KdTree::Bounds cut_across(std::span<const Vector3> places, std::span<int> members,
                          std::ptrdiff_t lower) {
    const KdTree::Bounds box = box_around(places, members);
    const auto axis = widest_axis(box);
    std::ranges::nth_element(members, members.begin() + lower, {},
                             [&](int member) { return std::pair(places[member].*axis, member); });
    return box;
}

KdTree::KdTree(std::span<const Vector3> places, std::vector<int> members, int leaf_size,
               const Deadline& deadline)
    : order_(std::move(members)), leaf_size_(leaf_size) {
    std::size_t count = 2;
    for (int size = root().size(); size > leaf_size; size /= 2) count *= 2;
    boxes_.resize(count, Bounds{{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, HUGE_VAL, HUGE_VAL}});
    build(places, root(), deadline);
}

void KdTree::build(std::span<const Vector3> places, Node node, const Deadline& deadline) {
    constexpr int kParallelSize = 8192;
    constexpr int kWithinLeaf = 0;  // The index of a range that is ordered, but is no node.
    if (node.size() > kParallelSize && deadline.has_passed()) return;
    const std::span<int> members = std::span(order_).subspan(node.begin, node.size());
    const bool is_cut = node.size() > 1;
    const Bounds box = is_cut ? cut_across(places, members, node.middle() - node.begin)
                              : box_around(places, members);
    if (node.index != kWithinLeaf) boxes_[node.index] = box;
    if (!is_cut) return;
    const auto build_child = [&](int side) {
        Node child = children(node)[side];
        if (is_leaf(node)) child.index = kWithinLeaf;
        build(places, child, deadline);
    };
    if (node.size() > kParallelSize) return parallel_tasks(2, build_child);
    build_child(0);
    build_child(1);
}

std::vector<int> spatial_order(std::span<const Vector3> places, std::vector<int> members,
                               const Deadline& deadline) {
    return KdTree(places, std::move(members), INT32_MAX, deadline).order();
}

}  // namespace gputsp::detail
