#include "geometry/neighbor_search.hpp"

#include <optional>

#include "base/parallel.hpp"
#include "candidates/list.hpp"

namespace gputsp::detail {
namespace {

City free_end_of(const Geometry& geometry) {
    for (City stop = geometry.size; stop-- > 0;) {
        if (geometry.group(stop) == kAnywhere) return stop;
    }
    return kNoCity;
}

KdTree tree_without(const Places& places, City left_out, const Deadline& deadline) {
    constexpr int kStopsInLeaf = 8;
    std::vector<City> stops = indices(places.size());
    std::erase(stops, left_out);
    return {places.at, std::move(stops), kStopsInLeaf, deadline};
}

}  // namespace

NeighborSearch::NeighborSearch(const Geometry& geometry, const Deadline& deadline)
    : geometry_(geometry),
      places_(geometry),
      length_per_gap_(geometry.metric == Metric::matrix
                          ? 0
                          : places_.unit * least_stretch(geometry.metric) * (1 - 1e-9)),
      rounding_(geometry.metric == Metric::tsplib_floor ? 1
                : is_rounded(geometry.metric)           ? 0.5
                                                        : 0),
      free_end_(free_end_of(geometry)),
      tree_(tree_without(places_, free_end_, deadline)),
      positions_(geometry.size),
      summaries_(tree_.node_count()),
      penalties_(geometry.size),
      labels_(indices(geometry.size)) {
    for (int i = 0; i < tree_.root().size(); ++i) positions_[tree_.order()[i]] = i;
}

void NeighborSearch::summarize() {
    const auto refresh = [&](Node node) {
        std::optional<Summary> whole;
        const auto include = [&](Summary part) {
            whole = !whole ? part
                           : Summary{std::min(whole->least_penalty, part.least_penalty),
                                     whole->label == part.label ? part.label : -1};
        };
        for (auto [position, end] = tree_.own(node); position < end; ++position)
            include({penalties_[tree_.order()[position]], labels_[tree_.order()[position]]});
        if (!tree_.is_leaf(node)) {
            for (const Node child : tree_.children(node)) include(summaries_[child.index]);
        }
        summaries_[node.index] = whole.value_or(Summary{});
    };
    tree_.update([](Node) { return true; }, refresh, tree_.root());
}

void NeighborSearch::set_penalties(std::span<const double> penalties) {
    penalties_.assign(penalties.begin(), penalties.end());
    summarize();
}

void NeighborSearch::set_labels(std::span<const int> labels) {
    labels_.assign(labels.begin(), labels.end());
    summarize();
}

Lists NeighborSearch::cheapest(int count, const Deadline& deadline) const {
    const int size = geometry_.size;
    std::vector<int> group_sizes(size + 1);
    for (City from = 0; from < size; ++from) ++group_sizes[geometry_.group(from) + 1];
    count = std::min(count, size - 1);
    Lists lists{std::vector<int>(static_cast<std::size_t>(size) * count), indices(size + 1)};
    for (int& offset : lists.offsets) offset *= count;
    parallel_blocks(
        size, lists_at_once(geometry_.metric != Metric::matrix), [&](int begin, int end) {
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
                std::ranges::transform(found, lists[from].begin(),
                                       &std::pair<double, City>::second);
            }
        });
    return lists;
}

}  // namespace gputsp::detail
