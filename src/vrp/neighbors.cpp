#include "vrp/neighbors.hpp"

#include "base/parallel.hpp"
#include "geometry/neighbor_search.hpp"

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

}  // namespace

std::vector<City> find_neighbors(const FleetProblem& fleet, int degree, const Deadline& deadline) {
    const Lists nearest = nearest_customers(fleet, fleet.customers, degree, deadline);
    std::vector<City> neighbors(static_cast<std::size_t>(fleet.geometry.size) * degree);
    parallel_for(nearest.count(), [&](int i) {
        std::ranges::transform(nearest[i],
                               neighbors.begin() + std::ptrdiff_t{fleet.customers[i]} * degree,
                               [&](int other) { return fleet.customers[other]; });
    });
    return neighbors;
}

double find_spacing(const FleetProblem& fleet, std::span<const City> neighbors, int degree) {
    double sum = 0;
    for (const City stop : fleet.customers) {
        double second = 0;
        // Stops at one address are no measure of the distances that matter.
        for (int rank = 0, found = 0; rank < degree && found < 2; ++rank) {
            const double way = fleet.geometry.nearness(
                stop, neighbors[static_cast<std::size_t>(stop) * degree + rank]);
            if (way >= fleet.geometry.matrix.missing) break;
            second = way;
            found += way > 0 ? 1 : 0;
        }
        sum += second;
    }
    return sum / static_cast<double>(fleet.customers.size());
}

}  // namespace gputsp::detail
