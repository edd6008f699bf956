// The k-d order, a level at a time: measure every range's box, then sort all ranges at once, each
// along its own widest axis.
#include <cub/device/device_merge_sort.cuh>

#include "cuda/device_executor.cuh"

namespace gputsp::detail {
namespace {

/// A range of the tree at some level, and where its box belongs.
struct KdNode {
    KdRange range;
    int box;  ///< -1 for a root.
};

template <class Real, int Axes>
__device__ KdNode node_at(const KdTask<Real, Axes>& task, int item, int level) {
    const int part = range_of(task.offsets, task.count, item);
    KdNode node{{task.offsets[part], task.offsets[part + 1]}, -1};
    for (; level > 0 && node.range.size() > task.leaf_size; --level) {
        const int cut = node.range.cut(task.leaf_size);
        node.box = box_slot(cut, task.leaf_size) + (item < cut ? 0 : 1);
        (item < cut ? node.range.end : node.range.begin) = cut;
    }
    return node;
}

template <class Real, int Axes>
struct SortItem {
    KdItem<Real, Axes> item;
    int range_begin;
    Real key;
};

struct ByRangeAndKey {
    template <class Item>
    __device__ bool operator()(const Item& a, const Item& b) const {
        if (a.range_begin != b.range_begin) return a.range_begin < b.range_begin;
        return a.key < b.key || (a.key == b.key && a.item.index < b.item.index);
    }
};

/// The box of each range of the level, kept at the range's first item.
template <class Real, int Axes>
void measure_level(DeviceExecutor& executor, const KdTask<Real, Axes>& task, int level,
                   Box<Real, Axes>* boxes) {
    using Bounds = Box<Real, Axes>;
    constexpr int kRun = 16;  // Items that a thread gathers before it contends for the box.
    executor.for_each(task.size, [=] __device__(int item) { boxes[item] = Bounds::empty(); });
    executor.for_each(ceil_div(task.size, kRun), [=] __device__(int run) {
        const int end = lesser(task.size, (run + 1) * kRun);
        for (int item = run * kRun; item < end;) {
            const KdRange range = node_at(task, item, level).range;
            Bounds box = Bounds::empty();
            for (; item < lesser(end, range.end); ++item)
                box.include(Bounds::around(task.items[item].at));
            for (int axis = 0; axis < Axes; ++axis) {
                cuda::atomic_ref<Real, cuda::thread_scope_device>(boxes[range.begin].low[axis])
                    .fetch_min(box.low[axis], cuda::memory_order_relaxed);
                cuda::atomic_ref<Real, cuda::thread_scope_device>(boxes[range.begin].high[axis])
                    .fetch_max(box.high[axis], cuda::memory_order_relaxed);
            }
        }
    });
}

}  // namespace

template <class Real, int Axes>
void DeviceExecutor::kd_order(const KdTask<Real, Axes>& task, const Deadline& deadline) {
    const TraceRange trace_range("k-d order");
    if (task.size == 0) return;
    const Buffer<Box<Real, Axes>> box_buffer(*this, task.size);
    const Buffer<SortItem<Real, Axes>> sort_buffer(*this, task.size);
    Box<Real, Axes>* const boxes = box_buffer.data();
    SortItem<Real, Axes>* const sorted = sort_buffer.data();
    // The last level has only leaves. It measures them, and sorts them by index.
    for (int level = 0, leaves = 2 * ceil_div(task.largest, task.leaf_size) - 1; leaves > 0;
         ++level, leaves /= 2) {
        wait();
        if (deadline.has_passed()) return;
        measure_level(*this, task, level, boxes);
        for_each(task.size, [=] __device__(int i) {
            const KdNode node = node_at(task, i, level);
            const Box<Real, Axes> box = boxes[node.range.begin];
            if (i == node.range.begin && node.box >= 0 && task.boxes != nullptr)
                task.boxes[node.box] = box;
            sorted[i] = {
                task.items[i], node.range.begin,
                node.range.size() > task.leaf_size ? task.items[i].at[box.widest_axis()] : 0};
        });
        run_cub("sorting", [&](void* storage, std::size_t& bytes) {
            return cub::DeviceMergeSort::SortKeys(storage, bytes, sorted, task.size,
                                                  ByRangeAndKey{}, stream());
        });
        for_each(task.size, [=] __device__(int i) { task.items[i] = sorted[i].item; });
    }
}

template void DeviceExecutor::kd_order(const KdTask<float, 2>&, const Deadline&);
template void DeviceExecutor::kd_order(const KdTask<double, 3>&, const Deadline&);

}  // namespace gputsp::detail
