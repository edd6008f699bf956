// A warp as a team, and a block; see base/team.hpp.
#pragma once

#include <utility>

#include "base/tuned.hpp"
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
    [[nodiscard]] __device__ static Count count(bool condition) {
        const unsigned votes = vote(condition);
        sync();
        return {count_bits(votes & ((1U << rank()) - 1)), count_bits(votes)};
    }
    [[nodiscard]] __device__ static bool is_first(int value) {
        return lowest_bit(__match_any_sync(kAllLanes, value)) == rank();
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

/// For work that is all long loops. It has only the primitives that such work needs.
template <int Warps>
struct BlockTeam {
    static constexpr int kSize = Warps * kWarp;

    [[nodiscard]] __device__ static int rank() { return static_cast<int>(threadIdx.x); }
    __device__ static void sync() { __syncthreads(); }
    [[nodiscard]] __device__ static bool any(bool condition) {
        return __syncthreads_or(condition ? 1 : 0) != 0;
    }
    [[nodiscard]] __device__ static Count count(bool condition) {
        __shared__ int counts[Warps];
        const unsigned votes = WarpTeam::vote(condition);
        const unsigned lane = threadIdx.x % kWarp;
        const unsigned warp = threadIdx.x / kWarp;
        if (lane == 0) counts[warp] = count_bits(votes);
        sync();
        const int in_earlier_warps = WarpTeam::total(lane < warp ? counts[lane] : 0);
        return {in_earlier_warps + count_bits(votes & ((1U << lane) - 1)),
                __syncthreads_count(condition ? 1 : 0)};
    }

    template <class T>
    [[nodiscard]] __device__ static T greatest(T value) {
        return over_warps(WarpTeam::greatest(value), [](T a, T b) { return greater(a, b); });
    }

    template <class T>
    [[nodiscard]] __device__ static T total(T value) {
        return over_warps(WarpTeam::total(value), [](T a, T b) { return a + b; });
    }

private:
    template <class T, class Combine>
    [[nodiscard]] __device__ static T over_warps(T value, const Combine& combine) {
        __shared__ T values[Warps];
        if (threadIdx.x % kWarp == 0) values[threadIdx.x / kWarp] = value;
        sync();
        value = values[0];
        for (int warp = 1; warp < Warps; ++warp) value = combine(value, values[warp]);
        sync();
        return value;
    }
};
#else
// The host's pass over a kernel only needs it to parse.
using WarpTeam = SoloTeam;
template <int Warps>
using BlockTeam = SoloTeam;
#endif

/// For work that a CPU thread would cut short at a deadline.
struct NeverLate {
    GPUTSP_INLINE bool operator()() const { return false; }
};

/// How many warps a multiprocessor's registers must hold. Sixteen leave each thread 128, and work
/// that needs more or fewer says so.
template <class Work>
consteval int least_resident_warps() {
    if constexpr (requires { Work::kResidentWarps; }) {
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ < 890  // Some of these hold only 16 blocks.
        return Work::kResidentWarps < 16 ? Work::kResidentWarps : 16;
#else
        return Work::kResidentWarps;
#endif
    } else {
        return 16;
    }
}

/// Block b is team `first + b`. Hot memory that is not `InShared` lies in `scratch` too.
template <class Work, int Warps, bool InShared>
__global__ void __launch_bounds__(Warps* kWarp, least_resident_warps<Work>() / Warps)
    team_kernel(const __grid_constant__ Work work, int first, std::byte* scratch, TeamBytes bytes) {
    extern __shared__ __align__(64) std::byte shared_memory[];
    std::byte* const other = scratch + blockIdx.x * (bytes.other + (InShared ? 0 : bytes.hot));
    std::byte* const hot = InShared ? shared_memory + bytes.small : other + bytes.other;
    work.template run<std::conditional_t<Warps == 1, WarpTeam, BlockTeam<Warps>>>(
        first + static_cast<int>(blockIdx.x), {shared_memory, hot, other});
}

/// What CUDA keeps of each block's shared memory.
inline constexpr int kSharedOfBlock = 1024;
/// The shared memory of each team of a launch that fills the GPU. An H100's multiprocessor holds
/// 18 such teams, and an RTX 4090's holds 8.
GPUTSP_TUNED(int, kMostSharedOfMany, 11 * 1024 + 512);
/// More would need a setting that all contexts of a process share. It leaves a block team room
/// for its own words.
inline constexpr int kMostShared = 47 << 10;

/// How the kernel of so many teams is launched.
template <class Work>
struct TeamLaunch {
    TeamBytes bytes;
    void (*kernel)(Work, int, std::byte*, TeamBytes) = nullptr;
    int threads = 0;
    std::size_t shared_bytes = bytes.small;

    TeamLaunch(const DeviceExecutor& executor, const Work& work, int teams)
        : bytes(bytes_of(work)) {
        const int each = ceil_div(teams, executor.multiprocessors());
        // Teams that are all resident anyway may have as much as there is.
        const int room =
            greater(kMostSharedOfMany, executor.shared_bytes() / greater(1, each) - kSharedOfBlock);
        const bool fits = std::cmp_less_equal(bytes.small + bytes.hot, lesser(room, kMostShared));
        if constexpr (requires { Work::kBlockWarps; }) {
            if (work.suits_block()) {
                choose<Work::kBlockWarps>(fits);
                return;
            }
        }
        choose<1>(fits);
    }

private:
    [[nodiscard]] static TeamBytes bytes_of(const Work& work) {
        if constexpr (BriefWork<Work>) {
            return {.small = Work::kSmallBytes};
        } else {
            return work.bytes();
        }
    }

    template <int Warps>
    void choose(bool fits) {
        kernel = team_kernel<Work, Warps, false>;
        threads = Warps * kWarp;
        if constexpr (requires { Work::kHasHotMemory; }) {
            if (!fits) return;
            kernel = team_kernel<Work, Warps, true>;
            shared_bytes += bytes.hot;
        }
    }
};

template <class Work>
void DeviceExecutor::for_each_team(int count, const Work& work, int first) {
    static const std::string kName = plain_name(typeid(Work));
    const TeamLaunch<Work> team(*this, work, count);
    const std::size_t bytes =
        team.bytes.small + team.bytes.hot + team.bytes.other - team.shared_bytes;
    constexpr std::size_t kMostScratch = std::size_t{1} << 30;
    in_waves(count, static_cast<int>(kMostScratch / (bytes + 1)), [&](int done, int wave) {
        const Buffer<std::byte> scratch(*this, wave * bytes);
        launch({kName.c_str()}, team.kernel, wave, team.threads, team.shared_bytes, work,
               first + done, scratch.data(), team.bytes);
    });
}

template <class Work>
int DeviceExecutor::resident_teams(const Work& work) const {
    const TeamLaunch<Work> team(*this, work, INT32_MAX / 2);
    int each = 0;
    check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&each, team.kernel, team.threads,
                                                        team.shared_bytes),
          "sizing a launch");
    return greater(1, each) * multiprocessors();
}

}  // namespace gputsp::detail
