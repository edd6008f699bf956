#pragma once

#include <gputsp/problem.hpp>

namespace gputsp {

/// How good a fleet's routes are. Less is better, member by member.
struct Standing {
    double forgone =
        0;  ///< The priorities, and then the number, of optional stops that are left out.
    int vehicles = 0;  ///< Only under `Objective::min_vehicles`.
    double objective = 0;
    double cost = 0;

    friend auto operator<=>(const Standing&, const Standing&) = default;
};

/// Of routes that solve the problem, and their trips.
[[nodiscard]] GPUTSP_API Standing standing_of(const Problem& problem,
                                              const std::vector<std::vector<int>>& routes,
                                              std::span<const Trip> trips);

}  // namespace gputsp
