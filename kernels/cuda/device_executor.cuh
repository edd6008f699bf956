// The executor of the CUDA backend; base/executor.hpp describes its primitives.
#pragma once

#include <nvtx3/nvToolsExt.h>

#include <cub/block/block_reduce.cuh>

#include "base/deadline.hpp"
#include "candidates/neighbors.hpp"
#include "cluster/tasks.hpp"
#include "cuda/device_memory.hpp"
#include "cuda/kernel_timer.hpp"
#include "merge/tiles.hpp"
#include "routing/sweep.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

inline constexpr int kWarp = 32;
inline constexpr unsigned kAllLanes = 0xFFFFFFFF;
inline constexpr int kLoopBlock = 256;
inline constexpr int kHeavyLoopBlock = 64;

/// Names a stretch of work in a profiler's timeline. Not every CUDA 12 has NVTX's own C++ classes.
class TraceRange {
public:
    explicit TraceRange(const char* name) {
        nvtxEventAttributes_t event{};
        event.version = NVTX_VERSION;
        event.size = NVTX_EVENT_ATTRIB_STRUCT_SIZE;
        event.messageType = NVTX_MESSAGE_TYPE_ASCII;
        event.message.ascii = name;
        nvtxDomainRangePushEx(domain(), &event);
    }
    TraceRange(const TraceRange&) = delete;
    TraceRange& operator=(const TraceRange&) = delete;
    ~TraceRange() { nvtxDomainRangePop(domain()); }

private:
    static nvtxDomainHandle_t domain() {
        static auto* const kDomain = nvtxDomainCreateA("gputsp");
        return kDomain;
    }
};

template <class Body>
__global__ void loop_kernel(int count, const __grid_constant__ Body body) {
    const unsigned i = blockIdx.x * blockDim.x + threadIdx.x;
    if (i < static_cast<unsigned>(count)) body(static_cast<int>(i));
}

/// Each block sums a stride of the terms. The order is fixed, so sums of doubles repeat.
template <class T, class Term>
__global__ void __launch_bounds__(kLoopBlock)
    sum_kernel(int count, T zero, const __grid_constant__ Term term, T* sums) {
    using Reduce = cub::BlockReduce<T, kLoopBlock>;
    __shared__ typename Reduce::TempStorage storage;
    T total = zero;
    for (std::int64_t i = blockIdx.x * kLoopBlock + threadIdx.x; i < count;
         i += gridDim.x * kLoopBlock) {
        total = total + term(static_cast<int>(i));
    }
    total = Reduce(storage).Reduce(total, [](const T& a, const T& b) { return a + b; });
    if (threadIdx.x == 0) sums[blockIdx.x] = total;
}

template <class T>
struct ItemOf {
    const T* items;
    __device__ T operator()(int i) const { return items[i]; }
};

class DeviceExecutor final : public DeviceMemory {
public:
    static constexpr int kItemsBetweenChecks = 1 << 22;

    using DeviceMemory::DeviceMemory;

    [[nodiscard]] static bool is_wide() { return true; }

    [[nodiscard]] KernelTimer& timer() { return timer_; }

    /// Launches on the stream, and checks this launch alone: an earlier error is the caller's to
    /// see.
    template <class... Parameters, class... Arguments>
    void launch(KernelName name, void (*kernel)(Parameters...), int blocks, int threads,
                std::size_t shared_bytes, Arguments&&... arguments) {
        if (blocks == 0) return;
        cudaLaunchConfig_t config{};
        config.gridDim = dim3(blocks);
        config.blockDim = dim3(threads);
        config.dynamicSmemBytes = shared_bytes;
        config.stream = stream();
        timer_.time(name, stream(), [&] {
            check(cudaLaunchKernelEx(&config, kernel, std::forward<Arguments>(arguments)...),
                  "launching a kernel");
        });
    }

    template <class Body>
    void for_each(int count, const Body& body, KernelName name = KernelName::of_caller()) {
        launch(name, loop_kernel<Body>, ceil_div(count, kLoopBlock), kLoopBlock, 0, count, body);
    }

    template <class Body>
    void for_each_heavy(int count, const Body& body, KernelName name = KernelName::of_caller()) {
        launch(name, loop_kernel<Body>, ceil_div(count, kHeavyLoopBlock), kHeavyLoopBlock, 0, count,
               body);
    }

    // These two are in teams.cuh.
    template <class Work>
    void for_each_team(int count, const Work& work, int first = 0);
    template <class Work>
    [[nodiscard]] int resident_teams(const Work& work) const;

    template <class T, class Term>
    [[nodiscard]] T sum(int count, T zero, const Term& term,
                        KernelName name = KernelName::of_caller()) {
        const int blocks = lesser(count / (8 * kLoopBlock) + 1, 1024);
        const Buffer<T> sums(*this, blocks + 1);
        launch(name, sum_kernel<T, Term>, blocks, kLoopBlock, 0, count, zero, term, sums.data());
        if (blocks == 1) return sums.download(0);
        launch(name, sum_kernel<T, ItemOf<T>>, 1, kLoopBlock, 0, blocks, zero,
               ItemOf<T>{sums.data()}, sums.data() + blocks);
        return sums.download(blocks);
    }

    /// Runs a CUB algorithm, which is called once to ask for its working memory and once with it.
    /// The timer counts all its kernels as one launch.
    template <class Algorithm>
    void run_cub(const char* what, const Algorithm& algorithm) {
        std::size_t bytes = 0;
        check(algorithm(nullptr, bytes), what);
        const Buffer<std::byte> storage(*this, bytes + 1);
        timer_.time({what}, stream(), [&] { check(algorithm(storage.data(), bytes), what); });
    }

    /// As `scan`, without the wait for the total.
    void sum_prefixes(int* values, int count);
    int scan(int* values, int count);
    [[nodiscard]] Ranges group(const int* keys, int count, int buckets);
    [[nodiscard]] Ranges trace(const Link* links, int count);

    template <class Real, int Axes>
    void kd_order(const KdTask<Real, Axes>& task, const Deadline& deadline);
    template <class Cost>
    void list_neighbors(const NeighborTask<Cost>& task) {
        const TraceRange range("candidates");
        for_each_heavy(task.cities.size(),
                       [=] __device__(int i) { task.list(task.cities.begin + i); });
    }
    template <class Cost>
    void ascend(const BatchTask<Cost>& task, const Deadline& deadline);
    template <class Cost>
    void improve(const BatchTask<Cost>& task, const Deadline& deadline);
    template <class Cost>
    void evolve(const BatchTask<Cost>& task, const Deadline& deadline, const AfterTurn& after_turn);
    template <class Model>
    void sweep_routes(const routing::SweepTask& task, const Deadline& deadline);
    template <class Cost>
    void score(const ScoreTask<Cost>& task);
    void assign(const AssignTask& task);
    void pass_messages(const MessageTask& task);

private:
    KernelTimer timer_;
};

}  // namespace gputsp::detail
