// The best place to join each cycle to another. Scoring all pairs of edges is quadratic, but two
// edges that lie `gap` apart cannot score below 2 * gap minus their own weights. A tree of boxes
// over the tiles applies that bound to whole runs of edges, so only the tiles along the contact are
// scored.
//
// Invariant: the result is that of the exhaustive search. With groups it is the best join along the
// contact, and with candidates the best along those.
// Source: the scores are those of "Solving traveling salesman problem via clustering and a new
// algorithm for merging tours" (anonymous); the bound is this library's own.
#pragma once

#include <bit>

#include "base/deadline.hpp"
#include "cost/box.hpp"
#include "merge/candidate_joins.hpp"

namespace gputsp::detail {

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
    int leaves;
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

    /// Calls `visit(tile, bound)` for the tiles of `partner` whose bound against tile `index` is at
    /// most `limit`, which `visit` may lower.
    template <class Visitor>
    GPUTSP_INLINE void search(int index, int partner, const Weight& limit,
                              const Visitor& visit) const {
        if (partner == kNoPartner) return;
        const int cycle = tiles[index].cycle;
        const int wanted_begin = partner == kAnyPartner ? 0 : tile_offsets[partner];
        const int wanted_end = partner == kAnyPartner ? tile_count : tile_offsets[partner + 1];
        const TileBounds<Cost> own = nodes[leaves + index];
        struct Pending {
            int node, width;
            Weight bound;
        };
        Pending pending[32];
        int count = 0;
        pending[count++] = {1, leaves, -kHugeWeight};
        while (count > 0) {
            const Pending parent = pending[--count];
            if (parent.bound > limit) continue;
            if (parent.width == 1) {
                visit(parent.node - leaves, parent.bound);
                continue;
            }
            const int width = parent.width / 2;
            const int before = count;
            for (int node = 2 * parent.node; node < 2 * parent.node + 2; ++node) {
                const int begin = greater(node * width - leaves, wanted_begin);
                const int end = lesser((node + 1) * width - leaves, wanted_end);
                if (begin >= end ||
                    (begin >= tile_offsets[cycle] && end <= tile_offsets[cycle + 1]))
                    continue;
                pending[count++] = {node, width, lower_bound(own, nodes[node])};
            }
            if (count == before + 2 && pending[before].bound < pending[before + 1].bound) {
                exchange(pending[before], pending[before + 1]);
            }
        }
    }

    [[nodiscard]] GPUTSP_HD int least_bound(int index, int partner) const {
        int best = -1;
        Weight limit = kHugeWeight;
        search(index, partner, limit, [&](int other, Weight bound) {
            best = other;
            limit = bound - 1;
        });
        return best;
    }

    /// Calls `visit` for the tiles that might beat the join of tile `index`'s cycle.
    template <class Visitor>
    GPUTSP_INLINE void contenders(int index, const Join* joins, const Visitor& visit) const {
        const int cycle = tiles[index].cycle;
        // The bounds know nothing of penalties, so a limit with one in it would prune nothing.
        search(index, partners[cycle], edges.cost.without_penalties(joins[cycle].score), visit);
    }
};

/// Cuts the cycles into tiles, and fills `tile_offsets`.
template <class Executor>
Buffer<Tile> cut_tiles(Executor& executor, const Ranges& cycles, int* tile_offsets) {
    const int count = cycles.count();
    const int* const offsets = cycles.offsets.data();
    executor.for_each(count, [=] GPUTSP_HD(int cycle) {
        tile_offsets[cycle] = ceil_div(offsets[cycle + 1] - offsets[cycle], int{kTileEdges});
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

template <class Executor, class Cost>
void fill_tree(Executor& executor, const TileTree<Cost>& tree) {
    executor.for_each_heavy(tree.leaves, [=] GPUTSP_HD(int index) {
        tree.nodes[tree.leaves + index] = tree.measure(index);
    });
    // A thread fills a small subtree, since each level would take a device a launch.
    constexpr int kMostWidth = 32;
    for (int filled_level = tree.leaves; filled_level > 1;) {
        const int width = lesser(kMostWidth, filled_level);
        const int roots = filled_level /= width;
        executor.for_each(roots, [=] GPUTSP_HD(int i) {
            for (int count = width / 2; count > 0; count /= 2) {
                for (int node = (roots + i) * count; node < (roots + i + 1) * count; ++node) {
                    TileBounds<Cost> bounds = tree.nodes[2 * node];
                    const TileBounds<Cost> other = tree.nodes[2 * node + 1];
                    bounds.box.include(other.box);
                    bounds.most_saving = greater(bounds.most_saving, other.most_saving);
                    tree.nodes[node] = bounds;
                }
            }
        });
    }
}

/// The tiles from `first` on.
struct TileSlice {
    int first, count;
};

/// Scores `pairs`, where the slice's tile i has those from `starts[i]` on, and lowers each cycle's
/// join.
template <class Executor, class Cost>
void score_pairs(Executor& executor, const TileTree<Cost>& tree, TileSlice slice,
                 const Buffer<TilePair>& pairs, const int* starts, Join* joins) {
    const Buffer<Join> score_buffer(executor, pairs.size());
    Join* const scores = score_buffer.data();
    executor.score(ScoreTask<Cost>{tree.edges, tree.tiles, pairs.data(), pairs.size(), scores});
    executor.for_each_heavy(slice.count, [=] GPUTSP_HD(int own) {
        const int cycle = tree.tiles[slice.first + own].cycle;
        if (own > 0 && tree.tile_offsets[cycle] != slice.first + own) return;
        const int end = starts[lesser(tree.tile_offsets[cycle + 1] - slice.first, slice.count)];
        Join best = joins[cycle];
        for (int i = starts[own]; i < end; ++i) {
            if (scores[i].beats(best)) best = scores[i];
        }
        joins[cycle] = best;
    });
}

/// Gives each cycle a score to beat. From a few of its tiles, a step to the nearest of the
/// partner's and a step back find a place where the two touch.
template <class Executor, class Cost>
void score_nearest(Executor& executor, TileTree<Cost> tree, TileSlice slice, int* starts,
                   Join* joins) {
    const JoinRule rule = std::exchange(tree.edges.rule, JoinRule::proximity);
    executor.for_each(slice.count, [=] GPUTSP_HD(int own) {
        constexpr int kSamples = 8;
        const int cycle = tree.tiles[slice.first + own].cycle;
        const int stride =
            ceil_div(tree.tile_offsets[cycle + 1] - tree.tile_offsets[cycle], kSamples);
        const bool is_sample = (slice.first + own - tree.tile_offsets[cycle]) % stride == 0;
        starts[own] = tree.partners[cycle] != kNoPartner && is_sample ? 1 : 0;
    });
    const Buffer<TilePair> pair_buffer(executor, executor.scan(starts, slice.count));
    TilePair* const pairs = pair_buffer.data();
    executor.for_each_heavy(slice.count, [=] GPUTSP_HD(int own) {
        if (starts[own] == starts[own + 1]) return;
        const int cycle = tree.tiles[slice.first + own].cycle;
        const int other = tree.least_bound(slice.first + own, tree.partners[cycle]);
        pairs[starts[own]] = {tree.least_bound(other, cycle), other};
    });
    tree.edges.rule = rule;
    score_pairs(executor, tree, slice, pair_buffer, starts, joins);
}

/// Scores every pair of tiles that might beat its cycle's join. Does nothing and returns false if
/// there are over `most`.
template <class Executor, class Cost>
bool score_contenders(Executor& executor, const TileTree<Cost>& tree, TileSlice slice, int most,
                      int* starts, Join* joins) {
    executor.for_each_heavy(slice.count, [=] GPUTSP_HD(int own) {
        int count = 0;
        tree.contenders(slice.first + own, joins, [&](int, Weight) { ++count; });
        starts[own] = count;
    });
    const int total = executor.scan(starts, slice.count);
    if (total == 0 || total > most) return total == 0;
    const Buffer<TilePair> pair_buffer(executor, total);
    TilePair* const pairs = pair_buffer.data();
    executor.for_each_heavy(slice.count, [=] GPUTSP_HD(int own) {
        const int index = slice.first + own;
        int next = starts[own];
        if (next == starts[own + 1]) return;
        tree.contenders(index, joins, [&](int other, Weight) { pairs[next++] = {index, other}; });
    });
    score_pairs(executor, tree, slice, pair_buffer, starts, joins);
    return true;
}

/// Each cycle's best join with its partner. Its own edge comes first. No cycle may be empty.
///
/// Cycles that lie all through one another make the search quadratic. Where they may, it goes
/// slice by slice, and once `watched` is overdue it settles for the joins that it has.
template <class Executor, class Cost>
Buffer<Join> find_joins(Executor& executor, const CycleEdges<Cost>& edges, const Ranges& cycles,
                        const int* partners, const Deadline* watched) {
    const int cycle_count = cycles.count();
    const Buffer<int> tile_offsets(executor, cycle_count + 1);
    const Buffer<Tile> tiles = cut_tiles(executor, cycles, tile_offsets.data());
    Buffer<Join> joins = filled(executor, cycle_count, Join{});
    Buffer<int> still_wanted;
    if (edges.candidates != nullptr) {
        still_wanted = join_by_candidates(executor, edges, cycles, tiles, tile_offsets.data(),
                                          partners, joins.data());
        partners = still_wanted.data();
        if (!any_wants_partner(executor, partners, cycle_count)) return joins;
    }
    const auto is_given_up = [&] {
        return watched != nullptr && is_beyond_grace(*watched, cycle_count);
    };
    if (is_given_up()) return joins;
    const auto leaves =
        static_cast<int>(std::bit_ceil(static_cast<unsigned>(greater(2, tiles.size()))));
    const Buffer<TileBounds<Cost>> nodes(executor, 2 * static_cast<std::size_t>(leaves));
    const TileTree<Cost> tree{edges,    nodes.data(), leaves, tiles.data(), tile_offsets.data(),
                              partners, tiles.size()};
    fill_tree(executor, tree);
    const Buffer<int> starts(executor, tree.tile_count + 1);
    const auto is_overdue = [&] {
        return is_given_up() || (watched != nullptr && watched->is_overdue());
    };
    const int at_once = watched != nullptr ? 2 * Executor::kItemsBetweenChecks : INT32_MAX / 2;
    const auto slice = [&](int first, int count) {
        return TileSlice{first, lesser(count, tree.tile_count - first)};
    };
    for (int first = 0; first < tree.tile_count && (first == 0 || !is_overdue()); first += at_once)
        score_nearest(executor, tree, slice(first, at_once), starts.data(), joins.data());
    // Counting pairs is far quicker than scoring them, and a slice with too many is cut down.
    const int usual =
        watched != nullptr ? ceil_div(16 * at_once, tree.tile_count) : tree.tile_count;
    for (int first = 0, count = usual; first < tree.tile_count && !is_overdue();) {
        const int most = watched != nullptr && count > 1 ? at_once : INT32_MAX;
        if (score_contenders(executor, tree, slice(first, count), most, starts.data(),
                             joins.data())) {
            first += std::exchange(count, lesser(usual, 2 * count));
        } else {
            count = ceil_div(count, 4);
        }
    }
    return joins;
}

}  // namespace gputsp::detail
