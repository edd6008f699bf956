#pragma once

#include "geometry/places.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// The clusters in the closed order of the options' merge of paths.
[[nodiscard]] std::vector<int> order_clusters(const Job& job, const Geometry& geometry,
                                              const Places& places, const Lists& clusters,
                                              const Options& options);

}  // namespace gputsp::detail
