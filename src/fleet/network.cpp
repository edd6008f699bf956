#include "fleet/network.hpp"

#include "base/invariants.hpp"
#include "geometry/kd_tree.hpp"
#include "geometry/neighbor_search.hpp"

namespace gputsp::detail {
namespace {

constexpr int kNeighbors = 20;

std::vector<City> number_nodes(const FleetProblem& fleet) {
    std::vector<City> stops = spatial_order(Places(fleet.geometry).at, fleet.customers);
    for (int end = 0; end < 2; ++end)
        stops.insert(stops.end(), fleet.depots.begin(), fleet.depots.end());
    return stops;
}

Geometry without_groups(Geometry geometry) {
    geometry.groups = nullptr;
    return geometry;
}

}  // namespace

Network::Network(const FleetProblem& fleet, const Deadline& deadline)
    : fleet_(fleet),
      customers_(static_cast<int>(fleet.customers.size())),
      first_free_end_(fleet.open ? end(0) : INT32_MAX),
      degree_(std::min({kNeighbors, customers_ - 1, INT32_MAX / customers_})),
      stops_(number_nodes(fleet)),
      nodes_(fleet.geometry.size),
      own_(Stops::select(without_groups(fleet.geometry), stops_)),
      distance_(own_.view()) {
    Geometry customers = own_.view();
    customers.size = customers_;
    const Lists nearest = NeighborSearch(customers).cheapest(degree_, deadline);
    neighbors_.reserve(nearest.items.size());
    for (int node = 0; node < customers_; ++node) {
        nodes_[stops_[node]] = node;
        for (const int other : nearest[node]) neighbors_.push_back({other, distance(node, other)});
        // Stops at one address are no measure of the distances that matter.
        const auto apart = std::ranges::find_if(
            neighbors(node), [](const Neighbor& neighbor) { return neighbor.distance > 0; });
        if (apart != neighbors(node).end())
            spacing_ += apart[apart + 1 == neighbors(node).end() ? 0 : 1].distance / customers_;
    }
}

LinkedRoutes::LinkedRoutes(const Network& network, const Routes& given)
    : nodes(network.nodes()), routes(given.size()) {
    for (int route = 0; route < std::ssize(given); ++route) {
        std::vector<int> sequence{network.start(route)};
        for (const City stop : given[route]) sequence.push_back(network.node_of(stop));
        sequence.push_back(network.end(route));
        assign(network, route, sequence);
    }
}

void LinkedRoutes::assign(const Network& network, int route, std::span<const int> sequence) {
    routes[route] = {0, static_cast<int>(sequence.size()) - 2};
    for (std::size_t i = 0; i < sequence.size(); ++i) {
        const int next = i + 1 < sequence.size() ? sequence[i + 1] : -1;
        nodes[sequence[i]] = {next, i > 0 ? sequence[i - 1] : -1, route,
                              next < 0 ? 0 : network.distance(sequence[i], next)};
        routes[route].length += nodes[sequence[i]].leg;
    }
}

void LinkedRoutes::list(const Network& network, int route, std::vector<int>& sequence) const {
    sequence.clear();
    for (int node = network.start(route); node >= 0; node = nodes[node].next)
        sequence.push_back(node);
}

bool LinkedRoutes::is_sound(const Network& network, int route) const {
    double length = 0;
    int size = -1;
    for (int node = network.start(route); node != network.end(route); node = nodes[node].next) {
        const Node& own = nodes[node];
        if (own.route != route || nodes[own.next].previous != node ||
            own.leg != network.distance(node, own.next) || ++size > network.fleet().most)
            return false;
        length += own.leg;
    }
    return size == routes[route].size && size >= network.fleet().least &&
           is_close(routes[route].length, length, network.spacing());
}

Routes LinkedRoutes::to_routes(const Network& network) const {
    Routes result(routes.size());
    for (int route = 0; route < std::ssize(routes); ++route) {
        for (int node = nodes[network.start(route)].next; node < network.customers();
             node = nodes[node].next)
            result[route].push_back(network.stop_of(node));
    }
    return result;
}

FleetProblem::Score LinkedRoutes::score(Objective objective) const {
    double total = 0;
    for (const Route& route : routes) total += route.length;
    return {objective == Objective::min_max ? std::ranges::max(routes, {}, &Route::length).length
                                            : total,
            total};
}

}  // namespace gputsp::detail
