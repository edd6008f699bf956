// The k-d order by recursive selection.
#include <algorithm>
#include <array>
#include <bit>

#include "cpu/host_executor.hpp"

namespace gputsp::detail {
namespace {

/// As std::nth_element, but the partition has no branch to mispredict, which makes it about three
/// times as fast on points in random order.
template <class Item>
void select_nth(Item* first, Item* nth, Item* last, int axis) {
    const auto precedes = [axis](const Item& a, const Item& b) { return a.precedes(b, axis); };
    for (int budget = 64; last - first > 1 && nth > first; --budget) {
        if (budget == 0) return std::nth_element(first, nth, last, precedes);
        const std::ptrdiff_t size = last - first;
        Item* pivot_place = first + size / 2;
        if (size >= 256) {  // The pivot of a sample, at the wanted rank.
            constexpr int kSample = 31;
            for (int i = 0; i < kSample; ++i) std::swap(first[i], first[i * size / kSample]);
            pivot_place = first + (nth - first) * kSample / size;
            std::nth_element(first, pivot_place, first + kSample, precedes);
        }
        std::swap(*pivot_place, last[-1]);
        const auto key = last[-1].at[axis];
        const City index = last[-1].index;
        Item* boundary = first;
        for (Item* item = first; item != last - 1; ++item) {
            const auto at = item->at[axis];
            const bool below = (at < key) | ((at == key) & (item->index < index));
            std::swap(*item, *boundary);
            boundary += below ? 1 : 0;
        }
        std::swap(*boundary, last[-1]);
        if (nth <= boundary) {
            if (nth == boundary) return;
            last = boundary;
        } else {
            first = boundary + 1;
        }
    }
}

/// Near the root there are too few ranges for all cores, so they share one. A sample gives two
/// items that most likely enclose the nth, and only those between them are left to one thread.
template <class Item>
void select_nth_together(Item* first, Item* nth, Item* last, int axis) {
    constexpr int kSample = 1023, kMargin = 48, kBlock = 2048;
    const auto size = static_cast<int>(last - first);
    std::array<Item, kSample> sample;
    for (int i = 0; i < kSample; ++i) sample[i] = first[std::int64_t{i} * size / kSample];
    const auto pivot = [&](int offset) {
        Item* const place = &sample[std::clamp<std::int64_t>(
            (nth - first) * kSample / size + offset, 0, kSample - 1)];
        select_nth(sample.data(), place, sample.data() + kSample, axis);
        return *std::min_element(place, sample.data() + kSample,
                                 [&](const Item& a, const Item& b) { return a.precedes(b, axis); });
    };
    const Item low = pivot(-kMargin);
    const Item high = pivot(kMargin);
    const auto part_of = [&](const Item& item) {
        return (low.precedes(item, axis) ? 1 : 0) + (high.precedes(item, axis) ? 1 : 0);
    };

    HostExecutor memory;
    const Buffer<Item> copy(memory, size);
    std::vector<std::array<int, 3>> places(ceil_div(size, kBlock));
    parallel_blocks(size, kBlock, [&](int begin, int end) {
        std::array<int, 3> counts{};
        for (int i = begin; i < end; ++i) ++counts[part_of(copy.data()[i] = first[i])];
        places[begin / kBlock] = counts;
    });
    std::array<Item*, 4> borders{first};
    for (int part = 0, total = 0; part < 3; borders[++part] = first + total) {
        for (std::array<int, 3>& own : places) total += std::exchange(own[part], total);
    }
    parallel_blocks(size, kBlock, [&](int begin, int end) {
        std::array<int, 3> next = places[begin / kBlock];
        for (int i = begin; i < end; ++i) first[next[part_of(copy.data()[i])]++] = copy.data()[i];
    });
    const auto* const border = std::ranges::upper_bound(borders, nth);
    select_nth(border[-1], nth, border[0], axis);
}

template <class Item>
void sort_leaf(Item* items, int size) {
    Item copy[kLeafSize];
    std::copy_n(items, size, copy);
    for (int i = 0; i < size; ++i) {
        int rank = 0;
        for (int j = 0; j < size; ++j) rank += copy[j].index < copy[i].index ? 1 : 0;
        items[rank] = copy[i];
    }
}

template <class Real, int Axes>
Box<Real, Axes> order_range(const KdTask<Real, Axes>& task, KdRange range,
                            const Deadline& deadline) {
    constexpr int kParallelSize = 2048;
    const bool is_shared = range.size() > std::max(16 * kParallelSize, task.size / 6);
    const auto around = [&](int i) {
        return Box<Real, Axes>::around(task.items[range.begin + i].at);
    };
    auto box = Box<Real, Axes>::empty();
    if (is_shared) box = HostExecutor::sum(range.size(), box, around);
    for (int i = 0; i < range.size() && !is_shared; ++i) box.include(around(i));
    if (range.size() <= task.leaf_size) {
        if (task.boxes != nullptr) sort_leaf(task.items + range.begin, range.size());
        return box;
    }
    if (range.size() >= kParallelSize && deadline.has_passed()) return box;

    const int cut = range.cut(task.leaf_size);
    using Item = KdItem<Real, Axes>;
    (is_shared ? select_nth_together<Item>
               : select_nth<Item>)(task.items + range.begin, task.items + cut,
                                   task.items + range.end, box.widest_axis());
    const auto order_side = [&](int side) {
        const auto side_box = order_range(
            task, side == 0 ? KdRange{range.begin, cut} : KdRange{cut, range.end}, deadline);
        if (task.boxes != nullptr) task.boxes[box_slot(cut, task.leaf_size) + side] = side_box;
    };
    if (range.size() >= kParallelSize) {
        parallel_tasks(2, order_side);
    } else {
        order_side(0);
        order_side(1);
    }
    return box;
}

}  // namespace

template <class Real, int Axes>
void HostExecutor::kd_order(const KdTask<Real, Axes>& task, const Deadline& deadline) {
    for_each_heavy(task.count, [&](int part) {
        order_range(task, {task.offsets[part], task.offsets[part + 1]}, deadline);
    });
}

template void HostExecutor::kd_order(const KdTask<float, 2>&, const Deadline&);
template void HostExecutor::kd_order(const KdTask<double, 3>&, const Deadline&);

}  // namespace gputsp::detail
