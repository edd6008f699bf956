#pragma once

#include "routing/sweep.hpp"
#include "vrp/network.hpp"

namespace gputsp::detail {

/// Routes as the search gives them back: with their figures, and the requests that they leave out.
struct Plan {
    Lists stops;  ///< By route. Only a vehicle that must set out may have none.
    std::vector<routing::RouteSummary> routes;
    std::vector<int> unserved;  ///< By their leads.

    void add(const routing::RouteSummary& route, std::span<const int> nodes) {
        routes.push_back(route);
        stops.append(nodes);
    }
};

/// The figures of its routes are not yet known.
[[nodiscard]] Plan unmeasured_plan(const NetworkTables& network, const Routes& routes);

[[nodiscard]] Routes routes_of(const Plan& plan);

[[nodiscard]] Score score_of(const NetworkTables& network, const Plan& plan);

}  // namespace gputsp::detail
