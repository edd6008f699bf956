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

[[nodiscard]] Routes routes_of(const NetworkTables& network, const Plan& plan);

/// The required requests that it leaves out.
[[nodiscard]] int count_missing(const NetworkTables& network, const Plan& plan);

/// With the requests of some routes unserved instead.
[[nodiscard]] Plan without_routes(const NetworkTables& network, const Plan& plan,
                                  const std::function<bool(int)>& is_dropped);

[[nodiscard]] Score score_of(const NetworkTables& network, const Plan& plan);

}  // namespace gputsp::detail
