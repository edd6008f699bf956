// Files that all ranks read or write together, each its own part. A fault is thrown on all.
#pragma once

#include <gputsp/mpi.hpp>

#include "distributed/ranks.hpp"
#include "part_readers.hpp"

namespace gputsp::app {

[[nodiscard]] io::PointsPart read_points(const detail::Ranks& all, const std::string& path,
                                         const io::ReadOptions& options);

[[nodiscard]] std::vector<std::int64_t> read_tour(const detail::Ranks& all,
                                                  const std::string& path);

/// Throws `InvalidInput` unless `write_tour` could write there now.
void check_tour_path(const detail::Ranks& all, const std::string& path);

/// The file is replaced only once all parts are on the disk.
void write_tour(const detail::Ranks& all, const std::string& path, const std::string& name,
                const DistributedSolution& tour);

}  // namespace gputsp::app
