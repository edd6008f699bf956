// The k-d order. The items are sorted once along each axis. Each upper level of the tree then only
// partitions those lists, which keeps them sorted, so a range's box and its median can be read off
// them. Once a range fits into shared memory, one block finishes its whole subtree.
//
// Invariant: in every axis's list, a range of the tree has the same items, sorted along that axis.
// Source: Brown, "Building a balanced k-d tree in O(kn log n) time".
#include <cub/device/device_merge_sort.cuh>

#include "cuda/device_executor.cuh"
#include "cuda/kd_subtree.cuh"

namespace gputsp::detail {
namespace kd {

template <class Real>
struct SortKey {
    int list;  ///< Each part has one for each axis.
    int slot;  ///< Slots ascend as the items' indices do, so they break ties alike.
    Real at;
};

struct ByListAndPlace {
    template <class Key>
    __device__ bool operator()(const Key& a, const Key& b) const {
        if (a.list != b.list) return a.list < b.list;
        return a.at < b.at || (a.at == b.at && a.slot < b.slot);
    }
};

/// The lists of slots, one axis after another, at one level of the tree.
template <class Real, int Axes>
struct Level {
    KdTask<Real, Axes> task;
    const int* slots;
    int depth;
    int largest_subtree;

    [[nodiscard]] __device__ const KdItem<Real, Axes>& item(int axis, int place) const {
        return task.items[slots[axis * task.size + place]];
    }

    [[nodiscard]] __device__ KdNode node_at(int place) const {
        KdNode node = KdNode::root(task.offsets, range_of(task.offsets, task.count, place));
        for (int above = 0; above < depth && node.range.size() > largest_subtree; ++above)
            node = node.child(place >= node.range.cut(task.leaf_size), task.leaf_size);
        return node;
    }

    /// Whether an entry of the lists goes to the upper side. A range's first also writes its box.
    [[nodiscard]] __device__ bool is_upper(int entry) const {
        const KdNode node = node_at(entry % task.size);
        if (node.range.size() <= largest_subtree) return false;
        Box<Real, Axes> box;
        for (int axis = 0; axis < Axes; ++axis) {
            box.low[axis] = item(axis, node.range.begin).at[axis];
            box.high[axis] = item(axis, node.range.end - 1).at[axis];
        }
        if (entry == node.range.begin) node.keep_box(box, task.boxes);
        const int axis = box.widest_axis();
        return !task.items[slots[entry]].precedes(item(axis, node.range.cut(task.leaf_size)), axis);
    }

    /// `uppers` counts the entries before each that go to an upper side.
    [[nodiscard]] __device__ int next_place(int entry, const int* uppers) const {
        const int list = entry - entry % task.size;
        const KdRange range = node_at(entry - list).range;
        const int uppers_before = uppers[entry] - uppers[list + range.begin];
        return uppers[entry + 1] == uppers[entry]
                   ? entry - uppers_before
                   : list + range.cut(task.leaf_size) + uppers_before;
    }
};

template <class Real, int Axes>
Buffer<int> sort_along_axes(DeviceExecutor& executor, const KdTask<Real, Axes>& task) {
    const Buffer<SortKey<Real>> key_buffer(executor, std::size_t{Axes} * task.size);
    SortKey<Real>* const keys = key_buffer.data();
    executor.for_each(key_buffer.size(), [=] __device__(int entry) {
        const int axis = entry / task.size;
        const int slot = entry % task.size;
        keys[entry] = {axis * task.count + range_of(task.offsets, task.count, slot), slot,
                       task.items[slot].at[axis]};
    });
    executor.run_cub("sorting along the axes", [&](void* storage, std::size_t& bytes) {
        return cub::DeviceMergeSort::SortKeys(storage, bytes, keys, key_buffer.size(),
                                              ByListAndPlace{}, executor.stream());
    });
    Buffer<int> slot_buffer(executor, key_buffer.size());
    int* const slots = slot_buffer.data();
    executor.for_each(key_buffer.size(), [=] __device__(int i) { slots[i] = keys[i].slot; });
    return slot_buffer;
}

/// The items once the upper levels are cut, or nothing if the deadline has come.
template <class Real, int Axes>
Buffer<KdItem<Real, Axes>> cut_upper_levels(DeviceExecutor& executor,
                                            const KdTask<Real, Axes>& task, int levels,
                                            int largest_subtree, const Deadline& deadline) {
    Buffer<int> slots = sort_along_axes(executor, task);
    Buffer<int> next_buffer(executor, slots.size());
    const Buffer<int> upper_buffer(executor, slots.size() + 1);
    int* const uppers = upper_buffer.data();
    for (int depth = 0; depth < levels; ++depth) {
        if (task.size > DeviceExecutor::kItemsBetweenChecks) executor.wait();
        if (deadline.has_passed()) return {};
        const Level<Real, Axes> level{task, slots.data(), depth, largest_subtree};
        int* const next = next_buffer.data();
        executor.for_each(slots.size(), [=] __device__(int entry) {
            uppers[entry] = level.is_upper(entry) ? 1 : 0;
        });
        executor.sum_prefixes(uppers, slots.size());
        executor.for_each(slots.size(), [=] __device__(int entry) {
            next[level.next_place(entry, uppers)] = level.slots[entry];
        });
        std::swap(slots, next_buffer);
    }
    Buffer<KdItem<Real, Axes>> item_buffer(executor, task.size);
    KdItem<Real, Axes>* const items = item_buffer.data();
    const int* const order = slots.data();
    executor.for_each(task.size, [=] __device__(int i) { items[i] = task.items[order[i]]; });
    return item_buffer;
}

}  // namespace kd

template <class Real, int Axes>
void DeviceExecutor::kd_order(const KdTask<Real, Axes>& task, const Deadline& deadline) {
    const TraceRange trace_range("k-d order");
    if (task.size == 0 || deadline.has_passed()) return;
    constexpr int kCapacity = kd::kSubtreeCapacity<Real>;
    const int largest_subtree = greater(kCapacity, task.leaf_size);
    int levels = 0;
    int largest = task.largest;
    for (; largest > largest_subtree; ++levels)
        largest = ceil_div(ceil_div(largest, task.leaf_size), 2) * task.leaf_size;

    Buffer<KdItem<Real, Axes>> cut;
    if (levels > 0) {
        cut = kd::cut_upper_levels(*this, task, levels, largest_subtree, deadline);
        if (cut.empty()) return;
    }
    // Among parts of many sizes, a range may stop at any size up to the capacity.
    const int room = levels > 0 ? kCapacity : lesser(kCapacity, largest);
    launch({"kd::subtree_kernel"}, kd::subtree_kernel<Real, Axes>, task.count << levels,
           lesser(kd::kSubtreeThreads, ceil_div(room, kWarp) * kWarp),
           room * kd::Subtree<Real, Axes>::kBytesPerItem, task,
           levels > 0 ? cut.data() : task.items, levels, largest_subtree);
}

template void DeviceExecutor::kd_order(const KdTask<float, 2>&, const Deadline&);
template void DeviceExecutor::kd_order(const KdTask<double, 3>&, const Deadline&);

}  // namespace gputsp::detail
