#pragma once

#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// Routes of this type through `customers`, as many as it takes to keep within `limit` and the
/// fleet's most stops. Each customer must be within the limit on a route of its own.
[[nodiscard]] Routes join_by_savings(const FleetProblem& fleet, int type, const Segment& limit,
                                     std::span<const City> customers, const Deadline& deadline);

}  // namespace gputsp::detail
