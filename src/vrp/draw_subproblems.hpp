#pragma once

#include "vrp/plan.hpp"

namespace gputsp::detail {

/// A plan cut into parts that lie together.
struct Subproblems {
    /// A number below the plan's count of routes is a route. The unserved requests follow those.
    Lists members;
    Lists spares;  ///< The types of the vehicles at home that each may use.
};

/// So many of about equal size, where the routes allow it.
[[nodiscard]] Subproblems draw_subproblems(const NetworkTables& network, const Plan& plan,
                                           int parts, Random& random);

}  // namespace gputsp::detail
