// 1-trees. A tour less one edge is a spanning tree, so the cheapest tree plus the least that this
// edge can cost is a lower bound, and stays one whatever penalties the stops add to their edges.
//
// Invariant: fixed edges are in every tree, and each group is spanned before any two are linked.
// Source: Held and Karp, "The traveling-salesman problem and minimum spanning trees".
#pragma once

#include "base/disjoint_sets.hpp"
#include "geometry/neighbor_search.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

struct GraphEdge {
    City a, b;
    double length;
};

class OneTrees {
public:
    /// The cycle must have at least four stops, and constraints that allow a tour.
    OneTrees(const Cycle& cycle, const Deadline& deadline);

    /// The cheapest 1-tree of the complete graph, by Borůvka's algorithm; its last edge closes the
    /// cycle. Empty if the deadline comes first. The sparse graph grows by the edges that proved
    /// cheap.
    [[nodiscard]] std::vector<GraphEdge> complete(std::span<const double> penalties,
                                                  const Deadline& deadline);

    /// The closing edge is the cheapest of those that may be, after so many.
    [[nodiscard]] int closing_rank() const { return special_ != kNoCity ? 1 : 0; }
    [[nodiscard]] bool may_close(const GraphEdge& edge) const;

    [[nodiscard]] const std::vector<GraphEdge>& graph() const { return graph_; }

    /// Trees take edges of a lower rank first, whatever they cost.
    enum Rank { kFixed, kInside, kBetween };
    [[nodiscard]] Rank rank_of(City a, City b) const;

private:
    [[nodiscard]] bool span(Rank rank, std::vector<GraphEdge>& tree, DisjointSets& sets,
                            const Deadline& deadline);
    [[nodiscard]] GraphEdge closing_edge();
    void extend_graph(std::span<const GraphEdge> tree, const Deadline& deadline);

    Cycle cycle_;
    NeighborSearch search_;
    bool keeps_groups_ = false;
    /// The closing edge is this stop's second cheapest. Without one, it is the cheapest of
    /// `kBetween`, or if there are no groups of `kInside`.
    City special_ = kNoCity;
    std::vector<GraphEdge> graph_;
};

}  // namespace gputsp::detail
