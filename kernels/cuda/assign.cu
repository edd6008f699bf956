// k-means assignment: a block for each tile and a thread for each point. All threads read the same
// center at the same time, which is one broadcast from the cache.
#include "cuda/device_executor.cuh"

namespace gputsp::detail {
namespace {

__global__ void __launch_bounds__(kAssignTile) assign_kernel(AssignTask task) {
    const auto point = static_cast<int>(blockIdx.x * kAssignTile + threadIdx.x);
    if (point >= task.size) return;
    const float x = task.points.axes[0][point];
    const float y = task.points.axes[1][point];
    const float z = task.points.axes[2][point];
    float least = HUGE_VALF;
    int label = 0;
    for (int item = task.list_offsets[blockIdx.x], end = task.list_offsets[blockIdx.x + 1];
         item < end; ++item) {
        const int center = task.lists[item];
        const float squared = task.centers.squared_distance(center, x, y, z);
        label = squared < least ? center : label;
        least = lesser(least, squared);
    }
    task.labels[point] = label;
}

}  // namespace

void DeviceExecutor::assign(const AssignTask& task) {
    const TraceRange range("k-means assignment");
    launch({"assign_kernel"}, assign_kernel, ceil_div(task.size, kAssignTile), kAssignTile, 0,
           task);
}

}  // namespace gputsp::detail
