// With time windows, the neighbours are those of the nearest stops that can be served just before
// or after.
//
// Source: Vidal, Crainic, Gendreau and Prins, "A hybrid genetic algorithm with adaptive diversity
// management for a large class of vehicle routing problems with time-windows".
#include "vrp/neighbors.hpp"

#include "base/parallel.hpp"
#include "geometry/neighbor_search.hpp"
#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

Geometry without_groups(Geometry geometry) {
    geometry.groups = nullptr;
    return geometry;
}

/// By position among the stops. Where they coincide, a list has two of its own site and then one of
/// each site nearby, so that no site fills it.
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

/// The time of the leg, and what the two windows add to it at least by waiting or by lateness.
double remoteness(const routing::Network& network, int from, int to) {
    const routing::Amount travel = network.ruler.leg(network.sites[from], network.sites[to]).time;
    const routing::Amount offset = network.services[from] + travel;
    const routing::Window first = network.windows[from];
    const routing::Window second = network.windows[to];
    const auto beyond = [](routing::Amount time) {
        return static_cast<double>(std::max<routing::Amount>(time, 0));
    };
    return beyond(travel) +
           tuning::kWaitingWeight * beyond(second.earliest - offset - first.latest) +
           beyond(first.earliest + offset - second.latest);
}

}  // namespace

std::vector<int> find_neighbors(const NetworkTables& network, const Deadline& deadline) {
    const FleetProblem& fleet = network.fleet();
    const routing::Network& view = network.view();
    const int degree = view.degree;
    const int candidates =
        view.windows.empty()
            ? degree
            : std::min(network.customers() - 1,
                       std::max(degree, tuning::kTimedCandidates.over(network.customers())));
    const Lists nearest = nearest_customers(fleet, fleet.customers, candidates, deadline);
    std::vector<int> neighbors(static_cast<std::size_t>(network.nodes()) * degree);
    parallel_blocks(nearest.count(), 256, [&](int begin, int end) {
        std::vector<std::pair<double, int>> others;
        for (int i = begin; i < end; ++i) {
            for (int node = fleet.customers[i]; node != routing::kNoNode;
                 node = network.alternative(node)) {
                others.clear();
                for (const int index : nearest[i]) {
                    for (int other = fleet.customers[index]; other != routing::kNoNode;
                         other = network.alternative(other))
                        others.emplace_back(view.windows.empty()
                                                ? 0
                                                : std::min(remoteness(view, node, other),
                                                           remoteness(view, other, node)),
                                            other);
                }
                if (!view.windows.empty())
                    std::ranges::stable_sort(others, {}, &std::pair<double, int>::first);
                for (int rank = 0; rank < degree; ++rank)
                    neighbors[static_cast<std::size_t>(node) * degree + rank] = others[rank].second;
            }
        }
    });
    return neighbors;
}

double find_spacing(const NetworkTables& network) {
    const Geometry& geometry = network.fleet().geometry;
    const routing::Network& view = network.view();
    double sum = 0;
    for (const City stop : network.fleet().customers) {
        double second = 0;
        // Stops at one address are no measure of the distances that matter.
        for (int rank = 0, found = 0; rank < view.degree && found < 2; ++rank) {
            const double way = geometry.nearness(
                stop, network.stop_of(view.neighbors[std::int64_t{stop} * view.degree + rank]));
            if (way >= geometry.matrix.missing) break;
            second = way;
            found += way > 0 ? 1 : 0;
        }
        sum += second / network.customers();
    }
    return network.units().length.of(sum);
}

}  // namespace gputsp::detail
