#pragma once

#include "vrp/network.hpp"

namespace gputsp::detail {

/// A route for each of a network's vehicles, as linked lists of nodes.
struct LinkedRoutes {
    struct Node {
        int next, previous;
        int route;   ///< -1 while the customer is out of all routes.
        double leg;  ///< To the next node.
    };
    /// A cache line each, since threads work on different routes.
    struct alignas(64) Total {
        Segment segment;
        int size = 0;
    };

    std::vector<Node> nodes;
    std::vector<Total> routes;

    LinkedRoutes(const Network& network, const Routes& given);

    /// Makes `sequence`, from the route's start node to its end node, the route.
    void assign(const Network& network, int route, std::span<const int> sequence);
    /// The inverse.
    void list(const Network& network, int route, std::vector<int>& sequence) const;

    /// Rids its segment of the rounding errors of many moves.
    void measure_anew(const Network& network, int route);

    /// Whether the route's links, legs, segment and size agree, within the fleet's counts. For
    /// assertions.
    [[nodiscard]] bool is_sound(const Network& network, int route) const;

    [[nodiscard]] Routes to_routes(const Network& network) const;
    [[nodiscard]] Score score(const Network& network) const;
};

/// Whether a segment that was kept up to date move by move has only drifted from the measured one.
[[nodiscard]] bool is_close(const Segment& kept, const Segment& measured, const Segment& scale);

}  // namespace gputsp::detail
