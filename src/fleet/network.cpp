#include "fleet/network.hpp"

#include "base/invariants.hpp"
#include "geometry/kd_tree.hpp"
#include "geometry/neighbor_search.hpp"

namespace gputsp::detail {
namespace {

constexpr int kNeighbors = 20;

std::vector<City> number_nodes(const FleetProblem& fleet, const Deadline& deadline) {
    std::vector<City> stops = spatial_order(Places(fleet.geometry).at, fleet.customers, deadline);
    for (int end = 0; end < 2; ++end)
        stops.insert(stops.end(), fleet.depots.begin(), fleet.depots.end());
    return stops;
}

Geometry without_groups(Geometry geometry) {
    geometry.groups = nullptr;
    return geometry;
}

/// By node. Where stops coincide, a list has two of its own site and then one of each site nearby,
/// so that no site fills it.
Lists nearest_customers(const FleetProblem& fleet, std::span<const City> stops, int degree,
                        const Deadline& deadline) {
    const std::vector<int> site_of = fleet.sites.number(stops);
    const int count = std::ranges::max(site_of) + 1;
    const Lists members = Lists::by_label(site_of, count);
    std::vector<City> firsts(count);
    for (int site = 0; site < count; ++site) firsts[site] = stops[members[site][0]];
    const Stops sites = Stops::select(without_groups(fleet.geometry), firsts);
    Lists near_sites =
        NeighborSearch(sites.view(), deadline).cheapest(std::min(degree, count - 1), deadline);
    if (count == std::ssize(stops)) return near_sites;

    std::vector<int> ranks(count);
    Lists nearest;
    for (const int site : site_of) {
        const int rank = ranks[site]++;
        int room = degree;
        const auto take = [&](int from, int skipped, int wanted) {
            for (int i = skipped; i < std::min(skipped + wanted, members.size_of(from)) && room > 0;
                 ++i, --room)
                nearest.items.push_back(members[from][(rank + i) % members.size_of(from)]);
        };
        // With few sites, each must give more.
        const int each = count > degree ? 1 : degree;
        take(site, 1, 2 * each);
        for (const int other : near_sites[site]) take(other, 0, each);
        nearest.close();
    }
    return nearest;
}

}  // namespace

Network::Network(const FleetProblem& fleet, const Deadline& deadline)
    : fleet_(fleet),
      customers_(static_cast<int>(fleet.customers.size())),
      first_free_end_(fleet.open ? end(0) : INT32_MAX),
      degree_(std::min({kNeighbors, customers_ - 1, INT32_MAX / customers_})),
      is_directed_(fleet.geometry.is_directed()),
      stops_(number_nodes(fleet, deadline)),
      nodes_(fleet.geometry.size),
      own_(Stops::select(without_groups(fleet.geometry), stops_)),
      distance_(own_.view()) {
    const Lists nearest =
        nearest_customers(fleet, std::span(stops_).first(customers_), degree_, deadline);
    neighbors_.reserve(nearest.items.size());
    for (int node = 0; node < customers_; ++node) {
        nodes_[stops_[node]] = node;
        for (const int other : nearest[node])
            neighbors_.push_back(
                {other, is_directed_ ? own_.view().nearness(node, other) : distance(node, other)});
        // Stops at one address are no measure of the distances that matter.
        const auto apart = std::ranges::find_if(
            neighbors(node), [](const Neighbor& neighbor) { return neighbor.distance > 0; });
        const auto end = std::find_if(apart, neighbors(node).end(), [&](const Neighbor& neighbor) {
            return neighbor.distance >= fleet.geometry.matrix.missing;
        });
        if (apart != end) spacing_ += apart[apart + 1 == end ? 0 : 1].distance / customers_;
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
