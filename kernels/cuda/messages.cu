// Affinity propagation's message passing: a warp for each row, then a thread for each column of
// each band. Neighbouring lanes always touch neighbouring columns.
#include <cub/warp/warp_reduce.cuh>

#include "cuda/device_executor.cuh"

namespace gputsp::detail {
namespace {

constexpr int kRowWarps = 4;

struct TopTwo {
    float first = -1e30F;
    float second = -1e30F;

    __device__ TopTwo operator+(TopTwo other) const {
        return {greater(first, other.first),
                greater(lesser(first, other.first), greater(second, other.second))};
    }
};

__global__ void __launch_bounds__(kRowWarps* kWarp) row_messages_kernel(MessageTask task) {
    using Reduce = cub::WarpReduce<TopTwo>;
    __shared__ Reduce::TempStorage storage[kRowWarps];
    const unsigned warp = threadIdx.x / kWarp;
    const auto lane = static_cast<int>(threadIdx.x % kWarp);
    const auto row = static_cast<int>(blockIdx.x * kRowWarps + warp);
    if (row >= task.size) return;
    float* const responsibilities =
        task.responsibilities + static_cast<std::size_t>(row) * task.stride;
    float* const availabilities = task.availabilities + static_cast<std::size_t>(row) * task.stride;
    const float x = task.points.axes[0][row];
    const float y = task.points.axes[1][row];
    const float z = task.points.axes[2][row];
    const float preference = task.preferences[row];
    const auto similarity = [&](int k) {
        const float squared = task.points.squared_distance(k, x, y, z);
        return k == row ? preference : -squared;
    };

    TopTwo top;
    for (int k = lane; k < task.size; k += kWarp) {
        availabilities[k] =
            damp(availabilities[k],
                 availability_from(task.support[k], responsibilities[k], k == row), task.damping);
        top = top + TopTwo{availabilities[k] + similarity(k)};
    }
    top = cub::ShuffleIndex<kWarp>(
        Reduce(storage[warp]).Reduce(top, [](TopTwo a, TopTwo b) { return a + b; }), 0, kAllLanes);
    for (int k = lane; k < task.size; k += kWarp) {
        const float own = similarity(k);
        const float rival = availabilities[k] + own == top.first ? top.second : top.first;
        responsibilities[k] = damp(responsibilities[k], own - rival, task.damping);
    }
}

__global__ void __launch_bounds__(kLoopBlock) column_messages_kernel(MessageTask task) {
    const auto cell = static_cast<int>(blockIdx.x * kLoopBlock + threadIdx.x);
    const int first = cell / task.stride * kAffinityBand;
    const int k = cell % task.stride;
    if (first >= task.size || k >= task.size) return;
    float sum = 0;
    for (int row = first; row < lesser(task.size, first + kAffinityBand); ++row) {
        sum += support_from(task.responsibilities[static_cast<std::size_t>(row) * task.stride + k],
                            k == row);
    }
    task.band_support[cell] = sum;
}

}  // namespace

void DeviceExecutor::pass_messages(const MessageTask& task) {
    const TraceRange range("message passing");
    launch({"row_messages_kernel"}, row_messages_kernel, ceil_div(task.size, kRowWarps),
           kRowWarps * kWarp, 0, task);
    launch({"column_messages_kernel"}, column_messages_kernel,
           ceil_div(ceil_div(task.size, kAffinityBand) * task.stride, kLoopBlock), kLoopBlock, 0,
           task);
}

}  // namespace gputsp::detail
