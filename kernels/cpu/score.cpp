// Edge scoring. Each distance between two ends serves four pairs of edges, so a tile's table of
// distances is computed first, a row of vectors at a time.
#include <bitset>

#include "cpu/host_executor.hpp"
#include "cpu/widest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/score.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gputsp::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kTileEnds>;
using Ints = hn::RebindToSigned<Floats>;

/// `PlaneCost`, a vector at a time.
HWY_INLINE hn::Vec<Ints> weigh(const PlaneCost& cost, hn::Vec<Floats> dx, hn::Vec<Floats> dy) {
    const auto length = hn::Sqrt(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
    const auto biased = hn::Add(hn::Mul(length, hn::Set(Floats(), cost.rounding.shrink)),
                                hn::Set(Floats(), cost.rounding.bias));
    return hn::Add(hn::ConvertTo(Ints(), biased), hn::Set(Ints(), cost.rounding.extra));
}

/// A tile's ends, and `CycleEdges::saving` of its edges.
struct TileData {
    alignas(128) float xs[kTileEnds + 1];
    alignas(128) float ys[kTileEnds + 1];
    alignas(128) std::int32_t savings[kTileEnds];
};

HWY_INLINE void load_tile(const CycleEdges<PlaneCost>& edges, const Tile& tile, TileData& data) {
    for (int i = 0; i <= kTileEnds; ++i) {
        const PlaneCost::Site site = edges.site(tile.end(i));
        data.xs[i] = site.at[0];
        data.ys[i] = site.at[1];
    }
    const Floats floats;
    for (int i = 0; i < kTileEnds; i += static_cast<int>(hn::Lanes(floats))) {
        const auto dx = hn::Sub(hn::Load(floats, data.xs + i), hn::LoadU(floats, data.xs + i + 1));
        const auto dy = hn::Sub(hn::Load(floats, data.ys + i), hn::LoadU(floats, data.ys + i + 1));
        hn::Store(weigh(edges.cost, dx, dy), Ints(), data.savings + i);
    }
    // An edge saves its weight, unless it may be fixed, be a loop or lie past the tile's end.
    const bool is_plain = edges.fixed == nullptr && edges.rule == JoinRule::exchange;
    for (int i = is_plain ? tile.edges - 1 : 0; i < kTileEnds; ++i)
        data.savings[i] = edges.saving(tile, i);
}

Join score_plane_tiles(const CycleEdges<PlaneCost>& edges, const Tile& rows, const Tile& columns) {
    const Floats floats;
    const Ints ints;
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    TileData row_data;
    TileData column_data;
    load_tile(edges, rows, row_data);
    load_tile(edges, columns, column_data);

    // The item after a row's last is read for the edge that does not exist, whose saving rules it
    // out.
    alignas(128) std::int32_t table[kTileEnds + 1][kTileEnds];
    const PlaneCost cost = edges.cost;
    for (int i = 0; i <= rows.edges; ++i) {
        for (int j = 0; j < kTileEnds; j += lanes) {
            const auto dx =
                hn::Sub(hn::Set(floats, row_data.xs[i]), hn::Load(floats, column_data.xs + j));
            const auto dy =
                hn::Sub(hn::Set(floats, row_data.ys[i]), hn::Load(floats, column_data.ys + j));
            hn::Store(weigh(cost, dx, dy), ints, table[i] + j);
        }
    }
    table[rows.edges + 1][0] = 0;

    // Each lane keeps its best score, and the first pair that reached it.
    const std::int32_t* const weights = &table[0][0];
    auto best = hn::Set(ints, INT32_MAX);
    auto best_pair = hn::Zero(ints);
    auto pairs = hn::Iota(ints, 0);
    const auto step = hn::Set(ints, lanes);
    for (int i = 0; i < rows.edges; ++i) {
        const auto saving = hn::Set(ints, row_data.savings[i]);
        for (int j = 0; j < kTileEnds; j += lanes) {
            const std::int32_t* const ac = weights + i * kTileEnds + j;
            auto price = hn::Load(ints, ac);
            if (edges.rule == JoinRule::exchange) {
                price = hn::Min(hn::Add(price, hn::LoadU(ints, ac + kTileEnds + 1)),
                                hn::Add(hn::LoadU(ints, ac + 1), hn::Load(ints, ac + kTileEnds)));
            }
            const auto score =
                hn::Sub(hn::Sub(price, saving), hn::Load(ints, column_data.savings + j));
            best_pair = hn::IfThenElse(hn::Lt(score, best), pairs, best_pair);
            pairs = hn::Add(pairs, step);
            best = hn::Min(best, score);
        }
    }
    const auto least = hn::MinOfLanes(ints, best);
    const int pair = hn::GetLane(hn::MinOfLanes(
        ints, hn::IfThenElse(hn::Eq(best, least), best_pair, hn::Set(ints, INT32_MAX))));
    return {hn::GetLane(least), rows.first + pair / kTileEnds, columns.first + pair % kTileEnds};
}

}  // namespace gputsp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gputsp::detail {
namespace {

/// A tile's ends, and `CycleEdges::saving` of its edges.
struct GeneralTile {
    GeneralCost::Site sites[kTileEnds];
    Weight savings[kTileEnds];
    Tile tile;
    int longest = 0;  ///< The edge that saves the most.
    bool has_free_end = false;

    GeneralTile(const CycleEdges<GeneralCost>& edges, const Tile& given) : tile(given) {
        for (int i = 0; i <= tile.edges; ++i) {
            sites[i] = edges.site(tile.end(i));
            savings[i] = edges.saving(tile, i);
            if (savings[i] > savings[longest]) longest = i;
            has_free_end |= GeneralCost::is_anywhere(sites[i]);
        }
    }

    [[nodiscard]] BoxOf<GeneralCost> box() const {
        auto box = BoxOf<GeneralCost>::empty();
        for (int i = 0; i <= tile.edges; ++i) box.include(BoxOf<GeneralCost>::around(sites[i].at));
        return box;
    }
};

/// One long edge brings its tile up against thousands of others, which its short edges lie far
/// from. So the longest edge goes first, and each other one only if its bound allows.
Join score_general_tiles(const CycleEdges<GeneralCost>& edges, const Tile& first,
                         const Tile& second) {
    const GeneralCost cost = edges.cost;
    const GeneralTile tiles[] = {{edges, first}, {edges, second}};
    const bool is_turned = tiles[1].savings[tiles[1].longest] > tiles[0].savings[tiles[0].longest];
    const GeneralTile& rows = tiles[is_turned ? 1 : 0];
    const GeneralTile& columns = tiles[is_turned ? 0 : 1];

    Weight table[kTileEnds][kTileEnds];
    std::bitset<kTileEnds> is_filled;
    const auto row = [&](int i) {
        for (int j = 0; j <= columns.tile.edges && !is_filled[i]; ++j)
            table[i][j] = cost(rows.sites[i], columns.sites[j]);
        is_filled[i] = true;
        return table[i];
    };
    Join best;
    const auto score_edge = [&](int i) {
        const Weight* const from = row(i);
        const Weight* const to = row(i + 1);
        for (int j = 0; j < columns.tile.edges; ++j) {
            const Weight price = join_price(edges.rule, from[j], from[j + 1], to[j], to[j + 1]);
            Join join{price - rows.savings[i] - columns.savings[j], rows.tile.first + i,
                      columns.tile.first + j};
            if (join.score > best.score) continue;
            if (is_turned) std::swap(join.first, join.second);
            if (join.beats(best)) best = join;
        }
    };
    score_edge(rows.longest);

    const BoxOf<GeneralCost> box = columns.box();
    Weight least[kTileEnds] = {};
    for (int i = 0; i <= rows.tile.edges && !rows.has_free_end && !columns.has_free_end; ++i)
        least[i] =
            cost.at_least(sqrt(box.squared_gap(BoxOf<GeneralCost>::around(rows.sites[i].at))));
    for (int i = 0; i < rows.tile.edges; ++i) {
        const Weight price = join_price(edges.rule, least[i], least[i], least[i + 1], least[i + 1]);
        if (price - rows.savings[i] - columns.savings[columns.longest] <= best.score) score_edge(i);
    }
    return best;
}

template <class Cost, class Kernel>
void score_pairs(const ScoreTask<Cost>& task, Kernel kernel) {
    HostExecutor::for_each_heavy(task.count, [&](int i) {
        const TilePair pair = task.pairs[i];
        task.joins[i] = pair.is_none()
                            ? Join{}
                            : kernel(task.edges, task.tiles[pair.first], task.tiles[pair.second]);
    });
}

}  // namespace

void HostExecutor::score(const ScoreTask<PlaneCost>& task) {
    score_pairs(task, [](const auto&... arguments) {
        return GPUTSP_WIDEST(score_plane_tiles)(arguments...);
    });
}

void HostExecutor::score(const ScoreTask<GeneralCost>& task) {
    score_pairs(task, score_general_tiles);
}

}  // namespace gputsp::detail
#endif
