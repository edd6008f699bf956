// The unit of edge scoring: every edge of one short run of a cycle against every edge of another.
#pragma once

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "cost/policies.hpp"

namespace gputsp::detail {

/// A tile's edges have 32 ends: a warp, or a whole number of vectors.
inline constexpr int kTileEnds = 32;
inline constexpr int kTileEdges = kTileEnds - 1;

/// One pass over more cycles outlasts the grace, so it is given up as soon as time is up.
inline constexpr int kMostCyclesInGrace = 100'000;

[[nodiscard]] inline bool is_beyond_grace(const Deadline& deadline, int cycles) {
    return cycles > kMostCyclesInGrace && deadline.has_passed();
}

/// Consecutive edges of one cycle. An edge is named by the slot of its first city.
struct Tile {
    int first;
    int edges;
    int last_end;  ///< The slot that the last edge leads to.
    int cycle;

    /// The slot of the i-th end; past the last one, that again.
    [[nodiscard]] GPUTSP_INLINE int end(int i) const { return i < edges ? first + i : last_end; }
};

struct TilePair {
    int first = -1, second = -1;

    /// Then its join is none either.
    [[nodiscard]] GPUTSP_INLINE bool is_none() const { return first < 0; }
};

// A cycle's partner is another cycle's index, or one of these.
inline constexpr int kNoPartner = -1;
inline constexpr int kAnyPartner = -2;

enum class JoinRule {
    /// The growth in length when two edges are exchanged for the better pair of links between
    /// their ends: the modified Sigal rule.
    exchange,
    /// The distance between the edges' first cities.
    proximity,
    /// The distance between the edges' midpoints. Kernels see it as `proximity` of other sites.
    mid_edge,
};

/// A pair of edges and its score. Less is better, and ties go to the lower slots.
struct Join {
    Weight score = kHugeWeight;
    int first = -1;
    int second = -1;

    [[nodiscard]] GPUTSP_INLINE bool beats(const Join& other) const {
        if (score != other.score) return score < other.score;
        return first != other.first ? first < other.first : second < other.second;
    }
};

/// The best of `join_at(i)` for i in [0, count).
template <class Team, class JoinAt>
GPUTSP_INLINE Join best_join(int count, const JoinAt& join_at) {
    Join own;
    share<Team>(count, [&](int i) {
        if (const Join join = join_at(i); join.beats(own)) own = join;
    });
    Join best{-Team::greatest(-own.score)};
    bool is_best = own.score == best.score;
    best.first = -Team::greatest(is_best ? -own.first : INT32_MIN);
    is_best &= own.first == best.first;
    best.second = -Team::greatest(is_best ? -own.second : INT32_MIN);
    return best;
}

/// The tiles from `first` on.
struct TileSlice {
    int first, count;
};

/// For each tile of a slice. The first of each cycle lowers its join to the best of its tiles'.
struct KeepingBestJoins {
    static constexpr std::size_t kSmallBytes = 0;

    const Tile* tiles;
    const int* tile_offsets;  ///< By cycle.
    TileSlice slice;
    const int* starts;  ///< Where each tile's scores begin; null if each has one.
    const Join* scores;
    Join* joins;  ///< By cycle.

    template <class Team>
    GPUTSP_INLINE void run(int own, TeamMemory) const {
        const int cycle = tiles[slice.first + own].cycle;
        if (own > 0 && tile_offsets[cycle] != slice.first + own) return;
        const auto start_of = [&](int tile) { return starts != nullptr ? starts[tile] : tile; };
        const int begin = start_of(own);
        const int end = start_of(lesser(tile_offsets[cycle + 1] - slice.first, slice.count));
        const Join best = best_join<Team>(end - begin, [&](int i) { return scores[begin + i]; });
        once<Team>([&] {
            if (best.beats(joins[cycle])) joins[cycle] = best;
        });
    }
};

/// What the scores are computed from.
template <class Cost>
struct CycleEdges {
    Cost cost;
    const typename Cost::Site* sites;  ///< By city.
    const Link* fixed;                 ///< By city; may be null.
    const City* cities;                ///< By slot.
    JoinRule rule;
    /// By city, if an exchange need only be the best along them. The cycles then have all cities.
    const City* candidates = nullptr;

    [[nodiscard]] GPUTSP_INLINE const typename Cost::Site& site(int slot) const {
        return sites[cities[slot]];
    }

    /// What removing the tile's i-th edge saves.
    [[nodiscard]] GPUTSP_INLINE typename Cost::Value saving(const Tile& tile, int i) const {
        const City from = cities[tile.end(i)];
        const City to = cities[tile.end(i + 1)];
        if (i >= tile.edges || (fixed != nullptr && fixed[from].has(to))) return Cost::kFixed;
        return rule == JoinRule::exchange && from != to ? cost(sites[from], sites[to]) : 0;
    }
};

/// The score of edges (a, b) and (c, d) before their savings, from the weights between their ends.
template <class Value>
GPUTSP_INLINE Value join_price(JoinRule rule, Value ac, Value ad, Value bc, Value bd) {
    return rule == JoinRule::exchange ? lesser<Value>(ac + bd, ad + bc) : ac;
}

/// Asks an executor for the best `Join` of each pair of tiles.
template <class Cost>
struct ScoreTask {
    CycleEdges<Cost> edges;
    const Tile* tiles;
    const TilePair* pairs;
    int count;
    Join* joins;
};

}  // namespace gputsp::detail
