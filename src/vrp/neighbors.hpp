#pragma once

#include "vrp/network.hpp"

namespace gputsp::detail {

/// For each node, the `degree` nodes beside which the search tries it, the nearest first. Those of
/// a depot mean nothing. The network needs all its other tables.
[[nodiscard]] std::vector<int> find_neighbors(const NetworkTables& network,
                                              const Deadline& deadline);

/// The mean distance to a customer's second neighbour: about the length of a route's edge.
[[nodiscard]] double find_spacing(const NetworkTables& network);

}  // namespace gputsp::detail
