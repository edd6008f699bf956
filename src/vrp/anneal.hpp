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
    /// Whether it stays at its first temperature, and ends once all required requests are served.
    bool only_serves = false;
    bool has_spares = true;  ///< See `Turn`.
    double target = -1;
    std::uint64_t seed = 0;
};

struct Annealed {
    std::vector<Plan> plans;  ///< The best that each chain has seen.
    double iterations = 0;    ///< Those of each.
};

/// Moves customers between the routes, with a chain for each start.
[[nodiscard]] Annealed anneal(Sweeper& sweeper, std::span<const Plan* const> starts,
                              const AnnealingRun& run);

}  // namespace gputsp::detail
