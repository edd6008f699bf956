// Several salesmen. The papers' method gives each a cluster and solves it. The default makes first
// routes of its own instead, and either way the stops then move between the routes.
#include "vrp/solve_fleet.hpp"

#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "check/check.hpp"
#include "methods/cluster/methods.hpp"
#include "methods/solve/solvers.hpp"
#include "model/depots.hpp"
#include "vrp/first_routes.hpp"
#include "vrp/improve.hpp"
#include "vrp/no_solution.hpp"
#include "vrp/partitions.hpp"
#include "vrp/search.hpp"
#include "vrp/territories.hpp"

namespace gputsp::detail {
namespace {

bool has_as_needed(const Fleet& fleet) {
    return std::ranges::count(fleet.depots, kAsNeeded, &Depot::salesmen) > 0;
}

bool names_a_stage(const Options& options) {
    return options.clustering.method != ClusterMethod::automatic ||
           options.solver != Solver::automatic;
}

/// Whether the options ask for the papers' two stages.
bool wants_territories(const Fleet& fleet, const Options& options) {
    return names_a_stage(options) || (!options.refine && !has_as_needed(fleet) && !is_rich(fleet));
}

/// The stops with the added depots. Those at centers stand at the mean until there are clusters.
Stops add_depots(const ProblemData& problem) {
    Stops stops = with_depots(problem.geometry(), added_depots_of(problem));
    if (problem.shape.open) stops.add_free_end(vehicle_types(problem)[0].start);
    return stops;
}

/// The depots whose places do not depend on the clusters.
std::vector<City> placed_depots(const Fleet& given, std::span<const VehicleType> types) {
    std::vector<City> placed;
    for (const Depot& depot : given.depots) {
        if (depot.site != DepotSite::centers) placed.push_back(types.front().start);
        types = types.subspan(depot.site == DepotSite::centers ? depot.salesmen : 1);
    }
    return placed;
}

/// Also moves the depots at centers, among `stops`, to their places.
Routes solve_territories(const Job& job, const Fleet& given, const FleetProblem& fleet,
                         const Options& options, Stops& stops) {
    job.begin("cluster");
    const std::vector<City> placed = placed_depots(given, fleet.types);
    Territories territories = find_territories(job, fleet, placed, options.clustering);
    hand_out(job, fleet, placed, territories);
    Routes routes;
    for (const int type : fleet.salesman_types) {
        std::vector<City>& territory = territories[routes.size()];
        if (const City depot = fleet.types[type].start; std::ranges::count(placed, depot) == 0)
            stops.points[depot] = mean_point(fleet.geometry, territory);
        routes.push_back({type, std::move(territory)});
    }
    job.begin("solve");
    if (!job.deadline.has_passed())
        fleet.reorder(
            routes, [&](Lists& paths) { solve_parts(job, fleet.geometry, paths, true, options); });
    return routes;
}

/// The customers in the input's order, from the depot on.
Route in_own_order(const FleetProblem& fleet) {
    Route route{fleet.salesman_types[0], fleet.customers};
    std::ranges::rotate(route.stops,
                        std::ranges::upper_bound(route.stops, fleet.types[route.type].start));
    return route;
}

/// Given routes, with their vehicles and without their depots.
Routes taken_over(const ProblemData& problem, const FleetProblem& fleet,
                  const std::vector<std::vector<int>>& given) {
    std::vector<int> vehicles(given.size());
    std::ranges::transform(check_trips(problem, given), vehicles.begin(), &Trip::vehicle);
    Routes routes;
    for (const int type : types_of(fleet.types, vehicles)) {
        const std::vector<int>& stops = given[routes.size()];
        routes.push_back(
            {type, {stops.begin() + 1, stops.end() - (fleet.types[type].lists_finish ? 1 : 0)}});
    }
    return routes;
}

Solution to_solution(const FleetProblem& fleet, Routes routes) {
    std::ranges::stable_sort(routes, {}, &Route::type);
    Solution solution;
    std::vector<int> used(fleet.types.size());
    for (auto& [index, stops] : routes) {
        const VehicleType& type = fleet.types[index];
        stops.insert(stops.begin(), type.start);
        if (type.lists_finish) stops.push_back(type.finish);
        solution.routes.push_back(std::move(stops));
        solution.route_vehicles.push_back(type.vehicle(used[index]++));
    }
    return solution;
}

}  // namespace

void check_fleet_options(const ProblemData& problem, const Options& options) {
    if (options.compute_lower_bound)
        throw InvalidInput(
            "a lower bound is computed for a single route with no depot; a start does the same "
            "job");
    if (options.merge != Merge::automatic || options.merge_order)
        throw InvalidInput("each salesman keeps a route of his own, so there is nothing to merge");
    if (options.candidates == Candidates::alpha)
        throw InvalidInput("alpha candidates are computed for a single route only");
    if (has_as_needed(problem.fleet) && (names_a_stage(options) || is_given(options.clustering)))
        throw InvalidInput(
            "a named clustering or solver gives each salesman a cluster, so it needs their number");
    if (is_rich(problem.fleet) && (names_a_stage(options) || is_given(options.clustering)))
        throw InvalidInput(
            "a named clustering or solver takes only one kind of demand, service times and limits");
    const int salesmen = FleetProblem(problem, problem.geometry()).salesmen();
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
    const Fleet& given = problem.fleet;
    Stops stops = add_depots(problem);
    FleetProblem fleet(problem, stops.view());
    fleet.sites = job.sites_of(fleet.geometry);
    const auto solution_of = [&](Routes routes) {
        Solution solution = to_solution(fleet, std::move(routes));
        solution.added_depots.assign(stops.points.begin() + problem.size(),
                                     stops.points.end() - (problem.shape.open ? 1 : 0));
        return solution;
    };
    if (job.wants_routes())
        fleet.offer = [&](const auto& make) {
            job.monitor->offer([&] { return solution_of(make()); });
        };

    std::vector<Routes> starts;
    const bool by_territories = wants_territories(given, options) || has_centers(given);
    if (by_territories) starts.push_back(solve_territories(job, given, fleet, options, stops));
    if (!options.initial_routes.empty())
        starts.push_back(taken_over(problem, fleet, options.initial_routes));
    if (fleet.salesmen() == 1 && options.refine && !fleet.is_rich)
        starts.push_back({in_own_order(fleet)});
    if (starts.empty() && !options.refine) starts = first_routes(job, fleet, Effort::fast);

    // Territories heed no limit.
    const bool from_scratch = !by_territories || fleet.has_limits;
    Routes routes = options.refine ? search_routes(job, fleet, std::move(starts), from_scratch,
                                                   goal_of(options))
                                   : best_start(job, fleet, starts);
    const Search search = !options.refine                                   ? Search::none
                          : !has_centers(given) && is_always_optimal(fleet) ? Search::exhaustive
                                                                            : Search::heuristic;
    require_solution(problem, fleet, routes, search);
    return solution_of(std::move(routes));
}

}  // namespace gputsp::detail
