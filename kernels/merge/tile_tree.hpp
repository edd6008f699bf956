// A tree of boxes over the tiles. Two edges that lie `gap` apart cannot score below 2 * gap minus
// their own weights, and the tree applies that bound to whole runs of edges. One thread looks at a
// node's two children, and a warp at its 32 descendants five levels down.
//
// Invariant: no node's bound exceeds its children's, so every team finds the same tiles.
// Source: this library's own.
#pragma once

#include <cassert>

#include "cost/box.hpp"
#include "merge/tiles.hpp"

namespace gputsp::detail {

/// A node that a search has yet to visit.
struct alignas(16) PendingNode {
    Weight bound;
    int node;
    int height;  ///< 0 for a leaf.
};

/// A warp leaves at most 31 nodes waiting for each five of the tree's 30 levels.
inline constexpr std::size_t kTreeSearchBytes = 6 * 32 * sizeof(PendingNode);

template <class Cost>
struct TileBounds {
    BoxOf<Cost> box;
    Weight most_saving;
};

/// A complete binary tree in heap order, whose leaves are the tiles.
template <class Cost>
struct TileTree {
    CycleEdges<Cost> edges;
    TileBounds<Cost>* nodes;
    int leaves;  ///< Two to the power of `height`.
    int height;
    const Tile* tiles;
    const int* tile_offsets;  ///< By cycle.
    const int* partners;      ///< By cycle.
    int tile_count;

    [[nodiscard]] GPUTSP_HD TileBounds<Cost> measure(int index) const {
        TileBounds<Cost> bounds{BoxOf<Cost>::empty(), 0};
        if (index >= tile_count) return bounds;
        const Tile tile = tiles[index];
        for (int i = 0; i <= tile.edges; ++i) {
            const auto& site = edges.site(tile.end(i));
            bounds.box.include(BoxOf<Cost>::around(site.at));
            // With the penalties, every edge between groups would be scored against all others.
            const Weight saving =
                edges.saving(tile, i) - edges.cost.penalty_of(site, edges.site(tile.end(i + 1)));
            bounds.most_saving = greater(bounds.most_saving, saving);
        }
        return bounds;
    }

    [[nodiscard]] GPUTSP_INLINE Weight lower_bound(const TileBounds<Cost>& a,
                                                   const TileBounds<Cost>& b) const {
        const Weight link = edges.cost.at_least(sqrt(a.box.squared_gap(b.box)));
        return edges.rule == JoinRule::exchange ? 2 * link - a.most_saving - b.most_saving : link;
    }

    /// The first of `partner`'s tiles with the least bound against tile `index`.
    template <class Team>
    [[nodiscard]] GPUTSP_INLINE int nearest(int index, int partner, std::byte* memory) const {
        int best = -1;
        Weight least = kHugeWeight;
        search<Team, true>(
            index, partner, memory,
            [&](Weight bound, int first) { return bound < least + (first < best ? 1 : 0); },
            [&](int other, Weight bound) {
                best = other;
                least = bound;
            });
        return best;
    }

    /// Calls `visit` for the tiles that might beat the join of tile `index`'s cycle.
    template <class Team, class Visitor>
    GPUTSP_INLINE void contenders(int index, const Join* joins, std::byte* memory,
                                  const Visitor& visit) const {
        const int cycle = tiles[index].cycle;
        if (partners[cycle] == kNoPartner) return;
        // The bounds know nothing of penalties, so a limit with one in it would prune nothing.
        const Weight limit = edges.cost.without_penalties(joins[cycle].score);
        search<Team, false>(
            index, partners[cycle], memory, [&](Weight bound, int) { return bound <= limit; },
            [&](int other, Weight) { visit(other); });
    }

private:
    /// Calls `visit(tile, bound)` for the tiles of `partner`, with their bounds against tile
    /// `index`. It enters only the nodes that are `wanted(bound, first tile)`.
    template <class Team, bool NearestFirst, class Wanted, class Visitor>
    GPUTSP_INLINE void search(int index, int partner, std::byte* memory, const Wanted& wanted,
                              const Visitor& visit) const {
        constexpr int kLevels = Team::kSize == 1 ? 1 : 5;
        const int cycle = tiles[index].cycle;
        const int own_begin = tile_offsets[cycle];
        const int own_end = tile_offsets[cycle + 1];
        const int wanted_begin = partner == kAnyPartner ? 0 : tile_offsets[partner];
        const int wanted_end = partner == kAnyPartner ? tile_count : tile_offsets[partner + 1];
        const TileBounds<Cost> own = nodes[leaves + index];
        auto* const pending = reinterpret_cast<PendingNode*>(memory);
        once<Team>([&] { pending[0] = {-kHugeWeight, 1, height}; });
        for (int count = 1; count > 0;) {
            const PendingNode parent = pending[--count];
            if (NearestFirst && !wanted(parent.bound, (parent.node << parent.height) - leaves))
                continue;
            if (parent.height == 0) {
                visit(parent.node - leaves, parent.bound);
                continue;
            }
            const int below = (parent.height - 1) / kLevels * kLevels;
            const int levels = kLevels == 1 ? 1 : parent.height - below;
            const int last = ((parent.node + 1) << levels) - 1;
            PendingNode* const children = pending + count;
            const int added = compact<Team>(1 << levels, children, [&](int i, PendingNode& child) {
                const int first = ((last - i) << below) - leaves;
                const int begin = greater(first, wanted_begin);
                const int end = lesser(first + (1 << below), wanted_end);
                if (begin >= end || (begin >= own_begin && end <= own_end)) return false;
                child = {lower_bound(own, nodes[last - i]), last - i, below};
                return wanted(child.bound, first);
            });
            assert((count + added) * sizeof(PendingNode) <= kTreeSearchBytes);
            count += added;
            if (!NearestFirst || added < 2) continue;
            PendingNode* const top = children + added - 1;
            const int best =
                best_of<Team>(added, -kHugeWeight, [&](int i) { return -top[-i].bound; }).index;
            if (best > 0) once<Team>([&] { exchange(*top, top[-best]); });
        }
    }
};

/// Cuts the cycles into tiles, fills `tile_offsets`, and gives each cycle no join.
template <class Executor>
Buffer<Tile> cut_tiles(Executor& executor, const Ranges& cycles, int* tile_offsets, Join* joins) {
    const int count = cycles.count();
    const int* const offsets = cycles.offsets.data();
    executor.for_each(count, [=] GPUTSP_HD(int cycle) {
        tile_offsets[cycle] = ceil_div(offsets[cycle + 1] - offsets[cycle], int{kTileEdges});
        joins[cycle] = {};
    });
    Buffer<Tile> buffer(executor, executor.scan(tile_offsets, count));
    Tile* const tiles = buffer.data();
    executor.for_each(buffer.size(), [=] GPUTSP_HD(int index) {
        const int cycle = range_of(tile_offsets, count, index);
        const int first = offsets[cycle] + (index - tile_offsets[cycle]) * kTileEdges;
        const int end = lesser(first + kTileEdges, offsets[cycle + 1]);
        tiles[index] = {first, end - first, end == offsets[cycle + 1] ? offsets[cycle] : end,
                        cycle};
    });
    return buffer;
}

/// For each of the tree's subtrees whose roots are `depth` levels down: fills so many levels.
template <class Cost>
struct FillingSubtrees {
    static constexpr std::size_t kSmallBytes = 0;

    TileTree<Cost> tree;
    int depth, levels;

    template <class Team>
    GPUTSP_INLINE void run(int index, TeamMemory) const {
        const int root = (1 << depth) + index;
        if (depth + levels == tree.height) {
            share<Team>(1 << levels, [&](int i) {
                const int leaf = (root << levels) + i;
                tree.nodes[leaf] = tree.measure(leaf - tree.leaves);
            });
        }
        for (int level = levels - 1; level >= 0; --level) {
            share<Team>(1 << level, [&](int i) {
                const int node = (root << level) + i;
                TileBounds<Cost> bounds = tree.nodes[2 * node];
                const TileBounds<Cost> other = tree.nodes[2 * node + 1];
                bounds.box.include(other.box);
                bounds.most_saving = greater(bounds.most_saving, other.most_saving);
                tree.nodes[node] = bounds;
            });
        }
    }
};

template <class Executor, class Cost>
void fill_tree(Executor& executor, const TileTree<Cost>& tree) {
    // A leaf is far more work than a node above it.
    for (int depth = tree.height, most_levels = 5; depth > 0; most_levels = 8) {
        const int levels = lesser(most_levels, depth);
        depth -= levels;
        executor.for_each_team(1 << depth, FillingSubtrees<Cost>{tree, depth, levels});
    }
}

}  // namespace gputsp::detail
