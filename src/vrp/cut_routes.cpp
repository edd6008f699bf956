// The stops go to their nearest depot that has room, and each depot's share is cut into routes in
// two ways. Pieces of one tour are best for the total length. Sectors around the depot are better
// where the routes must be equal, since each then works its way out and back.
//
// Invariant: every route is within the fleet's counts of stops.
// Source: Beasley, "Route first - cluster second methods for vehicle routing", and Gillett and
// Miller, "A heuristic algorithm for the vehicle-dispatch problem".
#include "vrp/cut_routes.hpp"

#include <map>
#include <numbers>

#include "geometry/places.hpp"
#include "methods/cluster/transport.hpp"
#include "methods/solve/solvers.hpp"
#include "tsp/decompose.hpp"
#include "vrp/split.hpp"

namespace gputsp::detail {
namespace {

/// One depot's salesmen and customers.
struct Base {
    City depot;
    std::vector<int> types{};  ///< By salesman.
    std::vector<City> tour{};
};

/// Gives each base its own stops of the tour, its depot among them.
void share_out(const Job& job, const FleetProblem& fleet, std::span<const City> tour,
               const Limits& limits, std::vector<Base>& bases) {
    const auto customers = static_cast<int>(fleet.customers.size());
    std::vector<int> base_of(fleet.geometry.size, -1);
    const auto cost = [&](int customer, int base) {
        return fleet.geometry.nearness(fleet.customers[customer], bases[base].depot);
    };
    const std::vector<int> labels = assign_within_limits(customers, limits, cost, job.deadline);
    for (int customer = 0; customer < customers; ++customer)
        base_of[fleet.customers[customer]] = labels[customer];
    for (int base = 0; base < std::ssize(bases); ++base) base_of[bases[base].depot] = base;
    for (const City stop : tour) bases[base_of[stop]].tour.push_back(stop);
}

std::vector<Base> find_bases(const Job& job, const FleetProblem& fleet,
                             std::span<const City> tour) {
    std::map<City, std::vector<int>> by_depot;
    for (const int type : fleet.salesman_types) by_depot[fleet.types[type].start].push_back(type);
    const auto customers = static_cast<int>(fleet.customers.size());
    // Under min-max a depot's fair share is in proportion to its salesmen.
    const bool is_even = fleet.balances();
    const std::int64_t least = is_even ? customers / fleet.salesmen() : fleet.least;
    const std::int64_t most = is_even ? ceil_div(customers, fleet.salesmen()) : fleet.most;
    std::vector<Base> bases;
    Limits limits(0, 0, 0);
    for (const auto& [depot, salesmen] : by_depot) {
        bases.push_back({depot, salesmen});
        limits.least.push_back(static_cast<int>(least * std::ssize(salesmen)));
        limits.most.push_back(
            static_cast<int>(std::min<std::int64_t>(customers, most * std::ssize(salesmen))));
    }
    if (bases.size() == 1) {
        bases[0].tour.assign(tour.begin(), tour.end());
    } else {
        share_out(job, fleet, tour, limits, bases);
    }
    for (Base& base : bases) {
        std::ranges::rotate(base.tour, std::ranges::find(base.tour, base.depot));
        base.tour.erase(base.tour.begin());
    }
    return bases;
}

void add_pieces(const Base& base, std::span<const City> order, std::span<const int> cuts,
                Routes& routes) {
    for (std::size_t i = 0; i < base.types.size(); ++i)
        routes.push_back({base.types[i], {order.begin() + cuts[i], order.begin() + cuts[i + 1]}});
}

Routes cut_tours(const Job& job, const FleetProblem& fleet, const std::vector<Base>& bases) {
    Routes routes;
    for (const Base& base : bases) {
        const auto pieces = static_cast<int>(base.types.size());
        add_pieces(base, base.tour,
                   split_tour(fleet, base.types[0], base.tour, pieces, job.deadline), routes);
    }
    return routes;
}

/// The base's customers by their direction from the depot, beginning after the widest empty angle
/// or, if there is no wide one, anywhere.
std::vector<City> sweep(const Base& base, const std::vector<Vector3>& points, double chance) {
    std::vector<std::pair<double, City>> rays;
    rays.reserve(base.tour.size());
    for (const City stop : base.tour)
        rays.emplace_back(std::atan2(points[stop].y - points[base.depot].y,
                                     points[stop].x - points[base.depot].x),
                          stop);
    std::ranges::sort(rays);
    const auto size = static_cast<int>(rays.size());
    const auto gap_before = [&](int i) {
        return rays[i].first -
               (i == 0 ? rays.back().first - 2 * std::numbers::pi : rays[i - 1].first);
    };
    const int widest = std::ranges::max(indices(size), {}, gap_before);
    std::ranges::rotate(
        rays, rays.begin() + (gap_before(widest) > 1 ? widest : static_cast<int>(chance * size)));
    std::vector<City> stops(size);
    std::ranges::transform(rays, stops.begin(), &std::pair<double, City>::second);
    return stops;
}

/// Sectors of equal load, where a stop's load is its share of its route's peak in the last
/// attempt.
Routes cut_sectors(const Job& job, const FleetProblem& fleet, const std::vector<Base>& bases) {
    const std::vector<Vector3> points = flatten(fleet.geometry);
    Random random(job.seed);
    std::vector<std::vector<City>> sweeps;
    sweeps.reserve(bases.size());
    for (const Base& base : bases) sweeps.push_back(sweep(base, points, random.unit()));
    std::vector<double> loads(fleet.geometry.size, 1);
    Routes best;
    for (int attempt = 0; attempt < 5 && (best.empty() || !job.deadline.has_passed()); ++attempt) {
        Routes routes;
        for (std::size_t i = 0; i < bases.size(); ++i) {
            std::vector<double> sums{0};
            for (const City stop : sweeps[i]) sums.push_back(sums.back() + loads[stop]);
            const auto pieces = static_cast<int>(bases[i].types.size());
            add_pieces(bases[i], sweeps[i], split_evenly(fleet, sums, pieces), routes);
        }
        fleet.reorder(routes, [&](Lists& paths) {
            polish_parts(job, fleet.geometry, paths, true, {.construct = true, .depth = 6});
        });
        for (const Route& route : routes) {
            double load = 0;
            for (const City stop : route.stops) load += loads[stop];
            const double peak = fleet.peak(fleet.segment(route));
            for (const City stop : route.stops) loads[stop] *= peak > 0 ? peak / load : 1;
        }
        if (best.empty() || is_better(fleet.score(routes), fleet.score(best)))
            best = std::move(routes);
    }
    return best;
}

}  // namespace

std::vector<Routes> cut_routes(const Job& job, const FleetProblem& fleet, Effort effort) {
    std::vector<City> stops(fleet.salesman_types.size());
    std::ranges::transform(fleet.salesman_types, stops.begin(),
                           [&](int type) { return fleet.types[type].start; });
    std::ranges::sort(stops);
    stops.erase(std::ranges::unique(stops).begin(), stops.end());
    stops.insert(stops.end(), fleet.customers.begin(), fleet.customers.end());
    Stops all = Stops::select(fleet.geometry, stops);
    all.groups.clear();
    ProblemData one_route;
    one_route.stops = std::make_shared<const Stops>(std::move(all));
    const CycleProblem reduced(one_route);
    std::vector<City> tour = find_tour(job.part(0), reduced.cycle(), {effort});
    if (one_route.is_directed()) tour = reduced.to_route(std::move(tour));
    for (City& stop : tour) stop = stops[stop];

    const std::vector<Base> bases = find_bases(job, fleet, tour);
    std::vector<Routes> starts{cut_tours(job, fleet, bases)};
    if (job.deadline.has_passed()) return starts;
    fleet.reorder(starts[0],
                  [&](Lists& paths) { polish_parts(job, fleet.geometry, paths, true, {}); });
    const bool must_be_even = fleet.balances() || fleet.counts_stops();
    if (must_be_even && std::ssize(bases) < fleet.salesmen() && !job.deadline.has_passed())
        starts.push_back(cut_sectors(job, fleet, bases));
    return starts;
}

}  // namespace gputsp::detail
