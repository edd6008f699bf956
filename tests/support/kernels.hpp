#pragma once

#include "cuda/cuda_backend.hpp"
#include "model/stops.hpp"
#include "support/instances.hpp"

namespace gputsp::test {

/// Around the sizes of a warp, a tile and a block.
inline constexpr int kAwkwardSizes[] = {0,  1,  2,  3,  4,  5,  8,   9,   30,
                                        31, 32, 33, 63, 64, 65, 255, 256, 257};

class KernelTest : public OnEachBackend {
protected:
    static void with_backend(const std::function<void(detail::ComputeBackend&)>& work) {
        GetParam() == Backend::cpu ? work(*detail::make_cpu_backend())
                                   : detail::make_cuda_backend({})->use(work);
    }
};

/// Consecutive stops, in lists of the given sizes.
inline detail::Lists lists_of(const std::vector<int>& sizes) {
    detail::Lists lists;
    for (const int size : sizes) lists.offsets.push_back(lists.offsets.back() + size);
    lists.items = identity(lists.offsets.back());
    return lists;
}

inline detail::Stops stops_of(std::vector<Point> points, Metric metric) {
    detail::Stops stops;
    stops.points = std::move(points);
    stops.metric = metric;
    return stops;
}

}  // namespace gputsp::test
