// A warp as a team; see base/team.hpp.
#pragma once

#include "cuda/device_executor.cuh"

namespace gputsp::detail {

#ifdef __CUDA_ARCH__
struct WarpTeam {
    static constexpr int kSize = kWarp;

    [[nodiscard]] __device__ static int rank() {
        __builtin_assume(threadIdx.x < kWarp);
        return static_cast<int>(threadIdx.x);
    }
    __device__ static void sync() { __syncwarp(); }
    [[nodiscard]] __device__ static bool any(bool condition) {
        return __any_sync(kAllLanes, condition ? 1 : 0) != 0;
    }
    [[nodiscard]] __device__ static unsigned vote(bool condition) {
        return __ballot_sync(kAllLanes, condition ? 1 : 0);
    }

    template <class T>
    [[nodiscard]] __device__ static T greatest(T value) {
        for (int apart = kWarp / 2; apart > 0; apart /= 2)
            value = greater(value, __shfl_xor_sync(kAllLanes, value, apart));
        return value;
    }

    template <class T>
    [[nodiscard]] __device__ static T total(T value) {
        for (int apart = kWarp / 2; apart > 0; apart /= 2)
            value += __shfl_xor_sync(kAllLanes, value, apart);
        return value;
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
inline constexpr int kLeastResidentWarps = 8;

/// Block b is team `first + b`. Hot memory that is too large to be shared lies in `scratch` too.
template <class Work, bool InShared>
__global__ void __launch_bounds__(kWarp, kLeastResidentWarps)
    team_kernel(Work work, int first, std::byte* scratch, TeamBytes bytes) {
    extern __shared__ __align__(64) std::byte shared_memory[];
    std::byte* const other = scratch + blockIdx.x * (bytes.other + (InShared ? 0 : bytes.hot));
    work.template run<WarpTeam>(first + static_cast<int>(blockIdx.x),
                                {InShared ? shared_memory : other + bytes.other, other});
}

template <class Work>
void DeviceExecutor::for_each_team(int count, const Work& work) {
    const TeamBytes bytes = work.bytes();
    // More shared memory than this would need a setting that all contexts of a process share.
    constexpr std::size_t kMostShared = 48 << 10;
    const bool in_shared = bytes.hot <= kMostShared;
    constexpr std::size_t kMostScratch = std::size_t{1} << 29;
    in_waves(count, static_cast<int>(kMostScratch / (bytes.hot + bytes.other + 1)),
             [&](int first, int wave) {
                 const Buffer<std::byte> scratch(
                     *this, wave * (bytes.other + (in_shared ? 0 : bytes.hot)));
                 launch(in_shared ? team_kernel<Work, true> : team_kernel<Work, false>, wave, kWarp,
                        in_shared ? bytes.hot : 0, work, first, scratch.data(), bytes);
             });
}

}  // namespace gputsp::detail
