#pragma once

#include "tsp/job.hpp"

namespace gputsp::detail {

/// The open paths that make a tour of the `given` clusters. Each begins with the last stop of the
/// one before it, and only the stops between its ends are free to move.
[[nodiscard]] Lists plan_paths(const Job& job, const Geometry& geometry, const Lists& given,
                               const Options& options);

/// The tour of such paths.
[[nodiscard]] std::vector<City> chain_paths(const Lists& paths);

}  // namespace gputsp::detail
