// The cheapest spanning forest of a sparse graph, by Borůvka's algorithm, with the subtrees that it
// forms on the way. The cities are the first nodes, and each level's subtrees follow the last's.
//
// Invariant: edges of equal price rank by their index, so every team finds the same forest.
// Source: Nešetřil, Milková and Nešetřilová, "Otakar Borůvka on minimum spanning tree problem".
#pragma once

#include "base/team.hpp"

namespace gputsp::detail {

template <class Index>
struct alignas(sizeof(Index) == 2 ? 8 : 4) TreeEdge {
    float weight;
    Index a, b;
};

template <class Index, class Team>
class SpanningLevels {
public:
    using Edge = TreeEdge<Index>;

    GPUTSP_INLINE SpanningLevels(Arena& memory, int size, int most_edges)
        : size_(size),
          open_(memory.take<OpenEdge>(most_edges)),
          cheapest_(memory.take<std::int64_t>(size)),
          heads_(memory.take<Index>(size)),
          names_(memory.take<Index>(size)),
          labels_(memory.take<Index>(size)),
          parents_(memory.take<int>(2 * size)),
          exits_(memory.take<int>(2 * size)),
          degrees_(memory.take<int>(size)),
          firsts_(memory.take<int>(kMostLevels + 1)) {}

    /// An edge's price is its weight plus the potentials of its ends.
    GPUTSP_INLINE void span(const Edge* edges, int count, const float* potentials) {
        const auto priced = [&](int i) -> OpenEdge {
            const Edge edge = edges[i];
            return {ordered(edge.weight + potentials[edge.a] + potentials[edge.b]), i, edge.a,
                    edge.b};
        };
        share<Team>(size_, [&](int city) {
            degrees_[city] = 0;
            cheapest_[city] = kNone;
        });
        share<Team>(count, [&](int i) { offer(priced(i)); });
        levels_ = 0;
        once<Team>([&] { firsts_[0] = 0; });
        int nodes = join(edges, size_);
        count = contract(count, priced);
        while (nodes > 0) {
            nodes = join(edges, nodes);
            count = contract(count, [&](int i) { return open_[i]; });
        }
    }

    [[nodiscard]] GPUTSP_INLINE int levels() const { return levels_; }
    /// The first node of a level, up to `levels()`.
    [[nodiscard]] GPUTSP_INLINE int first_of(int level) const { return firsts_[level]; }
    /// The node's cheapest edge to the outside, or -1 if it is a whole tree.
    [[nodiscard]] GPUTSP_INLINE int exit_of(int node) const { return exits_[node]; }
    [[nodiscard]] GPUTSP_INLINE int degree_of(int city) const { return degrees_[city]; }

    /// Calls `visit(node, parent)` for the level's nodes that have an exit.
    template <class Visitor>
    GPUTSP_INLINE void for_each_joined(int level, const Visitor& visit) const {
        const int first = firsts_[level];
        share<Team>(firsts_[level + 1] - first, [&](int i) {
            if (exits_[first + i] >= 0) visit(first + i, parents_[first + i]);
        });
    }

private:
    /// Each level at least halves the nodes.
    static constexpr int kMostLevels = 32;
    static constexpr std::int64_t kNone = INT64_MAX;

    /// An edge between two nodes of the level at hand, which count from its first.
    struct OpenEdge {
        std::int32_t price;
        int index;
        Index a, b;
    };

    /// A whole number that compares as the price does.
    [[nodiscard]] GPUTSP_INLINE static std::int32_t ordered(float price) {
        std::int32_t bits = 0;
        memcpy(&bits, &price, sizeof bits);
        return bits ^ (bits >> 31 & INT32_MAX);
    }

    GPUTSP_INLINE void offer(OpenEdge edge) {
        const std::int64_t key = std::int64_t{edge.price} << 32 | static_cast<unsigned>(edge.index);
        lower_to<Team>(cheapest_[edge.a], key);
        lower_to<Team>(cheapest_[edge.b], key);
    }

    /// Joins each node along its cheapest edge, labels it with its subtree, and counts those.
    GPUTSP_INLINE int join(const Edge* edges, int nodes) {
        const int first = firsts_[levels_];
        const auto node_of = [&](int node) {
            for (int level = 0; level < levels_; ++level) node = parents_[node];
            return node - first;
        };
        share<Team>(nodes, [&](int node) {
            const std::int64_t key = cheapest_[node];
            exits_[first + node] = static_cast<int>(key);
            heads_[node] = static_cast<Index>(node);
            if (key == kNone) return;
            const Edge edge = edges[static_cast<int>(key)];
            const int other = node_of(edge.a) ^ node_of(edge.b) ^ node;
            // Of two nodes that choose each other, the lower is the root.
            const int adds = (cheapest_[other] != key) | (other < node) ? 1 : 0;
            heads_[node] = static_cast<Index>(node + adds * (other - node));
            add_to<Team>(degrees_[edge.a], adds);
            add_to<Team>(degrees_[edge.b], adds);
        });
        const int subtrees = compact<Team>(nodes, labels_, [&](int node, Index& root) {
            root = static_cast<Index>(node);
            return (heads_[node] == root) & (exits_[first + node] >= 0);
        });
        share<Team>(subtrees, [&](int subtree) {
            names_[labels_[subtree]] = static_cast<Index>(subtree);
            cheapest_[subtree] = kNone;
        });
        share<Team>(nodes, [&](int node) {
            if (exits_[first + node] < 0) return;
            Index root = heads_[heads_[heads_[node]]];  // Few chains are longer.
            while (heads_[root] != root) root = heads_[root];
            parents_[first + node] = first + nodes + (labels_[node] = names_[root]);
        });
        ++levels_;
        once<Team>([&] { firsts_[levels_] = first + nodes; });
        return subtrees;
    }

    /// Keeps the edges between two subtrees, offers them, and counts them.
    template <class EdgeAt>
    GPUTSP_INLINE int contract(int count, const EdgeAt& edge_at) {
        count = compact<Team>(count, open_, [&](int i, OpenEdge& edge) {
            edge = edge_at(i);
            edge.a = labels_[edge.a];
            edge.b = labels_[edge.b];
            return edge.a != edge.b;
        });
        share<Team>(count, [&](int i) { offer(open_[i]); });
        return count;
    }

    int size_;
    int levels_ = 0;
    OpenEdge* open_;
    std::int64_t* cheapest_;  ///< By node of the level: its best edge's price and index.
    Index* heads_;            ///< By node: the other end of that edge, or for a root itself.
    Index* names_;            ///< Of a root: its subtree.
    Index* labels_;
    int* parents_;
    int* exits_;
    int* degrees_;
    int* firsts_;
};

}  // namespace gputsp::detail
