// Edge scoring: a warp for each pair of tiles. A lane holds one end of each tile; the ends of the
// first go round by shuffles, and each distance is computed once and passed to the next lane.
#include <cub/warp/warp_reduce.cuh>

#include "cuda/device_executor.cuh"

namespace gputsp::detail {
namespace {

constexpr int kScoreWarps = 4;
static_assert(kTileEnds == kWarp);

template <class Cost>
__global__ void __launch_bounds__(kScoreWarps* kWarp)
    score_kernel(const __grid_constant__ ScoreTask<Cost> task) {
    using Value = typename Cost::Value;
    using Reduce = cub::WarpReduce<Join>;
    __shared__ typename Reduce::TempStorage storage[kScoreWarps];
    const unsigned warp = threadIdx.x / kWarp;
    const auto lane = static_cast<int>(threadIdx.x % kWarp);
    const auto pair = static_cast<int>(blockIdx.x * kScoreWarps + warp);
    if (pair >= task.count) return;
    if (task.pairs[pair].is_none()) {
        if (lane == 0) task.joins[pair] = {};
        return;
    }
    const CycleEdges<Cost>& edges = task.edges;
    const Tile rows = task.tiles[task.pairs[pair].first];
    const Tile columns = task.tiles[task.pairs[pair].second];
    const typename Cost::Site row_site = edges.site(rows.end(lane));
    const typename Cost::Site column_site = edges.site(columns.end(lane));
    const Value row_saving = edges.saving(rows, lane);
    const Value column_saving = edges.saving(columns, lane);

    const auto weight_to_row = [&](int row) {
        return edges.cost(cub::ShuffleIndex<kWarp>(row_site, row, kAllLanes), column_site);
    };
    Value ac = weight_to_row(0);
    Value ad = __shfl_down_sync(kAllLanes, ac, 1);
    Value least = 0;
    int best_row = -1;
    for (int row = 0; row < rows.edges; ++row) {
        const Value bc = weight_to_row(row + 1);
        const Value bd = __shfl_down_sync(kAllLanes, bc, 1);
        const Value score = join_price(edges.rule, ac, ad, bc, bd) -
                            __shfl_sync(kAllLanes, row_saving, row) - column_saving;
        const bool is_better = best_row < 0 || score < least;
        least = is_better ? score : least;
        best_row = is_better ? row : best_row;
        ac = bc;
        ad = bd;
    }
    const Join own =
        lane < columns.edges ? Join{least, rows.first + best_row, columns.first + lane} : Join{};
    const Join best = Reduce(storage[warp]).Reduce(own, [](const Join& a, const Join& b) {
        return b.beats(a) ? b : a;
    });
    if (lane == 0) task.joins[pair] = best;
}

}  // namespace

template <class Cost>
void DeviceExecutor::score(const ScoreTask<Cost>& task) {
    const TraceRange range("edge scoring");
    launch({"score_kernel"}, score_kernel<Cost>, ceil_div(task.count, kScoreWarps),
           kScoreWarps * kWarp, 0, task);
}

template void DeviceExecutor::score(const ScoreTask<PlaneCost>&);
template void DeviceExecutor::score(const ScoreTask<GeneralCost>&);

}  // namespace gputsp::detail
