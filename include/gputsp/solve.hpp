#pragma once

#include <gputsp/device.hpp>
#include <gputsp/export.hpp>
#include <gputsp/solution.hpp>

namespace gputsp {

// Each function takes the options that say where and how it runs, `time_limit`, and those that it
// names. It throws `InvalidInput`, before any work, for any other option that is set and for
// options that contradict each other or the problem; only a cluster that is too large for its
// solver shows later. It throws `DeviceError` as `Backend` says, and `NoSolution` if missing links
// or a fleet's limits leave it without routes. Calls may run concurrently.

/// Finds short routes through all stops. Takes all options.
[[nodiscard]] GPUTSP_API Solution solve(const Problem& problem, const Options& options = {});

/// Solves independent problems all at once, which for many small ones is far quicker than a loop,
/// and returns their solutions in the same order. Each has the whole call's report. Takes `effort`
/// and a local search as `solver`.
[[nodiscard]] GPUTSP_API std::vector<Solution> solve_batch(std::span<const Problem> problems,
                                                           const Options& options = {});

/// Finds a route, and writes its `problem.size` indices to `tour`. The tour must lie where the
/// points may, and the points never cross to the host. The work is queued on the context's stream,
/// behind what is there already, or without a context behind all work on the device, and its time
/// then counts from when that is done. It is complete on return. There is no fallback to the CPU.
/// Takes `effort`, `target_length` and a local search as `solver`.
[[nodiscard]] GPUTSP_API DeviceSolution solve_on_device(const DeviceProblem& problem, int* tour,
                                                        const Options& options = {});

/// As `solve_on_device`, for many problems at once. Each route takes its points' place in `tours`,
/// and counts its stops from 0. `lengths` is null, or has room for a length each, where the points
/// may lie. The solution's length is their sum. Takes `effort` and a local search as `solver`.
GPUTSP_API DeviceSolution solve_batch_on_device(const DeviceBatch& batch, int* tours,
                                                double* lengths, const Options& options = {});

/// The clustering stage alone. Takes `clustering`.
[[nodiscard]] GPUTSP_API Clustering cluster(const Problem& problem, const Options& options = {});

/// The merging stage alone: joins `cycles`, which hold each stop once, into one closed tour. The
/// problem must have no constraints but a start, and fixed edges that the cycles have. Without
/// those, it takes a merge of cycles as `merge`, and `merge_order`.
[[nodiscard]] GPUTSP_API Solution merge(const Problem& problem,
                                        const std::vector<std::vector<int>>& cycles,
                                        const Options& options = {});

/// The version of the library that is linked, such as "0.2.0".
[[nodiscard]] GPUTSP_API const char* version();

}  // namespace gputsp
