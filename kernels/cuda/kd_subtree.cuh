// The lower levels of the k-d order: a block takes one subtree into shared memory, and at each
// level sorts all of its ranges at once, each along its own widest axis.
//
// Source: the network is from Batcher, "Sorting networks and their applications".
#pragma once

#include "cuda/device_executor.cuh"

namespace gputsp::detail::kd {

/// The most items that a block takes, within 48 KB.
template <class Real>
inline constexpr int kSubtreeCapacity = sizeof(Real) == 4 ? 2048 : 1024;
inline constexpr int kSubtreeThreads = 1024;

/// A range of the tree, and where its box belongs.
struct KdNode {
    KdRange range;
    int box;  ///< -1 for a root.

    [[nodiscard]] __device__ static KdNode root(const int* offsets, int part) {
        return {{offsets[part], offsets[part + 1]}, -1};
    }
    [[nodiscard]] __device__ KdNode child(bool is_upper, int leaf_size) const {
        const int cut = range.cut(leaf_size);
        return {is_upper ? KdRange{cut, range.end} : KdRange{range.begin, cut},
                box_slot(cut, leaf_size) + (is_upper ? 1 : 0)};
    }
    /// Follows the `levels` bits of `path`, the highest first, but cuts no range of up to `least`
    /// items. Only one of the paths that end at such a range gets it, and the others an empty one.
    [[nodiscard]] __device__ KdNode descendant(int path, int levels, int least,
                                               int leaf_size) const {
        KdNode node = *this;
        for (; levels > 0 && node.range.size() > least; --levels)
            node = node.child((path >> (levels - 1) & 1) != 0, leaf_size);
        return (path & ((1 << levels) - 1)) == 0 ? node : KdNode{{0, 0}, -1};
    }
    template <class Bounds>
    __device__ void keep_box(const Bounds& bounds, Bounds* boxes) const {
        if (box >= 0 && boxes != nullptr) boxes[box] = bounds;
    }
};

template <class Real, int Axes>
class Subtree {
public:
    using Item = KdItem<Real, Axes>;

    /// The range that a place lies in, counted from the subtree's first, and how that is sorted.
    struct alignas(8) Place {
        std::int16_t begin, end;
        int axis;  ///< `Axes` for the order of the indices.
    };
    static constexpr std::size_t kBytesPerItem = sizeof(Item) + sizeof(Place);

    __device__ Subtree(const KdTask<Real, Axes>& task, KdNode root, std::byte* memory)
        : task_(task),
          root_(root),
          size_(root.range.size()),
          places_(reinterpret_cast<Place*>(memory)),
          items_(reinterpret_cast<Item*>(places_ + size_)) {}

    __device__ void order(const Item* source) {
        for (int i = thread(); i < size_; i += threads()) items_[i] = source[root_.range.begin + i];
        // The last level has only leaves. They are measured and sorted only if boxes are wanted.
        int leaves = ceil_div(size_, task_.leaf_size);
        for (int level = 0; leaves > 1 || task_.boxes != nullptr; ++level) {
            __syncthreads();
            measure(level);
            sort(lesser(size_, leaves * task_.leaf_size));
            if (leaves == 1) break;
            leaves = ceil_div(leaves, 2);
        }
        __syncthreads();
        for (int i = thread(); i < size_; i += threads())
            task_.items[root_.range.begin + i] = items_[i];
    }

private:
    [[nodiscard]] __device__ static int thread() { return static_cast<int>(threadIdx.x); }
    [[nodiscard]] __device__ static int threads() { return static_cast<int>(blockDim.x); }

    /// The level's ranges share the block's threads, but none gets more than a warp.
    __device__ void measure(int level) {
        int lanes = kWarp;
        while (lanes > 1 && lanes << level > threads()) lanes /= 2;
        const int lane = thread() % lanes;
        for (int first = 0; first < 1 << level; first += threads() / lanes) {
            const int path = first + thread() / lanes;
            const KdNode node =
                path < 1 << level ? root_.descendant(path, level, task_.leaf_size, task_.leaf_size)
                                  : KdNode{{0, 0}, -1};
            const int begin = node.range.begin - root_.range.begin;
            const int end = begin + node.range.size();
            auto box = Box<Real, Axes>::empty();
            for (int i = begin + lane; i < end; i += lanes)
                box.include(Box<Real, Axes>::around(items_[i].at));
            for (int apart = lanes / 2; apart > 0; apart /= 2) {
                Box<Real, Axes> other;
                for (int axis = 0; axis < Axes; ++axis) {
                    other.low[axis] = __shfl_xor_sync(kAllLanes, box.low[axis], apart);
                    other.high[axis] = __shfl_xor_sync(kAllLanes, box.high[axis], apart);
                }
                box.include(other);
            }
            if (lane == 0) node.keep_box(box, task_.boxes);
            const Place place{static_cast<std::int16_t>(begin), static_cast<std::int16_t>(end),
                              end - begin > task_.leaf_size ? box.widest_axis() : Axes};
            for (int i = begin + lane; i < end; i += lanes) places_[i] = place;
        }
    }

    /// No range is longer than `longest`.
    __device__ void sort(int longest) {
        for (int half = 1; half < longest; half *= 2) {
            for (int apart = half; apart > 0; apart /= 2) {
                __syncthreads();
                const int flip = apart == half ? 2 * half - 1 : apart;
                GPUTSP_ROLLED
                for (int low = thread(); low < size_; low += threads()) {
                    const Place place = places_[low];
                    const int high = place.begin + ((low - place.begin) ^ flip);
                    if (high <= low || high >= place.end) continue;
                    const bool is_reversed = place.axis == Axes
                                                 ? items_[high].index < items_[low].index
                                                 : items_[high].precedes(items_[low], place.axis);
                    if (is_reversed) exchange(items_[low], items_[high]);
                }
            }
        }
    }

    const KdTask<Real, Axes>& task_;
    KdNode root_;
    int size_;
    Place* places_;
    Item* items_;
};

/// A block for each path of `levels` steps from each part's root. `source` may be the task's items.
template <class Real, int Axes>
__global__ void __launch_bounds__(kSubtreeThreads)
    subtree_kernel(KdTask<Real, Axes> task, const KdItem<Real, Axes>* source, int levels,
                   int largest_subtree) {
    extern __shared__ __align__(64) std::byte shared_memory[];
    const auto block = static_cast<int>(blockIdx.x);
    const KdNode root = KdNode::root(task.offsets, block >> levels)
                            .descendant(block, levels, largest_subtree, task.leaf_size);
    if (root.range.size() > kSubtreeCapacity<Real>) {  // It is one large leaf.
        for (unsigned i = root.range.begin + threadIdx.x; i < static_cast<unsigned>(root.range.end);
             i += blockDim.x)
            task.items[i] = source[i];
    } else if (root.range.size() > 0) {
        Subtree<Real, Axes>(task, root, shared_memory).order(source);
    }
}

}  // namespace gputsp::detail::kd
