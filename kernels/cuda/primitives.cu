// Prefix sums, grouping and the tracing of cycles.
#include <thrust/binary_search.h>
#include <thrust/execution_policy.h>

#include <bit>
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

/// For each way, the least way on its round and the steps to that, by pointer jumping (Wyllie, "The
/// complexity of parallel computations").
Buffer<Leap> leap_to_least(DeviceExecutor& executor, const Link* links, int count) {
    Buffer<Leap> current(executor, 2 * static_cast<std::size_t>(count));
    Buffer<Leap> next(executor, 2 * static_cast<std::size_t>(count));
    Leap* const first = current.data();
    executor.for_each(2 * count, [=] GPUTSP_HD(int way) {
        const int node = links[way / 2].to[way % 2];
        const Link onward = links[node];
        const int side = onward.to[0] == onward.to[1] ? way % 2 : onward.to[0] == way / 2 ? 1 : 0;
        first[way] = {2 * node + side, way, 0};
    });
    constexpr int kLeapsAtOnce = 4;  // Fewer would take more launches, and more would read more.
    for (std::int64_t length = 1; length < count; length *= kLeapsAtOnce) {
        const Leap* const from = current.data();
        Leap* const to = next.data();
        executor.for_each(2 * count, [=] GPUTSP_HD(int way) {
            Leap all = from[way];
            for (int i = 1; i < kLeapsAtOnce; ++i) {
                const Leap far = from[all.to];
                all = far.least < all.least
                          ? Leap{far.to, far.least, far.distance + static_cast<int>(i * length)}
                          : Leap{far.to, all.least, all.distance};
            }
            to[way] = all;
        });
        std::swap(current, next);
    }
    return current;
}

/// As `scan`, without the wait for the total.
void sum_prefixes(DeviceExecutor& executor, int* values, int count) {
    check(cudaMemsetAsync(values + count, 0, sizeof(int), executor.stream()), "clearing a sum");
    executor.run_cub("summing prefixes", [&](void* storage, std::size_t& bytes) {
        return cub::DeviceScan::ExclusiveSum(storage, bytes, values, count + 1, executor.stream());
    });
}

}  // namespace

int DeviceExecutor::scan(int* values, int count) {
    sum_prefixes(*this, values, count);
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
    // Of a node's two ways, the one that runs with the first way of the cycle's least node.
    const auto forward = [=] GPUTSP_HD(int node) -> Leap {
        return leaps[2 * node + leaps[2 * node].least % 2];
    };
    const Buffer<int> start_buffer(*this, count + 1);
    int* const starts = start_buffer.data();
    for_each(count, [=] GPUTSP_HD(int node) {
        starts[node] =
            leaps[2 * node].least == 2 * node ? forward(links[node].to[0]).distance + 1 : 0;
    });
    sum_prefixes(*this, starts, count);

    const Buffer<int> heads = select(*this, count + 1, [=] GPUTSP_HD(int node) {
        return node == count || starts[node] != starts[node + 1];
    });
    Ranges cycles{Buffer<int>(*this, count), Buffer<int>(*this, heads.size())};
    int* const items = cycles.items.data();
    int* const offsets = cycles.offsets.data();
    const int* const head_nodes = heads.data();
    for_each(heads.size(),
             [=] GPUTSP_HD(int cycle) { offsets[cycle] = starts[head_nodes[cycle]]; });
    for_each(count, [=] GPUTSP_HD(int node) {
        const Leap leap = forward(node);
        const int head = leap.least / 2;
        items[leap.distance == 0 ? starts[head] : starts[head + 1] - leap.distance] = node;
    });
    return cycles;
}

}  // namespace gputsp::detail
