// Prefix sums, grouping and the tracing of cycles.
#include <thrust/binary_search.h>
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>

#include <bit>
#include <cmath>
#include <cub/block/block_scan.cuh>
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>

#include "cuda/device_executor.cuh"

namespace gputsp::detail {
namespace {

/// A way out of a node is twice the node plus the side of its link. Following ways leads round a
/// cycle, in one direction or the other.
struct Leap {
    int to;        ///< The way reached after the leap.
    int least;     ///< The least way passed, the first included.
    int distance;  ///< The steps to it.
};

/// The leaps of one step.
struct Steps {
    const Link* links;

    __device__ Leap operator[](int way) const {
        const int node = links[way / 2].to[way % 2];
        const Link onward = links[node];
        const int side = onward.to[0] == onward.to[1] ? way % 2 : onward.to[0] == way / 2 ? 1 : 0;
        return {2 * node + side, way, 0};
    }
};

/// Chains so many `times` leaps of `length` steps each.
template <class Leaps>
__device__ Leap chain_leaps(Leaps leaps, int way, int times, int length) {
    Leap all = leaps[way];
    for (int i = 1; i < times; ++i) {
        const Leap far = leaps[all.to];
        all = far.least < all.least ? Leap{far.to, far.least, far.distance + i * length}
                                    : Leap{far.to, all.least, all.distance};
    }
    return all;
}

/// For each way, the least way on its round and the steps to that, by pointer jumping (Wyllie, "The
/// complexity of parallel computations").
Buffer<Leap> leap_to_least(DeviceExecutor& executor, const Link* links, int count) {
    // Longer chains take fewer launches and read more, which pays while a launch takes longer than
    // its reads. Of the chains that need equally many launches, the shortest is taken.
    const int launches = count <= 1 << 15 ? 3 : count <= 1 << 18 ? 5 : 0;
    const int times = launches > 0 ? static_cast<int>(std::pow(count, 1.0 / launches)) + 1 : 4;
    Buffer<Leap> current(executor, 2 * static_cast<std::size_t>(count));
    Buffer<Leap> next(executor, 2 * static_cast<std::size_t>(count));
    Leap* const first = current.data();
    executor.for_each(2 * count, [=] __device__(int way) {
        first[way] = chain_leaps(Steps{links}, way, times, 1);
    });
    for (std::int64_t length = times; length < count; length *= times) {
        const Leap* const from = current.data();
        Leap* const to = next.data();
        executor.for_each(2 * count, [=] __device__(int way) {
            to[way] = chain_leaps(from, way, times, static_cast<int>(length));
        });
        std::swap(current, next);
    }
    return current;
}

/// Of a node's two ways, the one that runs with the first way of its cycle's least node.
GPUTSP_INLINE Leap forward_leap(const Leap* leaps, int node) {
    return leaps[2 * node + leaps[2 * node].least % 2];
}

/// Some cycles and their nodes.
struct alignas(8) CycleCount {
    int cycles, nodes;

    friend GPUTSP_HD CycleCount operator+(CycleCount a, CycleCount b) {
        return {a.cycles + b.cycles, a.nodes + b.nodes};
    }
};

/// The cycle that begins at a node, if any does.
struct CycleAt {
    const Link* links;
    const Leap* leaps;
    int count;

    GPUTSP_HD CycleCount operator()(int node) const {
        if (node == count || leaps[2 * node].least != 2 * node) return {0, 0};
        return {1, forward_leap(leaps, links[node].to[0]).distance + 1};
    }
};

constexpr int kScanThreads = 1024;
constexpr int kScanItems = 8;

/// One block takes a short array in one launch, where CUB takes two and a fill.
__global__ void __launch_bounds__(kScanThreads) short_scan_kernel(int* values, int count) {
    using Scan = cub::BlockScan<int, kScanThreads, cub::BLOCK_SCAN_WARP_SCANS>;
    __shared__ Scan::TempStorage storage;
    const auto first = static_cast<int>(threadIdx.x) * kScanItems;
    int own[kScanItems];
    for (int i = 0; i < kScanItems; ++i) own[i] = first + i < count ? values[first + i] : 0;
    Scan(storage).ExclusiveSum(own, own);
    for (int i = 0; i < kScanItems; ++i) {
        if (first + i <= count) values[first + i] = own[i];
    }
}

}  // namespace

void DeviceExecutor::sum_prefixes(int* values, int count) {
    if (count < kScanThreads * kScanItems)
        return launch({"short_scan_kernel"}, short_scan_kernel, 1, kScanThreads, 0, values, count);
    check(cudaMemsetAsync(values + count, 0, sizeof(int), stream()), "clearing a sum");
    run_cub("summing prefixes", [&](void* storage, std::size_t& bytes) {
        return cub::DeviceScan::ExclusiveSum(storage, bytes, values, count + 1, stream());
    });
}

int DeviceExecutor::scan(int* values, int count) {
    sum_prefixes(values, count);
    int total = 0;
    copy_out(&total, values + count, sizeof total);
    return total;
}

Ranges DeviceExecutor::group(const int* keys, int count, int buckets) {
    const TraceRange range("group");
    Ranges ranges{Buffer<int>(*this, count), Buffer<int>(*this, buckets + 1)};
    const Buffer<int> sorted_buffer(*this, count);
    const Buffer<int> unsorted = sequence(*this, count);
    const auto bits = static_cast<int>(std::bit_width(static_cast<unsigned>(buckets)));
    run_cub("sorting into groups", [&](void* storage, std::size_t& bytes) {
        return cub::DeviceRadixSort::SortPairs(
            storage, bytes, reinterpret_cast<const unsigned*>(keys),
            reinterpret_cast<unsigned*>(sorted_buffer.data()), unsorted.data(), ranges.items.data(),
            count, 0, bits, stream());
    });
    const int* const sorted = sorted_buffer.data();
    int* const offsets = ranges.offsets.data();
    for_each(buckets + 1, [=] __device__(int key) {
        offsets[key] = static_cast<int>(
            thrust::lower_bound(thrust::seq, sorted, sorted + count, key) - sorted);
    });
    return ranges;
}

Ranges DeviceExecutor::trace(const Link* links, int count) {
    const TraceRange range("trace");
    const Buffer<Leap> leap_buffer = leap_to_least(*this, links, count);
    const Leap* const leaps = leap_buffer.data();
    const Buffer<CycleCount> before_buffer(*this, count + 1);
    CycleCount* const before = before_buffer.data();
    run_cub("counting cycles", [&](void* storage, std::size_t& bytes) {
        const auto counts = thrust::make_transform_iterator(thrust::make_counting_iterator(0),
                                                            CycleAt{links, leaps, count});
        return cub::DeviceScan::ExclusiveScan(storage, bytes, counts, before, ::cuda::std::plus<>(),
                                              CycleCount{0, 0}, count + 1, stream());
    });
    Ranges cycles{Buffer<int>(*this, count),
                  Buffer<int>(*this, before_buffer.download(count).cycles + 1)};
    int* const items = cycles.items.data();
    int* const offsets = cycles.offsets.data();
    for_each(count + 1, [=] GPUTSP_HD(int node) {
        if (node == count || leaps[2 * node].least == 2 * node)
            offsets[before[node].cycles] = before[node].nodes;
        if (node == count) return;
        const Leap leap = forward_leap(leaps, node);
        const int head = leap.least / 2;
        items[leap.distance == 0 ? before[head].nodes : before[head + 1].nodes - leap.distance] =
            node;
    });
    return cycles;
}

}  // namespace gputsp::detail
