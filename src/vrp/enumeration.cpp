// Every route of each vehicle type is tried, stop by stop, with the search's segments and with the
// break on each leg. A dynamic program then deals the sets of customers to the vehicles. Under
// min-max a first pass finds the lowest peak, and a second the least cost below it.
//
// Source: Balinski and Quandt, "On an integer program for a delivery problem".
#include "vrp/enumeration.hpp"

#include <bit>

#include "routing/models.hpp"
#include "vrp/plan.hpp"

namespace gputsp::detail {
namespace {

using routing::Amount;
using routing::TimeWindows;
using Set = unsigned;
using Loads = routing::Cargo<routing::kMostLoads>;

struct BestRoute {
    double measure = HUGE_VAL;
    routing::RouteSummary summary{};
    std::vector<int> nodes{};
};

/// The best route of one type through each set of customers.
class RouteLister {
public:
    /// It seeks the lowest peak, or with a `highest` the least cost that is within that.
    RouteLister(const NetworkTables& network, int type, std::optional<Amount> highest)
        : network_(network),
          view_(network.view()),
          vehicle_(view_.vehicles[type]),
          type_(type),
          highest_(highest),
          best_(std::size_t{1} << customers_.size()) {
        extend({vehicle_.start, TimeWindows::at_start(vehicle_), {}, 0, 0, !vehicle_.has_break});
    }

    [[nodiscard]] const BestRoute& operator[](Set set) const { return best_[set]; }

private:
    struct Head {
        routing::Site at;
        TimeWindows times;
        Loads loads;
        Amount length;
        Set served;
        bool is_rested;
    };

    /// Calls `then` for each way to go on to the site that breaks no limit yet.
    template <class Then>
    void go(const Head& head, const routing::Site& to, const TimeWindows& times, const Loads& loads,
            Set served, const Then& then) const {
        const routing::Leg leg = view_.ruler.leg(head.at, to);
        Head next{to,
                  TimeWindows::join(head.times, leg, times, vehicle_),
                  Loads::join(head.loads, leg, loads, vehicle_),
                  head.length + leg.length,
                  served,
                  head.is_rested};
        if (next.length > vehicle_.length.most || leg.length >= vehicle_.missing_link ||
            next.loads.is_lost(vehicle_) || next.times.is_lost(vehicle_))
            return;
        then(next);
        if (head.is_rested) return;
        next.times = routing::Breaks::join_with_break(head.times, leg, times, vehicle_);
        next.is_rested = true;
        if (!next.times.is_lost(vehicle_)) then(next);
    }

    [[nodiscard]] bool has(Set set, City stop) const {
        return (set >> (std::ranges::find(customers_, stop) - customers_.begin()) & 1) != 0;
    }

    void extend(const Head& head) {
        const Requests& requests = *network_.fleet().requests;
        const auto is_complete = [&](int node) {
            const City mate = requests.mate(network_.stop_of(node));
            return mate == kNoCity || has(head.served, mate);
        };
        if (std::ssize(nodes_) >= vehicle_.least_stops && std::ranges::all_of(nodes_, is_complete))
            go(head, vehicle_.finish, TimeWindows::at_finish(vehicle_), {}, head.served,
               [&](const Head& route) { offer(route); });
        for (std::size_t i = 0; i < customers_.size() && std::ssize(nodes_) < vehicle_.most_stops;
             ++i) {
            const City stop = customers_[i];
            if (has(head.served, stop) ||
                !requests.has_skills(network_.fleet().types[type_], stop) ||
                (requests.is_delivery(stop) && !has(head.served, requests.mate(stop))))
                continue;
            for (int node = stop; node != routing::kNoNode; node = network_.alternative(node)) {
                nodes_.push_back(node);
                go(head, view_.sites[node], TimeWindows::at_stop(view_, node),
                   Loads::at_stop(view_, node), head.served | 1U << i,
                   [&](const Head& next) { extend(next); });
                nodes_.pop_back();
            }
        }
    }

    void offer(const Head& route) {
        const routing::Assessment assessment{0, route.length, route.times.duration};
        const Amount peak =
            network_.fleet().objective == Objective::min_max ? route.length : route.times.duration;
        const double cost = assessment.cost(vehicle_);
        const double measure = highest_ ? cost : static_cast<double>(peak);
        if (route.is_rested && peak <= highest_.value_or(peak) &&
            measure < best_[route.served].measure)
            best_[route.served] = {
                measure, {type_, static_cast<int>(nodes_.size()), assessment, cost}, nodes_};
    }

    const NetworkTables& network_;
    const routing::Network& view_;
    const routing::Vehicle& vehicle_;
    const std::vector<City>& customers_ = network_.fleet().customers;
    int type_;
    std::optional<Amount> highest_;
    std::vector<BestRoute> best_;
    std::vector<int> nodes_;
};

/// The routes so far that serve a set.
struct Deal {
    int idle = INT32_MAX;  ///< The vehicles that must set out, and do not.
    int vehicles = 0;      ///< Only where they are to be few.
    double measure = 0;
    std::vector<const BestRoute*> routes{};

    [[nodiscard]] bool beats(const Deal& other) const {
        return std::tie(idle, vehicles, measure) <
               std::tie(other.idle, other.vehicles, other.measure);
    }
};

/// By the set that is served. `join(so_far, own)` is the measure with one more route.
template <class Join>
std::vector<Deal> deal(const FleetProblem& fleet, std::span<const RouteLister> listers,
                       const Join& join) {
    const Set all = (1U << fleet.customers.size()) - 1;
    std::vector<Deal> deals(all + 1);
    deals[0].idle = 0;
    for (std::size_t type = 0; type < listers.size(); ++type) {
        for (int vehicle = 0; vehicle < std::min(fleet.types[type].count, fleet.most_routes());
             ++vehicle) {
            const std::vector<Deal> before = deals;
            for (Deal& own : deals)
                own.idle += own.idle < INT32_MAX && !fleet.types[type].may_stay_home ? 1 : 0;
            for (Set served = 0; served <= all; ++served) {
                for (Set own = all ^ served; own != 0 && before[served].idle < INT32_MAX;
                     own = (own - 1) & ~served) {
                    const BestRoute& route = listers[type][own];
                    Deal next{before[served].idle,
                              before[served].vehicles +
                                  (fleet.objective == Objective::min_vehicles ? 1 : 0),
                              join(before[served].measure, route.measure)};
                    if (route.measure == HUGE_VAL || !next.beats(deals[served | own])) continue;
                    next.routes = before[served].routes;
                    next.routes.push_back(&route);
                    deals[served | own] = std::move(next);
                }
            }
        }
    }
    return deals;
}

/// The best that has no route beyond `highest`; with none, the one of the lowest peak.
Plan best_plan(const NetworkTables& network, std::optional<Amount> highest) {
    const FleetProblem& fleet = network.fleet();
    std::vector<RouteLister> listers;
    listers.reserve(fleet.types.size());
    for (int type = 0; type < std::ssize(fleet.types); ++type)
        listers.emplace_back(network, type, highest);
    const std::vector<Deal> deals =
        deal(fleet, listers, [&](double a, double b) { return highest ? a + b : std::max(a, b); });
    Plan best;
    Score record{.violation = HUGE_VAL};
    for (Set served = 0; served < deals.size(); ++served) {
        if (deals[served].idle == INT32_MAX) continue;
        Plan plan;
        for (const BestRoute* route : deals[served].routes) plan.add(route->summary, route->nodes);
        for (std::size_t i = 0; i < fleet.customers.size(); ++i) {
            if ((served >> i & 1) == 0 && !fleet.requests->is_delivery(fleet.customers[i]))
                plan.unserved.push_back(fleet.customers[i]);
        }
        Score score = score_of(network, plan);
        score.violation += deals[served].idle;
        if (score < record) std::tie(record, best) = std::tie(score, plan);
    }
    return best;
}

}  // namespace

bool can_enumerate(const FleetProblem& fleet) {
    constexpr std::size_t kMostCustomers = 8;
    constexpr std::size_t kMostTypes = 8;
    if (fleet.customers.size() > kMostCustomers || fleet.types.size() > kMostTypes) return false;
    std::size_t windows = 0;
    for (const City stop : fleet.customers) windows += fleet.requests->windows(stop).size();
    return windows <= 2 * kMostCustomers;
}

Routes solve_by_enumeration(const FleetProblem& fleet) {
    const NetworkTables network(fleet, true, Deadline());
    Amount highest = routing::kNoLimit;
    if (fleet.balances()) {
        highest = 0;
        for (const routing::RouteSummary& route : best_plan(network, std::nullopt).routes)
            highest = std::max(highest, fleet.objective == Objective::min_max
                                            ? route.assessment.length
                                            : route.assessment.duration);
    }
    return routes_of(network, best_plan(network, highest));
}

}  // namespace gputsp::detail
