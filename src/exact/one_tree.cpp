#include "exact/one_tree.hpp"

#include <cassert>

#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

constexpr int kSparseDegree = 6;

struct Choice {
    double cost = HUGE_VAL;
    City a = kNoCity, b = kNoCity;
};

}  // namespace

OneTrees::OneTrees(const Cycle& cycle, const Deadline& deadline)
    : cycle_(cycle), search_(cycle.geometry, deadline) {
    const Geometry& geometry = cycle.geometry;
    std::vector<bool> seen(geometry.size + 1);
    int groups = 0;
    int fixed_exits = 0;
    for (City stop = 0; stop < geometry.size; ++stop) {
        groups += seen[geometry.group(stop) + 1] ? 0 : 1;
        seen[geometry.group(stop) + 1] = true;
        for (int side = 0; side < 2 && !cycle.fixed.empty(); ++side) {
            const City other = cycle.fixed[stop].to[side];
            fixed_exits += other > stop && geometry.group(other) != geometry.group(stop) ? 1 : 0;
        }
    }
    // The edge that a tour drops must be one that is free to choose.
    keeps_groups_ = groups > 1 && fixed_exits < groups;
    if (keeps_groups_) return;
    double costliest = -1;
    for (City stop = 0; stop < geometry.size; stop += 1 + geometry.size / 10'000) {
        if (!cycle.fixed.empty() && cycle.fixed[stop].to[0] != kNoCity) continue;
        if (special_ != kNoCity && deadline.has_passed()) break;
        const City best = std::exchange(special_, stop);
        const double length = closing_edge().length;
        special_ = length > costliest ? stop : best;
        costliest = std::max(costliest, length);
    }
}

OneTrees::Rank OneTrees::rank_of(City a, City b) const {
    if (!cycle_.fixed.empty() && cycle_.fixed[a].has(b)) return kFixed;
    return keeps_groups_ && cycle_.geometry.group(a) != cycle_.geometry.group(b) ? kBetween
                                                                                 : kInside;
}

GraphEdge OneTrees::closing_edge() {
    Choice first;
    Choice second;
    if (special_ != kNoCity) {
        search_.search(
            special_, second.cost, [](City) { return true; },
            [&](City other, double cost) {
                second = {cost, special_, other};
                if (second.cost < first.cost) std::swap(first, second);
            });
    }
    for (City stop = 0; special_ == kNoCity && stop < cycle_.geometry.size; ++stop) {
        const auto wanted = [&](City other) {
            return rank_of(stop, other) == (keeps_groups_ ? kBetween : kInside);
        };
        search_.search(stop, second.cost, wanted,
                       [&](City other, double cost) { second = {cost, stop, other}; });
    }
    return {second.a, second.b, cycle_.geometry.distance(second.a, second.b)};
}

bool OneTrees::span(Rank rank, std::vector<GraphEdge>& tree, DisjointSets& sets,
                    const Deadline& deadline) {
    const Geometry& geometry = cycle_.geometry;
    const auto family = [&](City city) {
        return rank == kInside && keeps_groups_ ? geometry.group(city) + 1 : 0;
    };
    for (std::size_t before = SIZE_MAX; tree.size() != before;) {
        before = tree.size();
        std::vector<int> labels(geometry.size);
        std::vector<int> pieces(geometry.size + 1);
        for (City city = 0; city < geometry.size; ++city)
            pieces[family(city)] += (labels[city] = sets.root_of(city)) == city ? 1 : 0;
        search_.set_labels(labels);
        const Lists members = Lists::by_label(labels, geometry.size);
        std::vector<Choice> choices(geometry.size);
        parallel_blocks(geometry.size, 1 + geometry.size / 256, [&](int begin, int end) {
            for (int label = begin; label < end && !deadline.was_noticed(); ++label) {
                Choice& best = choices[label];
                for (const City city : members[label]) {
                    if (pieces[family(city)] == 1 || (city % 256 == 0 && deadline.has_passed()))
                        break;
                    search_.search(
                        city, best.cost, [&](City other) { return rank_of(city, other) == rank; },
                        [&](City other, double cost) { best = {cost, city, other}; });
                }
            }
        });
        if (deadline.was_noticed()) return false;
        // A loop among the choices can only be one of equal costs, so skipping any edge of it is
        // right.
        for (const Choice& choice : choices) {
            if (choice.a != kNoCity && sets.unite(choice.a, choice.b))
                tree.push_back({choice.a, choice.b, geometry.distance(choice.a, choice.b)});
        }
    }
    return true;
}

std::vector<GraphEdge> OneTrees::complete(std::span<const double> penalties,
                                          const Deadline& deadline) {
    const int size = cycle_.geometry.size;
    search_.set_penalties(penalties);
    std::vector<GraphEdge> tree;
    DisjointSets sets(size);
    for (City city = 0; city < std::ssize(cycle_.fixed); ++city) {
        for (const City other : cycle_.fixed[city].to) {
            if (other > city && sets.unite(city, other))
                tree.push_back({city, other, cycle_.geometry.distance(city, other)});
        }
    }
    if (!span(kInside, tree, sets, deadline) ||
        (keeps_groups_ && !span(kBetween, tree, sets, deadline)))
        return {};
    std::vector<int> labels = indices(size);
    for (int& label : labels) label = keeps_groups_ ? cycle_.geometry.group(label) + 1 : label;
    search_.set_labels(labels);
    tree.push_back(closing_edge());
    search_.set_labels(indices(size));
    assert(std::ssize(tree) == size);
    extend_graph(tree, deadline);
    return tree;
}

void OneTrees::extend_graph(std::span<const GraphEdge> tree, const Deadline& deadline) {
    const Geometry& geometry = cycle_.geometry;
    const Lists cheapest = search_.cheapest(kSparseDegree, deadline);
    if (deadline.was_noticed()) return;
    std::vector<std::pair<City, City>> pairs;
    for (const auto& edges : {tree, std::span<const GraphEdge>(graph_)}) {
        for (const GraphEdge& edge : edges) pairs.emplace_back(std::minmax(edge.a, edge.b));
    }
    for (City city = 0; city < cheapest.count(); ++city) {
        for (const City other : cheapest[city]) {
            if (!geometry.is_two_node() || geometry.is_exit(city) != geometry.is_exit(other))
                pairs.emplace_back(std::minmax(city, other));
        }
    }
    std::ranges::sort(pairs);
    pairs.erase(std::ranges::unique(pairs).begin(), pairs.end());
    graph_.resize(pairs.size());
    parallel_for(static_cast<int>(pairs.size()), [&](int i) {
        graph_[i] = {pairs[i].first, pairs[i].second,
                     cycle_.geometry.distance(pairs[i].first, pairs[i].second)};
    });
}

bool OneTrees::may_close(const GraphEdge& edge) const {
    if (special_ != kNoCity) return edge.a == special_ || edge.b == special_;
    return rank_of(edge.a, edge.b) == (keeps_groups_ ? kBetween : kInside);
}

}  // namespace gputsp::detail
