#include "geometry/neighbor_search.hpp"

#include "base/parallel.hpp"
#include "cost/policies.hpp"
#include "geometry/split.hpp"

namespace gputsp::detail {

NeighborSearch::NeighborSearch(const Geometry& geometry)
    : geometry_(geometry),
      places_(geometry),
      length_per_gap_(geometry.metric == Metric::matrix
                          ? 0
                          : places_.unit * least_stretch(geometry.metric) * (1 - 1e-9)),
      rounding_(is_rounded(geometry.metric) ? 0.5 : 0),
      order_(indices(geometry.size)),
      positions_(geometry.size),
      nodes_(4 * (geometry.size / kLeaf + 1)),
      penalties_(geometry.size),
      labels_(order_) {
    for (const City stop : order_) free_end_ = geometry.group(stop) == kAnywhere ? stop : free_end_;
    std::erase(order_, free_end_);
    build(1, 0, static_cast<int>(order_.size()));
    for (int i = 0; i < std::ssize(order_); ++i) positions_[order_[i]] = i;
}

void NeighborSearch::build(int index, int begin, int end) {
    const std::span<City> members = std::span(order_).subspan(begin, end - begin);
    nodes_[index].box = box_of(places_.at, members);
    if (end - begin <= kLeaf) return;
    const int middle = (begin + end) / 2;
    split_across(nodes_[index].box, places_.at, members, middle - begin);
    const auto build_side = [&](int side) {
        build(2 * index + side, side == 0 ? begin : middle, side == 0 ? middle : end);
    };
    if (end - begin > 8192) return parallel_tasks(2, build_side);
    build_side(0);
    build_side(1);
}

void NeighborSearch::summarize(int index, int begin, int end) {
    Node& node = nodes_[index];
    const auto include = [&](double penalty, int label, bool is_first) {
        node.least_penalty = is_first ? penalty : std::min(node.least_penalty, penalty);
        node.label = is_first || node.label == label ? label : -1;
    };
    if (end - begin <= kLeaf) {
        for (int i = begin; i < end; ++i)
            include(penalties_[order_[i]], labels_[order_[i]], i == begin);
        return;
    }
    summarize(2 * index, begin, (begin + end) / 2);
    summarize(2 * index + 1, (begin + end) / 2, end);
    for (const int side : {0, 1})
        include(nodes_[2 * index + side].least_penalty, nodes_[2 * index + side].label, side == 0);
}

void NeighborSearch::set_penalties(std::span<const double> penalties) {
    penalties_.assign(penalties.begin(), penalties.end());
    summarize(1, 0, static_cast<int>(order_.size()));
}

void NeighborSearch::set_labels(std::span<const int> labels) {
    labels_.assign(labels.begin(), labels.end());
    summarize(1, 0, static_cast<int>(order_.size()));
}

Lists NeighborSearch::cheapest(int count, const Deadline& deadline) const {
    const int size = geometry_.size;
    std::vector<int> group_sizes(size + 1);
    for (City from = 0; from < size; ++from) ++group_sizes[geometry_.group(from) + 1];
    count = std::min(count, size - 1);
    Lists lists{std::vector<int>(static_cast<std::size_t>(size) * count), indices(size + 1)};
    for (int& offset : lists.offsets) offset *= count;
    parallel_blocks(size, 256, [&](int begin, int end) {
        if (deadline.has_passed()) return;
        std::vector<std::pair<double, City>> found;
        for (City from = begin; from < end; ++from) {
            const int group = geometry_.group(from);
            const int mates = group_sizes[group + 1] - 1;
            const int own = std::clamp(mates + 2 >= size ? count : count / 2,
                                       count - (size - 1 - mates), mates);
            found.clear();
            for (const bool inside : {true, false}) {
                const auto first = std::ssize(found);
                const auto last = inside ? own : count;
                double limit = first == last ? -HUGE_VAL : HUGE_VAL;
                const auto wanted = [&](City other) {
                    return (geometry_.group(other) == group) == inside;
                };
                search(from, limit, wanted, [&](City other, double price) {
                    if (std::ssize(found) == last) found.pop_back();
                    found.emplace(std::upper_bound(found.begin() + first, found.end(),
                                                   std::pair(price, other)),
                                  price, other);
                    if (std::ssize(found) == last) limit = found.back().first;
                });
            }
            std::ranges::transform(found, lists[from].begin(), &std::pair<double, City>::second);
        }
    });
    return lists;
}

}  // namespace gputsp::detail
