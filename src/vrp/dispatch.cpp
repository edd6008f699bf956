// In each round every waiting customer chooses among the vehicles still free, savings make routes
// for each type, and the fullest get the vehicles.
//
// Invariant: each customer is waiting or on one route, and no type has more routes than vehicles.
// Source: this library's own.
#include "vrp/dispatch.hpp"

#include "base/parallel.hpp"
#include "vrp/complete.hpp"
#include "vrp/savings.hpp"

namespace gputsp::detail {
namespace {

class Dispatcher {
public:
    Dispatcher(const FleetProblem& fleet, const Deadline& deadline)
        : fleet_(fleet), deadline_(deadline), waiting_(fleet.customers) {
        double demand = 0;
        double capacity = 0;
        for (const City stop : fleet.customers) demand += fleet.work.visit(stop).load;
        for (const VehicleType& type : fleet.types) {
            free_.push_back(type.count);
            capacity += type.limit.load * type.count;
        }
        constexpr double kSlack = 1.02;
        if (fleet.balances() && demand > 0 && capacity < HUGE_VAL)
            fill_ = std::min(1.0, kSlack * demand / capacity);
    }

    Routes run() {
        while (dispatch_round() && !deadline_.is_overdue()) {
        }
        return complete(fleet_, std::move(routes_), std::move(waiting_), deadline_);
    }

private:
    [[nodiscard]] int types() const { return static_cast<int>(free_.size()); }

    [[nodiscard]] Segment limit_of(int type) const {
        Segment limit = fleet_.types[type].limit;
        limit.load *= fill_;
        return limit;
    }

    /// The nearest of the free types that can serve the stop, and of those the largest.
    [[nodiscard]] int type_for(City stop, std::span<const int> free_types) const {
        int best = kNoType;
        std::array<double, 4> least{};
        for (const int type : free_types) {
            const Segment single_stop_route = fleet_.single_stop_route(type, stop);
            const Segment& limit = fleet_.types[type].limit;
            const std::array rank{single_stop_route.length, -limit.load, -limit.duration,
                                  -limit.length};
            if (single_stop_route.is_within(limit) && (best == kNoType || rank < least))
                std::tie(best, least) = std::pair(type, rank);
        }
        return best;
    }

    /// Returns whether a vehicle set out.
    bool dispatch_round() {
        std::vector<int> free_types = indices(types());
        std::erase_if(free_types, [&](int type) { return free_[type] == 0; });
        std::vector<int> choices(waiting_.size());
        parallel_for(static_cast<int>(waiting_.size()),
                     [&](int i) { choices[i] = type_for(waiting_[i], free_types) + 1; });
        Lists shares = Lists::by_label(choices, types() + 1);
        for (int& item : shares.items) item = waiting_[item];
        std::vector<Routes> offers(types());
        parallel_tasks(types(), [&](int type) {
            if (shares.size_of(type + 1) > 0)
                offers[type] =
                    join_by_savings(fleet_, type, limit_of(type), shares[type + 1], deadline_);
        });
        waiting_.assign(shares[0].begin(), shares[0].end());
        std::ranges::stable_sort(free_types, std::greater(),
                                 [&](int type) { return fleet_.types[type].limit.load; });
        const std::size_t before = routes_.size();
        for (Routes& routes : offers) {
            sort_fullest_first(routes);
            for (Route& route : routes) give_vehicle(std::move(route), free_types);
        }
        return routes_.size() > before && !waiting_.empty();
    }

    void sort_fullest_first(Routes& routes) const {
        std::vector<std::pair<std::pair<double, std::size_t>, Route>> keyed;
        for (Route& route : routes) {
            const std::pair fullness(fleet_.segment(route).load, route.stops.size());
            keyed.emplace_back(fullness, std::move(route));
        }
        std::ranges::stable_sort(keyed, std::greater(),
                                 [](const auto& item) { return item.first; });
        for (std::size_t i = 0; i < routes.size(); ++i) routes[i] = std::move(keyed[i].second);
    }

    /// If its own type has none left, another from the same start may take most of the route. That
    /// saves a round for each of many vehicles that differ a little.
    void give_vehicle(Route route, std::span<const int> largest_first) {
        std::size_t kept = route.stops.size();
        if (free_[route.type] == 0) {
            const auto other = std::ranges::find_if(largest_first, [&](int type) {
                return free_[type] > 0 &&
                       fleet_.types[type].start == fleet_.types[route.type].start;
            });
            if (other != largest_first.end()) route.type = *other;
            kept = other != largest_first.end()
                       ? fleet_.reach(route.type, route.stops, limit_of(route.type))
                       : 0;
            if (3 * kept < 2 * route.stops.size()) kept = 0;
        }
        std::ranges::copy(std::span(route.stops).subspan(kept), std::back_inserter(waiting_));
        if (kept == 0) return;
        route.stops.resize(kept);
        --free_[route.type];
        routes_.push_back(std::move(route));
    }

    const FleetProblem& fleet_;
    const Deadline& deadline_;
    std::vector<City> waiting_;
    std::vector<int> free_;  ///< By type.
    /// The share of its capacity that a route is planned for. Under min-max all vehicles should
    /// work.
    double fill_ = 1;
    Routes routes_;
};

}  // namespace

Routes dispatch(const FleetProblem& fleet, const Deadline& deadline) {
    return Dispatcher(fleet, deadline).run();
}

}  // namespace gputsp::detail
