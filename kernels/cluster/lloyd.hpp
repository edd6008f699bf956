// Lloyd's k-means iteration with a filter. Runs of points have nested boxes, and each box passes on
// only the centers that can be nearest to something in it, so an iteration does not cost n * k.
//
// Invariant: the filter changes no label.
// Source: Kanungo and others, "An efficient k-means clustering algorithm: analysis and
// implementation".
#pragma once

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "cluster/tasks.hpp"
#include "cost/box.hpp"

namespace gputsp::detail {

using CloudBox = Box<float, 3>;
inline constexpr int kFilterFanOut = 16;

/// The boxes of the tiles, then of ever longer runs of them, up to one box of all.
template <class Executor>
std::vector<Buffer<CloudBox>> nest_boxes(Executor& executor, CloudView points, int size) {
    std::vector<Buffer<CloudBox>> levels;
    for (int below = size, run = kAssignTile; levels.empty() || below > 1; run = kFilterFanOut) {
        const CloudBox* const children = levels.empty() ? nullptr : levels.back().data();
        CloudBox* const boxes = levels.emplace_back(executor, ceil_div(below, run)).data();
        executor.for_each_heavy(levels.back().size(), [=] GPUTSP_HD(int index) {
            CloudBox box = CloudBox::empty();
            for (int i = index * run; i < lesser(below, (index + 1) * run); ++i) {
                const float at[] = {points.axes[0][i], points.axes[1][i], points.axes[2][i]};
                box.include(children != nullptr ? children[i] : CloudBox::around(at));
            }
            boxes[index] = box;
        });
        below = levels.back().size();
    }
    return levels;
}

/// Calls `keep` for each center of [first, last) that is nearer to some part of the box than the
/// best of them is to its farthest corner.
template <class Visitor>
GPUTSP_INLINE void filter_centers(const CloudBox& box, CloudView centers, const int* first,
                                  const int* last, const Visitor& keep) {
    float bound = HUGE_VALF;
    for (const int* center = first; center != last; ++center) {
        float farthest = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const float at = centers.axes[axis][*center];
            const float apart = greater(at - box.low[axis], box.high[axis] - at);
            farthest += apart * apart;
        }
        bound = lesser(bound, farthest);
    }
    for (const int* center = first; center != last; ++center) {
        const float at[] = {centers.axes[0][*center], centers.axes[1][*center],
                            centers.axes[2][*center]};
        if (box.squared_gap(CloudBox::around(at)) <= bound) keep(*center);
    }
}

template <class Executor>
Ranges filter_level(Executor& executor, const Buffer<CloudBox>& box_buffer, CloudView centers,
                    const Ranges& above) {
    const int count = box_buffer.size();
    const CloudBox* const boxes = box_buffer.data();
    const int* const inherited = above.items.data();
    const int* const bounds = above.offsets.data();
    Ranges lists{{}, {executor, static_cast<std::size_t>(count) + 1}};
    int* const offsets = lists.offsets.data();
    executor.for_each_heavy(count, [=] GPUTSP_HD(int index) {
        const int* const parent = bounds + index / kFilterFanOut;
        int kept = 0;
        filter_centers(boxes[index], centers, inherited + parent[0], inherited + parent[1],
                       [&](int) { ++kept; });
        offsets[index] = kept;
    });
    lists.items = Buffer<int>(executor, executor.scan(offsets, count));
    int* const items = lists.items.data();
    executor.for_each_heavy(count, [=] GPUTSP_HD(int index) {
        const int* const parent = bounds + index / kFilterFanOut;
        int next = offsets[index];
        filter_centers(boxes[index], centers, inherited + parent[0], inherited + parent[1],
                       [&](int center) { items[next++] = center; });
    });
    return lists;
}

/// Moves each center that has points to their mean. Returns how many moved. The sums are whole
/// numbers, so the order of the atomic additions does not matter.
template <class Executor>
int move_centers(Executor& executor, CloudView points, int size, const int* labels,
                 CloudView centers, int count) {
    constexpr float kUnit = 0x1p30F;
    constexpr int kRun = 32;
    const Buffer<std::int64_t> sum_buffer = filled(executor, 4 * count, std::int64_t{0});
    std::int64_t* const sums = sum_buffer.data();
    executor.for_each_heavy(ceil_div(size, kRun), [=] GPUTSP_HD(int run) {
        const int end = lesser(size, (run + 1) * kRun);
        std::int64_t partial[4] = {};
        for (int i = run * kRun; i < end; ++i) {
            for (int axis = 0; axis < 3; ++axis)
                partial[axis] += static_cast<int>(points.axes[axis][i] * kUnit);
            ++partial[3];
            if (i + 1 < end && labels[i + 1] == labels[i]) continue;
            for (int part = 0; part < 4; ++part) {
                if (partial[part] != 0) atomic_add(sums[4 * labels[i] + part], partial[part]);
                partial[part] = 0;
            }
        }
    });
    const Buffer<int> moved_buffer(executor, count + 1);
    int* const moved = moved_buffer.data();
    executor.for_each(count, [=] GPUTSP_HD(int center) {
        const std::int64_t members = sums[4 * center + 3];
        moved[center] = 0;
        for (int axis = 0; axis < 3 && members > 0; ++axis) {
            const std::int64_t units = sums[4 * center + axis] / members;
            const float mean = static_cast<float>(units) / kUnit;
            if (mean != centers.axes[axis][center]) moved[center] = 1;
            centers.axes[axis][center] = mean;
        }
    });
    return executor.scan(moved, count);
}

template <class Executor>
std::vector<int> run_lloyd(Executor& executor, const Cloud& cloud, Cloud& center_cloud,
                           int most_iterations, const Deadline& deadline) {
    if (cloud.size == 0) return {};
    const auto point_buffer = Buffer<float>::upload(executor, cloud.values);
    const auto center_buffer = Buffer<float>::upload(executor, center_cloud.values);
    const CloudView points = cloud.view(point_buffer.data());
    const CloudView centers = center_cloud.view(center_buffer.data());
    const std::vector<Buffer<CloudBox>> levels = nest_boxes(executor, points, cloud.size);
    const Buffer<int> labels(executor, cloud.stride());
    for (int iteration = 1;; ++iteration) {
        Ranges lists{sequence(executor, center_cloud.size),
                     sequence(executor, 2, center_cloud.size)};
        for (std::size_t level = levels.size(); level-- > 0 && !deadline.has_passed();)
            lists = filter_level(executor, levels[level], centers, lists);
        if (deadline.has_passed() && iteration == 1) return {};
        if (deadline.has_passed()) break;
        executor.assign(AssignTask{points, cloud.size, centers, lists.items.data(),
                                   lists.offsets.data(), labels.data()});
        const int moved =
            move_centers(executor, points, cloud.size, labels.data(), centers, center_cloud.size);
        if (moved == 0 || iteration >= most_iterations) break;
    }
    center_cloud.values = center_buffer.download();
    std::vector<int> result(cloud.size);
    executor.copy_out(result.data(), labels.data(), result.size() * sizeof(int));
    return result;
}

}  // namespace gputsp::detail
