// Separation: subtour cuts from components and minimum cuts, and combs as blossoms of a graph in
// which whole edges are shrunk.
//
// Invariant: every tour keeps every cut.
// Source: Padberg and Rinaldi, "A branch-and-cut algorithm for the resolution of large-scale
// symmetric traveling salesman problems"; for blossoms, see `find_blossoms`.
#include "exact/cuts.hpp"

#include <map>
#include <set>

#include "base/disjoint_sets.hpp"
#include "base/random.hpp"
#include "exact/flow.hpp"

namespace gputsp::detail {
namespace {

constexpr double kWhole = 1 - 1e-7;
constexpr double kLeastViolation = 1e-4;
constexpr double kLeastCombViolation = 0.02;

/// Adds a set to a cut that asks for edges across its border. With two edges at every
/// stop, that is a limit on the edges inside either side, and the smaller side has fewer.
void add_set(Cut& cut, const std::vector<bool>& members) {
    const auto size = static_cast<int>(members.size());
    const auto inside = static_cast<int>(std::ranges::count(members, true));
    const bool side = 2 * inside == size ? members[0] : 2 * inside < size;
    std::vector<City>& set = cut.sets.emplace_back();
    for (City stop = 0; stop < size; ++stop) {
        if (members[stop] == side) set.push_back(stop);
    }
    cut.limit += static_cast<double>(set.size());
}

template <class Predicate>
std::vector<bool> stops_where(int size, const Predicate& is_member) {
    std::vector<bool> members(size);
    for (City stop = 0; stop < size; ++stop) members[stop] = is_member(stop);
    return members;
}

/// The support with some sets of stops, each with a border of 2, drawn together into single nodes.
/// A blossom there is a comb here.
struct Shrunk {
    std::vector<int> node_of;
    std::vector<Arc> arcs;

    Shrunk(int size, std::span<const Arc> support, DisjointSets sets) {
        for (City stop = 0; stop < size; ++stop) node_of.push_back(sets.root_of(stop));
        std::map<std::pair<int, int>, double> sums;
        for (const Arc& arc : support) {
            if (node_of[arc.a] != node_of[arc.b])
                sums[std::minmax(node_of[arc.a], node_of[arc.b])] += arc.value;
        }
        for (const auto& [ends, value] : sums) arcs.push_back({ends.first, ends.second, value});
    }
};

/// The most violated comb with this handle, if there is one. Its teeth must be disjoint and odd in
/// number.
void try_handle(const Shrunk& graph, std::vector<bool> handle, std::set<Cut>& cuts) {
    const auto size = static_cast<int>(handle.size());
    std::vector<Arc> teeth;
    double slack = 0;
    const auto weigh = [&] {
        teeth.clear();
        slack = 0;
        const Arc* cheapest_change = nullptr;
        for (const Arc& arc : graph.arcs) {
            if (handle[arc.a] == handle[arc.b]) continue;
            if (arc.value > 0.5) teeth.push_back(arc);
            slack += std::min(arc.value, 1 - arc.value);
            if (cheapest_change == nullptr ||
                std::abs(arc.value - 0.5) < std::abs(cheapest_change->value - 0.5))
                cheapest_change = &arc;
        }
        if (teeth.size() % 2 == 1 || cheapest_change == nullptr) return;
        slack += std::abs(1 - 2 * cheapest_change->value);
        if (std::erase_if(teeth, [&](const Arc& arc) {
                return arc.a == cheapest_change->a && arc.b == cheapest_change->b;
            }) == 0)
            teeth.push_back(*cheapest_change);
    };
    // A node on two teeth changes sides, which takes both away and loses nothing.
    for (int changes = 0;; ++changes) {
        weigh();
        if (teeth.size() < 3 || slack > 1 - kLeastCombViolation || changes > size) return;
        std::vector<int> ends;
        for (const Arc& tooth : teeth) ends.insert(ends.end(), {tooth.a, tooth.b});
        std::ranges::sort(ends);
        const auto twice = std::ranges::adjacent_find(ends);
        if (twice == ends.end()) break;
        handle[*twice].flip();
    }
    Cut cut{{}, -(3 * static_cast<double>(teeth.size()) + 1) / 2};
    add_set(cut, stops_where(size, [&](City stop) { return handle[graph.node_of[stop]]; }));
    for (const Arc& tooth : teeth) {
        add_set(cut, stops_where(size, [&](City stop) {
                    return graph.node_of[stop] == tooth.a || graph.node_of[stop] == tooth.b;
                }));
    }
    cuts.insert(std::move(cut));
}

/// Letchford, Reinelt and Theis, "Odd minimum cut sets and b-matchings revisited": the handles
/// worth trying are the minimum cuts under the capacities min(x, 1 - x), here those of Gusfield's
/// method.
void find_blossoms(const Shrunk& graph, std::set<Cut>& cuts, const Deadline& deadline) {
    const auto size = static_cast<int>(graph.node_of.size());
    std::vector<Arc> fractional;
    std::set<int> touched;
    DisjointSets components(size);
    for (const Arc& arc : graph.arcs) {
        if (arc.value >= kWhole) continue;
        fractional.push_back({arc.a, arc.b, std::min(arc.value, 1 - arc.value)});
        touched.insert({arc.a, arc.b});
        components.unite(arc.a, arc.b);
    }
    FlowNetwork network(size, fractional);
    std::vector<int> partners(size);
    for (const int node : touched) partners[node] = components.root_of(node);
    for (const int node : touched) {
        if (deadline.has_passed()) return;
        if (partners[node] == node) {
            try_handle(
                graph,
                stops_where(size, [&](int other) { return components.root_of(other) == node; }),
                cuts);
        } else if (network.has_cut_below(1, node, partners[node])) {
            try_handle(graph,
                       stops_where(size, [&](int other) { return network.is_reached(other); }),
                       cuts);
            for (const int other : touched) {
                if (other > node && network.is_reached(other) && partners[other] == partners[node])
                    partners[other] = node;
            }
        }
    }
}

}  // namespace

std::vector<Cut> find_subtour_cuts(int size, std::span<const Arc> support,
                                   const Deadline& deadline) {
    DisjointSets components(size);
    DisjointSets paths(size);
    int count = size;
    for (const Arc& arc : support) {
        count -= components.unite(arc.a, arc.b) ? 1 : 0;
        // If a violated cut parts a whole edge, there is one that does not.
        if (arc.value >= kWhole) paths.unite(arc.a, arc.b);
    }
    FlowNetwork network(size, support);
    std::set<Cut> cuts;
    for (City city = 1; city < size && !deadline.has_passed(); ++city) {
        const bool is_cut = count > 1 ? components.root_of(city) == city
                                      : paths.root_of(city) == city &&
                                            network.has_cut_below(2 - kLeastViolation, city, 0);
        if (!is_cut) continue;
        Cut cut{{}, -1};
        add_set(cut, stops_where(size, [&](City other) {
                    return count > 1 ? components.root_of(other) == city
                                     : network.is_reached(other);
                }));
        cuts.insert(std::move(cut));
    }
    return {cuts.begin(), cuts.end()};
}

std::vector<Cut> find_comb_cuts(int size, std::span<const Arc> support, const Deadline& deadline) {
    std::set<Cut> cuts;
    find_blossoms(Shrunk(size, support, DisjointSets(size)), cuts, deadline);
    // Then again with whole edges shrunk: all of them, and a few choices of most.
    for (std::uint64_t choice = 0; choice < 5; ++choice) {
        DisjointSets sets(size);
        for (const Arc& arc : support) {
            if (arc.value >= kWhole &&
                (choice == 0 || derive_seed(choice, arc.a * size + arc.b) % 4 != 0))
                sets.unite(arc.a, arc.b);
        }
        find_blossoms(Shrunk(size, support, std::move(sets)), cuts, deadline);
    }
    return {cuts.begin(), cuts.end()};
}

}  // namespace gputsp::detail
