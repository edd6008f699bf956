#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// For a fleet that is not rich, on a matrix with missing links: routes that keep to the links and
/// the limits, or none if a short search finds none.
[[nodiscard]] Routes follow_links(const FleetProblem& fleet, const Deadline& deadline,
                                  std::uint64_t seed);

}  // namespace gputsp::detail
