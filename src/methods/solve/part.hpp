// What a solver on the host takes. Such a solver is one function in a file of its own, and one row
// of the table in solvers.cpp.
#pragma once

#include "geometry/places.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// One small problem of at least four stops. The solver returns its stops in order.
struct Part {
    const Geometry& geometry;
    bool is_path;  ///< The first stop stays first and the last stays last.
    std::uint64_t seed;
    const Deadline& deadline;
};

}  // namespace gputsp::detail
