// From first routes to the best. Where no constraint counts or weighs the stops, the search sees
// one stop of each site, and a few more near the depots: every salesman needs a stop, and a copy
// may be the cheapest.
//
// Invariant: the search has at least as many customers as salesmen who must set out.
// Source: this library's own.
#include "vrp/search.hpp"

#include <cassert>
#include <map>
#include <numbers>

#include "exact/subsets.hpp"
#include "vrp/enumeration.hpp"
#include "vrp/first_routes.hpp"
#include "vrp/improve.hpp"
#include "vrp/partitions.hpp"
#include "vrp/phases.hpp"

namespace gputsp::detail {
namespace {

/// Makes the copies nearest to each depot sites of their own, one for each of its salesmen.
Sites sites_to_search(const Job& job, const FleetProblem& fleet) {
    if (fleet.tells_copies_apart() || !fleet.sites.has_copies()) return {};
    std::vector<City> sites = indices(fleet.geometry.size);
    std::vector<std::pair<double, City>> copies;
    const std::vector<int> numbers = fleet.sites.number(fleet.customers);
    std::vector<City> firsts;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const City stop = fleet.customers[i];
        if (numbers[i] == std::ssize(firsts)) firsts.push_back(stop);
        sites[stop] = firsts[numbers[i]];
        if (sites[stop] != stop) copies.emplace_back(0, stop);
    }
    std::map<City, int> salesmen;
    for (const VehicleType& type : fleet.types) salesmen[type.start] += type.required();
    for (const auto& [depot, count] : salesmen) {
        const auto nearest = copies.end() - std::min<std::ptrdiff_t>(count, std::ssize(copies));
        if (!job.deadline.has_passed()) {
            for (auto& [distance, stop] : copies) distance = fleet.geometry.distance(depot, stop);
            std::ranges::nth_element(copies, nearest, std::greater{});
        }
        for (const auto& [distance, stop] : std::span(nearest, copies.end())) sites[stop] = stop;
        copies.erase(nearest, copies.end());
    }
    return Sites(std::move(sites));
}

Routes search_all(const Job& job, const FleetProblem& fleet, std::vector<Routes> starts,
                  bool from_scratch, const Goal& goal) {
    if (fleet.is_rich && is_always_optimal(fleet)) return solve_by_enumeration(fleet);
    // One more customer triples the optimum's time, so the two change places midway. There are no
    // routes yet to tell whether they are packed, so any limit counts as that.
    const double search_seconds =
        planned_iterations(goal.effort, fleet, fleet.has_limits) / kIterationsPerSecond;
    if (Routes best =
            solve_by_partitions(fleet, std::numbers::sqrt3 * search_seconds, job.deadline);
        !best.empty())
        return best;
    if (from_scratch || starts.empty()) {
        job.begin("solve");
        // Under min-sum one route is nearly the whole tour, so the tour is worth the full effort.
        const bool is_worth_it = fleet.objective == Objective::min_sum && !job.deadline.has_limit();
        const std::vector<Routes> own =
            first_routes(job, fleet, is_worth_it ? goal.effort : Effort::fast);
        starts.insert(starts.begin(), own.begin(), own.end());
    }
    job.begin("refine");
    return improve_routes(job, fleet, starts, goal);
}

}  // namespace

Routes search_routes(const Job& job, const FleetProblem& fleet, std::vector<Routes> given,
                     bool from_scratch, const Goal& goal) {
    Sites sites = sites_to_search(job, fleet);
    if (!sites.has_copies() || std::ssize(fleet.customers) <= kLargestTiny)
        return search_all(job, fleet, std::move(given), from_scratch, goal);
    FleetProblem collapsed = fleet;
    sites.collapse(collapsed.customers);
    collapsed.count_salesmen();
    assert(collapsed.salesmen() <= std::ssize(collapsed.customers));
    const auto expanded = [&](Routes routes) {
        for (Route& route : routes) sites.expand(route.stops);
        return routes;
    };
    if (fleet.offer)
        collapsed.offer = [&](const auto& make) { fleet.offer([&] { return expanded(make()); }); };
    std::vector<Routes> starts = given;
    for (Routes& routes : starts) {
        for (Route& route : routes)
            std::erase_if(route.stops, [&](City stop) { return sites.site_of(stop) != stop; });
    }
    std::erase_if(starts, [](const Routes& routes) {
        return std::ranges::any_of(routes, [](const Route& route) { return route.stops.empty(); });
    });
    given.insert(given.begin(),
                 expanded(search_all(job, collapsed, std::move(starts), from_scratch, goal)));
    return fleet.best_of(given);
}

}  // namespace gputsp::detail
