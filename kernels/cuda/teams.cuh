// A warp as a team, and a block; see base/team.hpp.
#pragma once

#include "cuda/device_executor.cuh"

namespace gputsp::detail {

inline constexpr int kBlockTeamWarps = 8;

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
struct BlockTeam {
    static constexpr int kSize = kBlockTeamWarps * kWarp;

    [[nodiscard]] __device__ static int rank() { return static_cast<int>(threadIdx.x); }
    __device__ static void sync() { __syncthreads(); }
    [[nodiscard]] __device__ static Count count(bool condition) {
        // A byte for each warp, so that one multiplication sums those of a word.
        __shared__ std::uint32_t counts[kBlockTeamWarps / 4];
        static_assert(kBlockTeamWarps == 8);
        const unsigned votes = WarpTeam::vote(condition);
        const unsigned lane = threadIdx.x % kWarp;
        const unsigned warp = threadIdx.x / kWarp;
        if (lane == 0)
            reinterpret_cast<std::uint8_t*>(counts)[warp] =
                static_cast<std::uint8_t>(count_bits(votes));
        sync();
        const std::uint64_t all = std::uint64_t{counts[1]} << 32 | counts[0];
        const auto in_earlier_warps = static_cast<int>(all * 0x0101010101010100 >> 8 * warp & 0xFF);
        return {in_earlier_warps + count_bits(votes & ((1U << lane) - 1)),
                __syncthreads_count(condition ? 1 : 0)};
    }

    template <class T>
    [[nodiscard]] __device__ static T total(T value) {
        __shared__ T totals[kBlockTeamWarps];
        value = WarpTeam::total(value);
        if (threadIdx.x % kWarp == 0) totals[threadIdx.x / kWarp] = value;
        sync();
        value = 0;
        for (const T own : totals) value += own;
        sync();
        return value;
    }
};
#else
// The host's pass over a kernel only needs it to parse.
using WarpTeam = SoloTeam;
using BlockTeam = SoloTeam;
#endif

/// How many teams a multiprocessor's registers must hold. Sixteen leave each thread 128, and work
/// that needs more says so.
template <class Work>
consteval int least_resident_teams() {
    return requires { Work::kNeedsManyRegisters; } ? 12 : 16;
}

/// Block b is team `first + b`. Hot memory that is too large to be shared lies in `scratch` too.
template <class Work, bool InShared>
__global__ void __launch_bounds__(kWarp, least_resident_teams<Work>())
    team_kernel(const __grid_constant__ Work work, int first, std::byte* scratch, TeamBytes bytes) {
    extern __shared__ __align__(64) std::byte shared_memory[];
    std::byte* const other = scratch + blockIdx.x * (bytes.other + (InShared ? 0 : bytes.hot));
    work.template run<WarpTeam>(first + static_cast<int>(blockIdx.x),
                                {InShared ? shared_memory : other + bytes.other, other});
}

template <class Work>
__global__ void __launch_bounds__(kBlockTeamWarps* kWarp)
    block_team_kernel(const __grid_constant__ Work work, int first, std::byte* scratch,
                      TeamBytes bytes) {
    std::byte* const other = scratch + blockIdx.x * (bytes.other + bytes.hot);
    work.template run<BlockTeam>(first + static_cast<int>(blockIdx.x),
                                 {other + bytes.other, other});
}

/// How a team's kernel is launched.
template <class Work>
struct TeamLaunch {
    /// More shared memory than this would need a setting that all contexts of a process share.
    static constexpr std::size_t kMostShared = 48 << 10;

    TeamBytes bytes;
    void (*kernel)(Work, int, std::byte*, TeamBytes) = team_kernel<Work, false>;
    int threads = kWarp;
    std::size_t shared_bytes = 0;

    explicit TeamLaunch(const Work& work) : bytes(work.bytes()) {
        if constexpr (requires { work.suits_block(); }) {
            if (!work.suits_block()) return;
            kernel = block_team_kernel<Work>;
            threads = kBlockTeamWarps * kWarp;
        } else if (bytes.hot <= kMostShared) {
            kernel = team_kernel<Work, true>;
            shared_bytes = bytes.hot;
        }
    }
};

template <class Work>
void DeviceExecutor::for_each_team(int count, const Work& work, int first) {
    static const std::string kName = plain_name(typeid(Work));
    const TeamLaunch<Work> team(work);
    const std::size_t bytes = team.bytes.hot + team.bytes.other;
    constexpr std::size_t kMostScratch = std::size_t{1} << 29;
    in_waves(count, static_cast<int>(kMostScratch / (bytes + 1)), [&](int done, int wave) {
        const Buffer<std::byte> scratch(*this, wave * (bytes - team.shared_bytes));
        launch({kName.c_str()}, team.kernel, wave, team.threads, team.shared_bytes, work,
               first + done, scratch.data(), team.bytes);
    });
}

template <class Work>
int DeviceExecutor::resident_teams(const Work& work) const {
    const TeamLaunch<Work> team(work);
    int each = 0;
    check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&each, team.kernel, team.threads,
                                                        team.shared_bytes),
          "sizing a launch");
    return greater(1, each) * multiprocessors();
}

}  // namespace gputsp::detail
