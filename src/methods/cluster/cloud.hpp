#pragma once

#include "base/parallel.hpp"
#include "cluster/tasks.hpp"
#include "geometry/places.hpp"

namespace gputsp::detail {

/// The given stops, as the clustering kernels take them.
[[nodiscard]] inline Cloud make_cloud(const Places& places, std::span<const int> stops) {
    Cloud cloud(static_cast<int>(stops.size()));
    parallel_for(cloud.size, [&](int i) {
        const Vector3 at = places.at[stops[i]];
        cloud.at(0, i) = static_cast<float>(at.x);
        cloud.at(1, i) = static_cast<float>(at.y);
        cloud.at(2, i) = static_cast<float>(at.z);
    });
    return cloud;
}

/// Values by position in `order`, as values by stop.
[[nodiscard]] inline std::vector<int> by_stop(std::span<const int> values,
                                              std::span<const int> order) {
    std::vector<int> result(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) result[order[i]] = values[i];
    return result;
}

}  // namespace gputsp::detail
