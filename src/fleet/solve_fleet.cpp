// Several salesmen. The papers' method gives each a cluster and solves it. The default starts from
// one tour of all stops instead, and either way the stops then move between the routes.
#include "fleet/solve_fleet.hpp"

#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "fleet/search.hpp"
#include "fleet/territories.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/solve/solvers.hpp"
#include "problem/depots.hpp"

namespace gputsp::detail {
namespace {

bool has_centers(const Fleet& fleet) {
    return std::ranges::count(fleet.depots, DepotSite::centers, &Depot::site) > 0;
}

/// Whether the options ask for the papers' two stages.
bool wants_territories(const Options& options) {
    return options.clustering.method != ClusterMethod::automatic ||
           options.solver != Solver::automatic || !options.refine;
}

/// The stops with the added depots. Those at centers stand at the mean until there are clusters.
Stops add_depots(const ProblemData& problem, std::span<const City> depots) {
    const int added = std::max(0, std::ranges::max(depots) + 1 - problem.size());
    Stops stops = with_depots(problem.geometry(),
                              std::vector<Point>(added, added > 0 ? mean_depot(problem) : Point{}));
    if (problem.shape.open) stops.add_free_end(depots[0]);
    return stops;
}

/// The depots whose places do not depend on the clusters.
std::vector<City> placed_depots(const Fleet& fleet, std::span<const City> depots) {
    std::vector<City> placed;
    for (const Depot& depot : fleet.depots) {
        if (depot.site != DepotSite::centers) placed.push_back(depots.front());
        depots = depots.subspan(depot.salesmen);
    }
    return placed;
}

/// The customers in the input's order, from the depot on.
std::vector<City> in_own_order(const FleetProblem& fleet) {
    std::vector<City> route = fleet.customers;
    std::ranges::rotate(route, std::ranges::upper_bound(route, fleet.depots[0]));
    return route;
}

/// Given routes in the order of the salesmen, without their depots.
Routes by_salesman(const FleetProblem& fleet, std::vector<std::vector<int>> given) {
    std::vector<int> salesmen = indices(fleet.salesmen());
    std::ranges::stable_sort(salesmen, {}, [&](int salesman) { return fleet.depots[salesman]; });
    std::ranges::stable_sort(given, {}, [](const std::vector<int>& route) { return route[0]; });
    Routes routes(fleet.salesmen());
    for (int i = 0; i < fleet.salesmen(); ++i)
        routes[salesmen[i]].assign(given[i].begin() + 1, given[i].end());
    return routes;
}

}  // namespace

void check_fleet_options(const ProblemData& problem, const Options& options) {
    const auto salesmen = static_cast<int>(salesmen_depots(problem.fleet, problem.size()).size());
    if (options.compute_lower_bound)
        throw InvalidInput(
            "a lower bound is computed for a single route with no depot; a start does the same "
            "job");
    if (options.merge != Merge::automatic || options.merge_order)
        throw InvalidInput("each salesman keeps a route of his own, so there is nothing to merge");
    if (options.candidates == Candidates::alpha)
        throw InvalidInput("alpha candidates are computed for a single route only");
    if (options.clustering.count.value_or(salesmen) != salesmen ||
        (options.clustering.method == ClusterMethod::none && salesmen > 1)) {
        throw InvalidInput(text(salesmen, " salesmen take one cluster each, so there must be ",
                                salesmen, " clusters"));
    }
    if (has_centers(problem.fleet) && !options.initial_routes.empty()) {
        throw InvalidInput(
            "depots at cluster centers are placed anew by each solve, so it cannot take initial "
            "routes");
    }
    ClusterOptions clustering = options.clustering;
    if (clustering.method == ClusterMethod::factor) clustering.count = salesmen;
    check_clustering(clustering, problem.geometry());
    check_solver(options, problem.size() / salesmen);
}

Solution solve_fleet(const Job& job, const ProblemData& problem, const Options& options) {
    const Fleet& rules = problem.fleet;
    const std::vector<City> depots = salesmen_depots(rules, problem.size());
    Stops stops = add_depots(problem, depots);
    const FleetProblem fleet{stops.view(),
                             customers_of(rules, problem.size()),
                             depots,
                             problem.shape.open,
                             rules.objective,
                             rules.min_stops,
                             std::min(problem.size(), rules.max_stops.value_or(problem.size())),
                             job.sites_of(stops.view())};

    std::vector<Routes> starts;
    const bool by_territories = wants_territories(options) || has_centers(rules);
    if (by_territories) {
        job.begin("cluster");
        const std::vector<City> placed = placed_depots(rules, depots);
        Routes& routes =
            starts.emplace_back(find_territories(job, fleet, placed, options.clustering));
        hand_out(job, fleet, placed, routes);
        for (int salesman = 0; salesman < fleet.salesmen(); ++salesman) {
            if (std::ranges::count(placed, depots[salesman]) == 0)
                stops.points[depots[salesman]] = mean_point(fleet.geometry, routes[salesman]);
        }
        job.begin("solve");
        if (!job.deadline.has_passed())
            fleet.reorder(routes, [&](Lists& paths) {
                solve_parts(job, fleet.geometry, paths, true, options);
            });
    }
    if (!options.initial_routes.empty())
        starts.push_back(by_salesman(fleet, options.initial_routes));
    if (fleet.salesmen() == 1 && options.refine) starts.push_back({in_own_order(fleet)});

    Solution solution;
    solution.routes = options.refine ? search_routes(job, fleet, std::move(starts), !by_territories,
                                                     goal_of(options))
                                     : fleet.best_of(starts);
    for (int salesman = 0; salesman < fleet.salesmen(); ++salesman)
        solution.routes[salesman].insert(solution.routes[salesman].begin(), depots[salesman]);
    solution.added_depots.assign(stops.points.begin() + problem.size(),
                                 stops.points.end() - (fleet.open ? 1 : 0));
    return solution;
}

}  // namespace gputsp::detail
