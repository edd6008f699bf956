// The stops as the moves between routes see them. The customers are nodes 0 to n - 1, in spatial
// order, and each vehicle has two more nodes, at which its route begins and ends.
#pragma once

#include "geometry/places.hpp"
#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

class Network {
public:
    /// The nearest customers, the nearest first; where distances are directed, by the shorter way.
    struct Neighbors {
        std::span<const int> nodes;
        std::span<const double> distances;
    };

    /// It has the vehicles for any of `starts`.
    Network(const FleetProblem& fleet, std::span<const Routes> starts, const Deadline& deadline);

    [[nodiscard]] const FleetProblem& fleet() const { return fleet_; }
    [[nodiscard]] int customers() const { return customers_; }
    [[nodiscard]] int routes() const { return static_cast<int>(types_.size()); }
    [[nodiscard]] int nodes() const { return static_cast<int>(stops_.size()); }
    [[nodiscard]] int start(int route) const { return customers_ + route; }
    [[nodiscard]] int end(int route) const { return customers_ + routes() + route; }
    [[nodiscard]] bool is_customer(int node) const { return node < customers_; }
    [[nodiscard]] City stop_of(int node) const { return stops_[node]; }
    [[nodiscard]] int node_of(City customer) const { return nodes_[customer]; }
    [[nodiscard]] const Places& places() const { return places_; }

    [[nodiscard]] int type_of(int route) const { return types_[route]; }
    [[nodiscard]] const Segment& limit(int route) const {
        return fleet_.types[types_[route]].limit;
    }
    [[nodiscard]] double excess(int route, const Segment& segment) const {
        return fleet_.has_limits ? fleet_.excess(segment, limit(route)) : 0;
    }
    [[nodiscard]] bool allows_size(int route, int size) const {
        return size == 0 ? fleet_.types[types_[route]].may_stay_home
                         : size >= fleet_.least && size <= fleet_.most;
    }

    /// Of which one at least is a customer.
    [[nodiscard]] double distance(int a, int b) const {
        return std::max(a, b) >= first_free_end_ ? 0 : distance_(a, b);
    }

    /// The length from a node to the next. A vehicle without customers goes nowhere.
    [[nodiscard]] double leg(int from, int to) const {
        return is_customer(std::min(from, to)) ? distance(from, to) : 0;
    }

    [[nodiscard]] Segment visit(int node) const {
        return {0, visits_[node].demand, visits_[node].service};
    }

    /// The leg, whose length is known, and the visit that follows it.
    [[nodiscard]] Segment step(int from, int to, double length) const {
        if (!fleet_.work.has_own_times())
            return visit(to) + Segment{length, 0, length * fleet_.work.pace()};
        if (!is_customer(std::min(from, to))) return {};
        return visit(to) + fleet_.work.leg(stops_[from], stops_[to], length);
    }
    [[nodiscard]] Segment step(int from, int to) const { return step(from, to, leg(from, to)); }

    /// See `FleetProblem::is_packed`.
    [[nodiscard]] bool is_packed() const { return is_packed_; }

    /// Whether a stretch may segment differently backwards.
    [[nodiscard]] bool is_directed() const { return is_directed_; }

    [[nodiscard]] Neighbors neighbors(int customer) const {
        const std::size_t first = static_cast<std::size_t>(customer) * degree_;
        return {std::span(neighbors_).subspan(first, degree_),
                std::span(distances_).subspan(first, degree_)};
    }

    /// The mean distance to a customer's second nearest: about the length of a route's edge.
    [[nodiscard]] double spacing() const { return spacing_; }

private:
    struct Visit {
        double demand, service;
    };

    const FleetProblem& fleet_;
    int customers_;
    int degree_;
    bool is_directed_;
    bool is_packed_;
    std::vector<int> types_;  ///< By route.
    std::vector<City> stops_;
    int first_free_end_;
    std::vector<int> nodes_;
    std::vector<Visit> visits_;
    Stops own_;
    Places places_;
    QuickDistance distance_;
    std::vector<int> neighbors_;
    std::vector<double> distances_;
    double spacing_ = 0;
};

}  // namespace gputsp::detail
