#include "vrp/network.hpp"

#include "geometry/kd_tree.hpp"
#include "geometry/neighbor_search.hpp"

namespace gputsp::detail {
namespace {

constexpr int kNeighbors = 20;

/// The type of each vehicle that the search may use: enough for any of the starts, and a few to
/// spare. Those that end anywhere come last.
std::vector<int> choose_vehicles(const FleetProblem& fleet, std::span<const Routes> starts) {
    std::vector<int> counts(fleet.types.size());
    for (const Routes& routes : starts) {
        std::vector<int> used(counts.size());
        for (const Route& route : routes)
            counts[route.type] = std::max(counts[route.type], ++used[route.type]);
    }
    const int most = fleet.most_routes();
    std::vector<int> types;
    for (int type = 0; type < std::ssize(counts); ++type) {
        const int wanted = fleet.balances() ? most : counts[type] + counts[type] / 8 + 3;
        types.insert(types.end(), std::min({wanted, most, fleet.types[type].count}), type);
    }
    std::ranges::stable_partition(
        types, [&](int type) { return !fleet.is_free_end(fleet.types[type].finish); });
    return types;
}

std::vector<City> number_nodes(const FleetProblem& fleet, std::span<const int> types,
                               const Deadline& deadline) {
    std::vector<City> stops = spatial_order(Places(fleet.geometry).at, fleet.customers, deadline);
    for (const int type : types) stops.push_back(fleet.types[type].start);
    for (const int type : types) stops.push_back(fleet.types[type].finish);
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

Network::Network(const FleetProblem& fleet, std::span<const Routes> starts,
                 const Deadline& deadline)
    : fleet_(fleet),
      customers_(static_cast<int>(fleet.customers.size())),
      degree_(std::min({kNeighbors, customers_ - 1, INT32_MAX / customers_})),
      is_directed_(fleet.geometry.is_directed() || fleet.work.has_own_times()),
      is_packed_(std::ranges::any_of(
          starts, [&](const Routes& routes) { return fleet.is_packed(routes); })),
      types_(choose_vehicles(fleet, starts)),
      stops_(number_nodes(fleet, types_, deadline)),
      first_free_end_(nodes() - static_cast<int>(std::ranges::count_if(
                                    stops_, [&](City stop) { return fleet.is_free_end(stop); }))),
      nodes_(fleet.geometry.size),
      visits_(nodes()),
      own_(Stops::select(without_groups(fleet.geometry), stops_)),
      places_(own_.view()),
      distance_(own_.view()),
      neighbors_(
          nearest_customers(fleet, std::span(stops_).first(customers_), degree_, deadline).items) {
    distances_.reserve(neighbors_.size());
    for (int node = 0; node < customers_; ++node) {
        nodes_[stops_[node]] = node;
        const Segment visit = fleet.work.visit(stops_[node]);
        visits_[node] = {visit.load, visit.duration};
        for (int rank = 0; rank < degree_; ++rank) {
            const int other = neighbors_[distances_.size()];
            distances_.push_back(is_directed_ ? own_.view().nearness(node, other)
                                              : distance(node, other));
        }
        // Stops at one address are no measure of the distances that matter.
        const std::span<const double> own = neighbors(node).distances;
        const auto apart = std::ranges::find_if(own, [](double way) { return way > 0; });
        const auto end = std::find_if(
            apart, own.end(), [&](double way) { return way >= fleet.geometry.matrix.missing; });
        if (apart != end) spacing_ += apart[apart + 1 == end ? 0 : 1] / customers_;
    }
}

}  // namespace gputsp::detail
