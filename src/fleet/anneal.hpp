#pragma once

#include "fleet/network.hpp"

namespace gputsp::detail {

/// Beyond this many customers the routes are shared out among threads; below it, threads should
/// each anneal a copy.
inline constexpr int kLargestDistrict = 12'000;

/// One cooling. It ends after `iterations`, after `seconds`, or at the target, whichever is first.
struct Cooling {
    double iterations = 0;
    double seconds = Deadline::kNever;
    double temperature = 1;  ///< The first temperature, in units of the network's spacing.
    /// From 0 to 1: how far the heat, and the leeway of the longest route, rise to where the long
    /// edges between clumps of stops can move.
    double boldness = 0;
    double target = -1;
    std::uint64_t seed = 0;
};

/// Moves customers between the routes. Returns the best routes that it has seen.
[[nodiscard]] Routes anneal(const Network& network, const Routes& routes, const Cooling& cooling,
                            const Deadline& deadline);

}  // namespace gputsp::detail
