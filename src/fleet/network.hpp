// The stops as the moves between routes see them. The customers are nodes 0 to n - 1, in spatial
// order, and each salesman has two more nodes, at which his route begins and ends.
#pragma once

#include "fleet/fleet_problem.hpp"
#include "geometry/places.hpp"

namespace gputsp::detail {

class Network {
public:
    struct Neighbor {
        int node;
        double distance;
    };

    Network(const FleetProblem& fleet, const Deadline& deadline);

    [[nodiscard]] const FleetProblem& fleet() const { return fleet_; }
    [[nodiscard]] int customers() const { return customers_; }
    [[nodiscard]] int nodes() const { return static_cast<int>(stops_.size()); }
    [[nodiscard]] int start(int route) const { return customers_ + route; }
    [[nodiscard]] int end(int route) const { return customers_ + fleet_.salesmen() + route; }
    [[nodiscard]] City stop_of(int node) const { return stops_[node]; }
    [[nodiscard]] int node_of(City customer) const { return nodes_[customer]; }

    [[nodiscard]] double distance(int a, int b) const {
        return std::max(a, b) >= first_free_end_ ? 0 : distance_(a, b);
    }

    [[nodiscard]] bool is_directed() const { return is_directed_; }

    /// The nearest customers, the nearest first; where distances are directed, by the shorter way.
    [[nodiscard]] std::span<const Neighbor> neighbors(int customer) const {
        return std::span(neighbors_).subspan(static_cast<std::size_t>(customer) * degree_, degree_);
    }

    /// The mean distance to a customer's second nearest: about the length of a route's edge.
    [[nodiscard]] double spacing() const { return spacing_; }

private:
    const FleetProblem& fleet_;
    int customers_;
    int first_free_end_;
    int degree_;
    bool is_directed_;
    std::vector<City> stops_;
    std::vector<int> nodes_;
    Stops own_;
    QuickDistance distance_;
    std::vector<Neighbor> neighbors_;
    double spacing_ = 0;
};

/// Routes as linked lists of nodes.
struct LinkedRoutes {
    struct Node {
        int next, previous;
        int route;   ///< -1 while the customer is out of all routes.
        double leg;  ///< To the next node.
    };
    /// A cache line each, since threads work on different routes.
    struct alignas(64) Route {
        double length = 0;
        int size = 0;
    };

    std::vector<Node> nodes;
    std::vector<Route> routes;

    LinkedRoutes(const Network& network, const Routes& given);

    /// Makes `sequence`, from the route's start node to its end node, the route.
    void assign(const Network& network, int route, std::span<const int> sequence);
    /// The inverse.
    void list(const Network& network, int route, std::vector<int>& sequence) const;

    /// Whether the route's links, legs, length and size agree, within the fleet's limits. For
    /// assertions.
    [[nodiscard]] bool is_sound(const Network& network, int route) const;

    [[nodiscard]] Routes to_routes(const Network& network) const;
    [[nodiscard]] FleetProblem::Score score(Objective objective) const;
};

/// What a route's length counts for. Under min-max, a soft maximum: routes near `level` count in
/// full, longer ones ever more, and those shorter by several times `softness` only by `floor`.
struct SoftMaximum {
    double floor = 1;
    double level = 0;
    double softness = 0;  ///< 0 for min-sum.

    [[nodiscard]] double excess(double length) const {
        return std::exp(std::min(40.0, (length - level) / softness));
    }
    [[nodiscard]] double of(double length) const {
        return floor * length + (softness > 0 ? softness * excess(length) : 0);
    }
};

}  // namespace gputsp::detail
