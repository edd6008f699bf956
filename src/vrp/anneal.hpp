#pragma once

#include "vrp/network.hpp"

namespace gputsp::detail {

/// One run of simulated annealing. It ends at the target, or after `seconds` if it has those, or
/// after `iterations`.
struct AnnealingRun {
    double iterations = 0;
    double seconds = Deadline::kNever;
    double temperature = 1;  ///< The first temperature, in units of the network's spacing.
    /// From 0 to 1: how far the heat, and the leeway of the longest route, rise to where the long
    /// edges between clusters of stops can move.
    double boldness = 0;
    /// With more customers than this, the routes are shared out among threads.
    int largest_subproblem = INT32_MAX;
    /// Whether routes may break their limits on the way, even if they keep them at first.
    bool is_lenient = false;
    double target = -1;
    std::uint64_t seed = 0;
    bool makes_offers = false;  ///< Of its best routes. Two annealing runs at once must not.
};

/// Moves customers between the routes. Returns the best routes that it has seen.
[[nodiscard]] Routes anneal(const Network& network, const Routes& routes,
                            const AnnealingRun& annealing, const Deadline& deadline);

}  // namespace gputsp::detail
