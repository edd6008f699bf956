// Joins along the cities' candidates. In space, in a matrix, among strokes or among large groups,
// the boxes of two cycles' tiles overlap nearly everywhere and bound nothing, while a best join
// seldom has no candidate edge.
//
// Invariant: a join has the score that the tiles would give it.
// Source: as in Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover
// for the traveling salesman problem".
#pragma once

#include "candidates/list.hpp"
#include "merge/tiles.hpp"

namespace gputsp::detail {

template <class Cost>
struct CandidateJoins {
    CycleEdges<Cost> edges;
    const int* slots;    ///< By city.
    const int* offsets;  ///< By cycle.
    int count;

    /// The best exchange that links the slot's city to a candidate on another cycle.
    [[nodiscard]] GPUTSP_HD Join best_at(int slot, int cycle) const {
        Join best;
        for (int i = 0; i < kCandidates; ++i) {
            const City candidate =
                edges.candidates[std::int64_t{kCandidates} * edges.cities[slot] + i];
            const int other = candidate == kNoCity ? slot : slots[candidate];
            if (other >= offsets[cycle] && other < offsets[cycle + 1]) continue;
            const int other_cycle = range_of(offsets, count, other);
            const Weight link = edges.cost(edges.site(slot), edges.site(other));
            const Side theirs[] = {side_of(other, other_cycle, false),
                                   side_of(other, other_cycle, true)};
            for (const bool backwards : {false, true}) {
                const Side own = side_of(slot, cycle, backwards);
                for (const Side& their : theirs) {
                    const Join join{link + edges.cost(edges.site(own.end), edges.site(their.end)) -
                                        own.saving - their.saving,
                                    own.edge, their.edge};
                    if (own.saving != Cost::kFixed && their.saving != Cost::kFixed &&
                        join.beats(best))
                        best = join;
                }
            }
        }
        return best;
    }

private:
    /// One of a slot's two edges.
    struct Side {
        int edge, end;
        Weight saving;
    };

    [[nodiscard]] GPUTSP_INLINE Side side_of(int slot, int cycle, bool backwards) const {
        const int first = offsets[cycle];
        const int last = offsets[cycle + 1] - 1;
        const int end =
            backwards ? (slot == first ? last : slot - 1) : (slot == last ? first : slot + 1);
        return {backwards ? end : slot, end, edges.saving({slot, 1, end, cycle}, 0)};
    }
};

/// For each tile: the best join along its cities' candidates.
template <class Cost>
struct JoiningTiles {
    static constexpr std::size_t kSmallBytes = 0;

    CandidateJoins<Cost> finder;
    const Tile* tiles;
    const int* partners;
    Join* bests;

    template <class Team>
    GPUTSP_INLINE void run(int index, TeamMemory) const {
        const Tile tile = tiles[index];
        const Join best =
            best_join<Team>(partners[tile.cycle] == kAnyPartner ? tile.edges : 0,
                            [&](int i) { return finder.best_at(tile.first + i, tile.cycle); });
        once<Team>([&] { bests[index] = best; });
    }
};

/// Finds the join of each cycle that may take any partner and has a candidate that leads out.
/// Returns the partners that the others still want.
template <class Executor, class Cost>
Buffer<int> join_by_candidates(Executor& executor, const CycleEdges<Cost>& edges,
                               const Ranges& cycles, const Buffer<Tile>& tile_buffer,
                               const int* tile_offsets, const int* partners, Join* joins) {
    const Buffer<int> slots = inverse(executor, cycles.items, cycles.items.size());
    const CandidateJoins<Cost> finder{edges, slots.data(), cycles.offsets.data(), cycles.count()};
    const Buffer<Join> best_buffer(executor, tile_buffer.size());
    executor.for_each_team(tile_buffer.size(), JoiningTiles<Cost>{finder, tile_buffer.data(),
                                                                  partners, best_buffer.data()});
    executor.for_each_team(tile_buffer.size(), KeepingBestJoins{tile_buffer.data(),
                                                                tile_offsets,
                                                                {0, tile_buffer.size()},
                                                                nullptr,
                                                                best_buffer.data(),
                                                                joins});
    Buffer<int> wanted_buffer(executor, cycles.count());
    int* const wanted = wanted_buffer.data();
    executor.for_each(cycles.count(), [=] GPUTSP_HD(int cycle) {
        // Groups may join without a penalty where no candidate leads.
        const Weight score = joins[cycle].score;
        const bool is_good =
            joins[cycle].first >= 0 && edges.cost.without_penalties(score) == score;
        wanted[cycle] = is_good ? kNoPartner : partners[cycle];
    });
    return wanted_buffer;
}

template <class Executor>
bool any_wants_partner(Executor& executor, const int* partners, int count) {
    return !select(executor, count, [=] GPUTSP_HD(int cycle) {
                return partners[cycle] != kNoPartner;
            }).empty();
}

}  // namespace gputsp::detail
