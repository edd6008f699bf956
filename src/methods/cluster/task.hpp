// What a clustering method takes and gives. A method is one function in a file of its own, and one
// row of the table in method_table.hpp.
#pragma once

#include "geometry/places.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

struct ClusterTask {
    const Job& job;
    const Geometry& geometry;
    const Places& places;
    const ClusterOptions& options;
    int count;  ///< From 1 to the number of stops.
};

struct Partition {
    /// Any numbers below the number of stops. Empty if the method has none to give, as when the
    /// deadline came first.
    std::vector<int> labels;
    std::vector<int> exemplars{};
    bool converged = true;
};

}  // namespace gputsp::detail
