// Cluster first, route second: one cluster for each salesman, with the fewest changes that the
// fleet asks for.
//
// Invariant: there are as many territories as salesmen, each within the fleet's counts of stops.
// Source: Agárdi and Kovács, "Clustering-based optimisation of multiple traveling salesman
// problem", and Hamdan, Bashir and Cheaitou, "A novel clustering method for breaking down the
// symmetric multiple traveling salesman problem".
#include "vrp/territories.hpp"

#include <set>

#include "geometry/centroid_set.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/cluster/transport.hpp"

namespace gputsp::detail {
namespace {

/// Some methods choose their own number of clusters, or leave one empty. The closest clusters are
/// then merged, or the largest halved, until the deadline.
void force_count(const Job& job, const FleetProblem& fleet, const Places& places,
                 Territories& clusters) {
    std::erase(clusters, std::vector<City>());
    if (std::ssize(clusters) > fleet.salesmen()) {
        std::vector<Vector3> means;
        std::vector<double> sizes;
        for (const std::vector<City>& cluster : clusters) {
            means.push_back(places.mean(cluster));
            sizes.push_back(static_cast<double>(cluster.size()));
        }
        for (CentroidSet centroids(means, sizes, job.deadline);
             centroids.count() > fleet.salesmen() && !job.deadline.has_passed();) {
            const auto [kept, gone] = centroids.closest_pair();
            centroids.merge(kept, gone);
            std::ranges::copy(std::exchange(clusters[gone], {}),
                              std::back_inserter(clusters[kept]));
        }
        std::erase(clusters, std::vector<City>());
    }
    while (std::ssize(clusters) < fleet.salesmen() && !job.deadline.has_passed()) {
        std::vector<City>& largest =
            *std::ranges::max_element(clusters, {}, &std::vector<City>::size);
        const Stops own = Stops::select(fleet.geometry, largest);
        const std::vector<int> sides =
            find_clusters(job, own.view(), job.sites_of(own.view()), {}, 2).labels;
        Territories halves(2);
        for (std::size_t i = 0; i < sides.size(); ++i) halves[sides[i]].push_back(largest[i]);
        largest = std::move(halves[0]);
        clusters.push_back(std::move(halves[1]));
    }
}

/// Moves as few stops as it must, and those that lie best for it.
void keep_counts(const Job& job, const FleetProblem& fleet, const Places& places,
                 Territories& clusters) {
    if (std::ranges::all_of(clusters, [&](const auto& cluster) {
            return std::ssize(cluster) >= fleet.least && std::ssize(cluster) <= fleet.most;
        }))
        return;
    std::vector<Vector3> means;
    std::vector<std::pair<City, int>> members;
    for (std::vector<City>& cluster : clusters) {
        for (const City stop : cluster) members.emplace_back(stop, static_cast<int>(means.size()));
        means.push_back(places.mean(std::exchange(cluster, {})));
    }
    const auto cost = [&](int member, int cluster) {
        const auto [stop, own] = members[member];
        return cluster == own ? 0 : 1e-9 + (places.at[stop] - means[cluster]).squared_norm();
    };
    std::vector<int> labels(members.size());
    std::ranges::transform(members, labels.begin(), &std::pair<City, int>::second);
    move_within_limits(labels, {fleet.salesmen(), fleet.least, fleet.most}, cost, job.deadline);
    for (std::size_t member = 0; member < members.size(); ++member)
        clusters[labels[member]].push_back(members[member].first);
}

Territories to_territories(const Lists& parts, std::span<const City> stops) {
    Territories clusters(parts.count());
    for (int part = 0; part < parts.count(); ++part) {
        for (const int member : parts[part]) clusters[part].push_back(stops[member]);
    }
    return clusters;
}

/// Equal territories are within any counts that can be met.
Territories in_a_hurry(const Job& job, const FleetProblem& fleet) {
    Stops customers = Stops::select(fleet.geometry, fleet.customers);
    customers.groups.clear();
    return to_territories(cut_along_curve(job, customers.view(), fleet.salesmen()),
                          fleet.customers);
}

}  // namespace

Territories find_territories(const Job& job, const FleetProblem& fleet, std::vector<City> placed,
                             ClusterOptions options) {
    if (job.deadline.has_passed()) return in_a_hurry(job, fleet);
    const std::set<City> depots(placed.begin(), placed.end());
    std::vector<City> stops = fleet.customers;
    stops.insert(stops.end(), depots.begin(), depots.end());
    std::ranges::inplace_merge(stops, stops.end() - std::ssize(depots));
    Stops all = Stops::select(fleet.geometry, stops);
    all.groups.clear();
    if (options.method == ClusterMethod::automatic && fleet.geometry.metric != Metric::matrix)
        options.method = ClusterMethod::kmeans;
    if (options.method == ClusterMethod::factor && fleet.most < std::ssize(fleet.customers)) {
        const int size_limit = std::min(fleet.most, options.max_size.value_or(fleet.most));
        options.max_size =
            std::max(size_limit, ceil_div(static_cast<int>(stops.size()), fleet.salesmen()));
    }
    const std::optional<Lists> parts =
        find_parts(job, all.view(), job.sites_of(all.view()), options, fleet.salesmen());
    if (!parts) return in_a_hurry(job, fleet);
    Territories clusters = to_territories(*parts, stops);
    for (std::vector<City>& cluster : clusters)
        std::erase_if(cluster, [&](City stop) { return depots.contains(stop); });
    const Places places(fleet.geometry);
    force_count(job, fleet, places, clusters);
    if (std::ssize(clusters) != fleet.salesmen()) return in_a_hurry(job, fleet);
    keep_counts(job, fleet, places, clusters);
    return clusters;
}

void hand_out(const Job& job, const FleetProblem& fleet, std::span<const City> placed,
              Territories& territories) {
    // The labels are the placed depots, and a last one for all the others.
    const std::set<City> distinct(placed.begin(), placed.end());
    const std::vector<City> depots(distinct.begin(), distinct.end());
    std::vector<int> label_of;
    label_of.reserve(fleet.salesman_types.size());
    for (const int type : fleet.salesman_types)
        label_of.push_back(
            static_cast<int>(std::ranges::find(depots, fleet.types[type].start) - depots.begin()));
    const Lists salesmen = Lists::by_label(label_of, std::ranges::max(label_of) + 1);
    if (salesmen.count() == 1) return;
    Limits limits(salesmen.count(), 0, 0);
    for (int label = 0; label < salesmen.count(); ++label)
        limits.most[label] = salesmen.size_of(label);
    const Places places(fleet.geometry);
    std::vector<Vector3> means;
    for (const std::vector<City>& territory : territories) means.push_back(places.mean(territory));
    const auto cost = [&](int territory, int label) {
        return label == std::ssize(depots)
                   ? 0
                   : std::sqrt((means[territory] - places.at[depots[label]]).squared_norm());
    };
    const Lists takers = Lists::by_label(
        assign_within_limits(fleet.salesmen(), limits, cost, job.deadline), salesmen.count());
    Territories clusters(fleet.salesmen());
    for (int i = 0; i < fleet.salesmen(); ++i)
        clusters[salesmen.items[i]] = std::move(territories[takers.items[i]]);
    territories = std::move(clusters);
}

}  // namespace gputsp::detail
