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

/// How a team's kernel is launched.
template <class Work>
struct TeamLaunch {
    /// More shared memory than this would need a setting that all contexts of a process share.
    static constexpr std::size_t kMostShared = 48 << 10;

    TeamBytes bytes;

    [[nodiscard]] bool is_in_shared() const { return bytes.hot <= kMostShared; }
    [[nodiscard]] auto kernel() const {
        return is_in_shared() ? team_kernel<Work, true> : team_kernel<Work, false>;
    }
    [[nodiscard]] std::size_t shared_bytes() const { return is_in_shared() ? bytes.hot : 0; }
    [[nodiscard]] std::size_t scratch_bytes() const {
        return bytes.hot + bytes.other - shared_bytes();
    }
};

template <class Work>
void DeviceExecutor::for_each_team(int count, const Work& work, int first) {
    static const std::string kName = plain_name(typeid(Work));
    const TeamLaunch<Work> team{work.bytes()};
    constexpr std::size_t kMostScratch = std::size_t{1} << 29;
    in_waves(count, static_cast<int>(kMostScratch / (team.bytes.hot + team.bytes.other + 1)),
             [&](int done, int wave) {
                 const Buffer<std::byte> scratch(*this, wave * team.scratch_bytes());
                 launch({kName.c_str()}, team.kernel(), wave, kWarp, team.shared_bytes(), work,
                        first + done, scratch.data(), team.bytes);
             });
}

template <class Work>
int DeviceExecutor::resident_teams(const Work& work) const {
    const TeamLaunch<Work> team{work.bytes()};
    int each = 0;
    check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&each, team.kernel(), kWarp,
                                                        team.shared_bytes()),
          "sizing a launch");
    return greater(1, each) * multiprocessors();
}

}  // namespace gputsp::detail
