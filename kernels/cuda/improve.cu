// The batch search: a warp for each small tour, with the tour in shared memory. The lanes price
// the steps of one move side by side, and share the flips.
#include <gputsp/error.hpp>

#include "cuda/device_executor.cuh"
#include "search/job.hpp"

namespace gputsp::detail {
namespace {

#ifdef __CUDA_ARCH__
struct WarpTeam {
    static constexpr int kSize = kWarp;

    [[nodiscard]] __device__ static int rank() { return static_cast<int>(threadIdx.x); }
    __device__ static void sync() { __syncwarp(); }
    [[nodiscard]] __device__ static bool any(bool condition) {
        return __any_sync(kAllLanes, condition ? 1 : 0) != 0;
    }

    [[nodiscard]] __device__ static int rank_of_greatest(Weight value, int tie_break) {
        Weight most = value;
        for (int apart = kWarp / 2; apart > 0; apart /= 2)
            most = greater(most, __shfl_xor_sync(kAllLanes, most, apart));
        int key = value == most ? tie_break * kWarp + rank() : -1;
        for (int apart = kWarp / 2; apart > 0; apart /= 2)
            key = greater(key, __shfl_xor_sync(kAllLanes, key, apart));
        return key % kWarp;
    }

    template <class T>
    [[nodiscard]] __device__ static T from(int lane, T value) {
        return __shfl_sync(kAllLanes, value, lane);
    }
};
#else
using WarpTeam = SoloTeam;  // The host's pass over a kernel only needs it to parse.
#endif

/// Shared memory admits few warps anyway. Saying so leaves each thread all 255 registers, where
/// ptxas would otherwise stop at 128 and spill.
constexpr int kLeastResidentWarps = 8;

/// Block b runs job `first_job + b`. A tour that is too large for shared memory lies in `scratch`
/// too.
template <class Cost, bool InShared>
__global__ void __launch_bounds__(kWarp, kLeastResidentWarps)
    search_kernel(BatchTask<Cost> task, int first_job, std::byte* scratch, std::size_t stride,
                  bool skip) {
    extern __shared__ Chain shared_memory[];
    const int job = first_job + static_cast<int>(blockIdx.x);
    if (skip) return skip_job<WarpTeam>(task, job);
    std::byte* const own = scratch + blockIdx.x * stride;
    std::byte* const hot = InShared ? reinterpret_cast<std::byte*>(shared_memory)
                                    : own + Scratch<Cost>::other_bytes(task.largest);
    run_job<WarpTeam>(task, job, hot, own, [] { return false; });
}

}  // namespace

template <class Cost>
void DeviceExecutor::improve(const BatchTask<Cost>& task, const Deadline& deadline) {
    const TraceRange range("batch search");
    if (task.jobs() == 0) return;
    // More shared memory than this would need a setting that all contexts of a process share.
    const std::size_t hot_bytes = Scratch<Cost>::hot_bytes(task.largest);
    const bool in_shared =
        hot_bytes <= static_cast<std::size_t>(attribute(cudaDevAttrMaxSharedMemoryPerBlock));
    const std::size_t stride =
        Scratch<Cost>::other_bytes(task.largest) + (in_shared ? 0 : hot_bytes);

    // A wave is enough jobs to fill the device twice over, or as many as its memory holds.
    constexpr int kJobsPerMultiprocessor = 32;
    int wave =
        lesser(task.jobs(), kJobsPerMultiprocessor * attribute(cudaDevAttrMultiProcessorCount));
    Buffer<std::byte> scratch;
    while (scratch.empty()) {
        try {
            scratch = Buffer<std::byte>(*this, wave * stride);
        } catch (const OutOfDeviceMemory&) {
            if (wave == 1) throw;
            wave /= 2;
        }
    }
    for (int first = 0; first < task.jobs(); first += wave) {
        const bool skip = task.plan.construct ? deadline.is_overdue() : deadline.has_passed();
        launch(in_shared ? search_kernel<Cost, true> : search_kernel<Cost, false>,
               lesser(wave, task.jobs() - first), kWarp, in_shared ? hot_bytes : 0, task, first,
               scratch.data(), stride, skip);
        wait();  // A wave cannot be stopped, so the next is not queued before its time.
    }
}

template void DeviceExecutor::improve(const BatchTask<PlaneCost>&, const Deadline&);
template void DeviceExecutor::improve(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
