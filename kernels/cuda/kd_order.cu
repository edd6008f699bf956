// The k-d order, a level at a time: measure every range's box, then sort all ranges at once, each
// along its own widest axis.
#include <cub/device/device_merge_sort.cuh>
#include <cub/device/device_scan.cuh>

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
    WholeLike<Real> range_begin;
    Real key;
};

struct ByRangeAndKey {
    template <class Item>
    __device__ bool operator()(const Item& a, const Item& b) const {
        if (a.range_begin != b.range_begin) return a.range_begin < b.range_begin;
        return a.key < b.key || (a.key == b.key && a.item.index < b.item.index);
    }
};

/// The box of a range's items up to one of them. A scan makes these, so nothing contends.
template <class Real, int Axes>
struct RunningBox {
    Box<Real, Axes> box;
    WholeLike<Real> range_begin;
};

struct Widen {
    template <class Running>
    __device__ Running operator()(const Running& before, Running own) const {
        if (before.range_begin == own.range_begin) own.box.include(before.box);
        return own;
    }
};

}  // namespace

template <class Real, int Axes>
void DeviceExecutor::kd_order(const KdTask<Real, Axes>& task, const Deadline& deadline) {
    const TraceRange trace_range("k-d order");
    if (task.size == 0) return;
    const Buffer<RunningBox<Real, Axes>> box_buffer(*this, task.size);
    const Buffer<SortItem<Real, Axes>> sort_buffer(*this, task.size);
    RunningBox<Real, Axes>* const boxes = box_buffer.data();
    SortItem<Real, Axes>* const sorted = sort_buffer.data();
    // The last level has only leaves. It measures them, and sorts them by index.
    for (int level = 0, leaves = 2 * ceil_div(task.largest, task.leaf_size) - 1; leaves > 0;
         ++level, leaves /= 2) {
        if (task.size > kItemsBetweenChecks / 16) wait();
        if (deadline.has_passed()) return;
        for_each(task.size, [=] __device__(int i) {
            boxes[i] = {Box<Real, Axes>::around(task.items[i].at),
                        node_at(task, i, level).range.begin};
        });
        run_cub("measuring the k-d boxes", [&](void* storage, std::size_t& bytes) {
            return cub::DeviceScan::InclusiveScan(storage, bytes, boxes, boxes, Widen{}, task.size,
                                                  stream());
        });
        for_each(task.size, [=] __device__(int i) {
            const KdNode node = node_at(task, i, level);
            const Box<Real, Axes> box = boxes[node.range.end - 1].box;
            if (i == node.range.begin && node.box >= 0 && task.boxes != nullptr)
                task.boxes[node.box] = box;
            sorted[i] = {
                task.items[i], node.range.begin,
                node.range.size() > task.leaf_size ? task.items[i].at[box.widest_axis()] : 0};
        });
        run_cub("sorting a k-d level", [&](void* storage, std::size_t& bytes) {
            return cub::DeviceMergeSort::SortKeys(storage, bytes, sorted, task.size,
                                                  ByRangeAndKey{}, stream());
        });
        for_each(task.size, [=] __device__(int i) { task.items[i] = sorted[i].item; });
    }
}

template void DeviceExecutor::kd_order(const KdTask<float, 2>&, const Deadline&);
template void DeviceExecutor::kd_order(const KdTask<double, 3>&, const Deadline&);

}  // namespace gputsp::detail
