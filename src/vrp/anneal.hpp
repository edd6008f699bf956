#pragma once

#include "vrp/sweeper.hpp"

namespace gputsp::detail {

/// One run of simulated annealing, by several chains in step. It ends at the target, or after
/// `seconds` if it has those, or after `iterations` of each chain.
struct AnnealingRun {
    double iterations = 0;
    double seconds = Deadline::kNever;
    double heat = 1;      ///< See `Chain`.
    double boldness = 0;  ///< See `Chain`.
    int parts = 1;        ///< The subproblems of each chain.
    /// Whether every other chain may break limits on the way. Each way is far better on some
    /// problems.
    bool is_partly_lenient = false;
    /// So often, the worse half of the chains go on from the better half's routes.
    int meetings = 0;
    double target = -1;
    std::uint64_t seed = 0;
};

/// Moves customers between the routes, with a chain for each start. Returns the best plan that each
/// has seen.
[[nodiscard]] std::vector<Plan> anneal(Sweeper& sweeper, std::span<const Plan* const> starts,
                                       const AnnealingRun& run);

}  // namespace gputsp::detail
