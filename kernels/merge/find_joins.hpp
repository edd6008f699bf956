// The best place to join each cycle to another. Scoring all pairs of edges is quadratic, so a tree
// over the tiles picks out those along the contact, and only they are scored.
//
// Invariant: the result is that of the exhaustive search. With groups it is the best join along the
// contact, and with candidates the best along those.
// Source: the scores are those of "Solving traveling salesman problem via clustering and a new
// algorithm for merging tours" (anonymous).
#pragma once

#include <bit>

#include "base/deadline.hpp"
#include "merge/candidate_joins.hpp"
#include "merge/tile_tree.hpp"

namespace gputsp::detail {

/// For each tile of a slice. From a few of each cycle's, a step to the nearest of the partner's
/// tiles and a step back find a place where the two touch. The others get no pair.
template <class Cost>
struct FindingContacts {
    static constexpr std::size_t kSmallBytes = kTreeSearchBytes;

    TileTree<Cost> tree;
    int first;
    TilePair* pairs;

    template <class Team>
    GPUTSP_INLINE void run(int own, TeamMemory memory) const {
        constexpr int kSamples = 8;
        const int cycle = tree.tiles[first + own].cycle;
        const int* const ends = tree.tile_offsets + cycle;
        if (tree.partners[cycle] == kNoPartner ||
            (first + own - ends[0]) % ceil_div(ends[1] - ends[0], kSamples) != 0)
            return once<Team>([&] { pairs[own] = {}; });
        const int other =
            tree.template nearest<Team>(first + own, tree.partners[cycle], memory.small);
        const int back = tree.template nearest<Team>(other, cycle, memory.small);
        once<Team>([&] { pairs[own] = {back, other}; });
    }
};

/// For each tile of a slice: counts its contenders into `starts` or, given `pairs`, lists them.
template <class Cost>
struct FindingContenders {
    static constexpr std::size_t kSmallBytes = kTreeSearchBytes;

    TileTree<Cost> tree;
    int first;
    const Join* joins;
    int* starts;
    TilePair* pairs;

    template <class Team>
    GPUTSP_INLINE void run(int own, TeamMemory memory) const {
        if (pairs != nullptr && starts[own] == starts[own + 1]) return;
        int count = 0;
        tree.template contenders<Team>(first + own, joins, memory.small, [&](int other) {
            if (pairs != nullptr && Team::rank() == 0)
                pairs[starts[own] + count] = {first + own, other};
            ++count;
        });
        if (pairs == nullptr) once<Team>([&] { starts[own] = count; });
    }
};

/// Scores `pairs`, where the slice's tile i has those from `starts[i]` on, or else one, and lowers
/// each cycle's join.
template <class Executor, class Cost>
void score_pairs(Executor& executor, const TileTree<Cost>& tree, TileSlice slice,
                 const Buffer<TilePair>& pairs, const int* starts, Join* joins) {
    const Buffer<Join> score_buffer(executor, pairs.size());
    Join* const scores = score_buffer.data();
    executor.score(ScoreTask<Cost>{tree.edges, tree.tiles, pairs.data(), pairs.size(), scores});
    executor.for_each_team(
        slice.count, KeepingBestJoins{tree.tiles, tree.tile_offsets, slice, starts, scores, joins});
}

/// Gives each cycle a score to beat, from the contacts near a few of its tiles.
template <class Executor, class Cost>
void score_nearest(Executor& executor, TileTree<Cost> tree, TileSlice slice, Join* joins) {
    const JoinRule rule = std::exchange(tree.edges.rule, JoinRule::proximity);
    const Buffer<TilePair> pairs(executor, slice.count);
    executor.for_each_team(slice.count, FindingContacts<Cost>{tree, slice.first, pairs.data()});
    tree.edges.rule = rule;
    score_pairs(executor, tree, slice, pairs, nullptr, joins);
}

/// Scores every pair of tiles that might beat its cycle's join. Does nothing and returns false if
/// there are over `most`.
template <class Executor, class Cost>
bool score_contenders(Executor& executor, const TileTree<Cost>& tree, TileSlice slice, int most,
                      int* starts, Join* joins) {
    FindingContenders<Cost> finding{tree, slice.first, joins, starts, nullptr};
    executor.for_each_team(slice.count, finding);
    const int total = executor.scan(starts, slice.count);
    if (total == 0 || total > most) return total == 0;
    const Buffer<TilePair> pair_buffer(executor, total);
    finding.pairs = pair_buffer.data();
    executor.for_each_team(slice.count, finding);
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
    Buffer<Join> joins(executor, cycle_count);
    const Buffer<Tile> tiles = cut_tiles(executor, cycles, tile_offsets.data(), joins.data());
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
    const auto height =
        static_cast<int>(std::bit_width(static_cast<unsigned>(greater(2, tiles.size()) - 1)));
    const int leaves = 1 << height;
    const Buffer<TileBounds<Cost>> nodes(executor, 2 * static_cast<std::size_t>(leaves));
    const TileTree<Cost> tree{edges,        nodes.data(),        leaves,   height,
                              tiles.data(), tile_offsets.data(), partners, tiles.size()};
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
        score_nearest(executor, tree, slice(first, at_once), joins.data());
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
