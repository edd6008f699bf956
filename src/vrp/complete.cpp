// Customers without a route go where there is room, and routes with too few stops then take some
// from the others. The search makes up for what this costs in length.
//
// Invariant: there are never more routes than can each have the fewest stops.
// Source: Johnson, "Fast algorithms for bin packing", for taking the heaviest first.
#include "vrp/complete.hpp"

namespace gputsp::detail {
namespace {

class Completer {
public:
    Completer(const FleetProblem& fleet, Routes routes, std::vector<City> waiting,
              const Deadline& deadline)
        : fleet_(fleet),
          deadline_(deadline),
          routes_(std::move(routes)),
          waiting_(std::move(waiting)) {
        for (const VehicleType& type : fleet.types) free_.push_back(type.count);
        for (const Route& route : routes_) --free_[route.type];
    }

    Routes run() {
        set_out_required();
        place_waiting();
        fill_short_routes();
        return std::move(routes_);
    }

private:
    /// The excess that a stop adds, and then the length.
    using Price = std::pair<double, double>;

    struct Spare {
        Price price;
        int donor;
        City* stop;  ///< In the donor's route.

        friend auto operator<=>(const Spare&, const Spare&) = default;
    };

    void set_out(int type) {
        --free_[type];
        routes_.push_back({type});
    }

    /// Then the smallest other routes are given up, until each can have its fewest stops.
    void set_out_required() {
        for (int type = 0; type < std::ssize(free_); ++type) {
            while (!fleet_.types[type].may_stay_home && free_[type] > 0) set_out(type);
        }
        std::ranges::stable_sort(routes_, std::greater(), [&](const Route& route) {
            return std::pair(!fleet_.types[route.type].may_stay_home, route.stops.size());
        });
        for (; std::ssize(routes_) > fleet_.most_routes(); routes_.pop_back()) {
            std::ranges::copy(routes_.back().stops, std::back_inserter(waiting_));
            ++free_[routes_.back().type];
        }
    }

    /// What a stop adds at a route's end.
    [[nodiscard]] Segment appended(const Route& route, City stop) const {
        if (route.stops.empty()) return fleet_.single_stop_route(route.type, stop);
        const City last = route.stops.back();
        const City finish = fleet_.types[route.type].finish;
        return fleet_.leg(last, stop) + fleet_.work.visit(stop) + fleet_.leg(stop, finish) -
               fleet_.leg(last, finish);
    }

    [[nodiscard]] Price price_of(const Route& route, const Segment& segment, City stop) const {
        const Segment added = appended(route, stop);
        const Segment& limit = fleet_.types[route.type].limit;
        return {fleet_.excess(segment + added, limit) - fleet_.excess(segment, limit),
                added.length};
    }

    /// The heaviest first, each to the end of the route where it costs least.
    void place_waiting() {
        constexpr std::size_t kMostTriedLate = 16;
        std::ranges::stable_sort(waiting_, std::greater(),
                                 [&](City stop) { return fleet_.work.visit(stop).load; });
        std::vector<Segment> segments(routes_.size());
        std::ranges::transform(routes_, segments.begin(),
                               [&](const Route& route) { return fleet_.segment(route); });
        std::size_t best = 0;
        for (const City stop : waiting_) {
            const bool is_late = deadline_.is_overdue();
            Price least(HUGE_VAL, HUGE_VAL);
            for (std::size_t i = 0, from = best; i < routes_.size(); ++i) {
                const std::size_t index = (from + i) % routes_.size();
                if (std::ssize(routes_[index].stops) == fleet_.most) continue;
                const Price price = price_of(routes_[index], segments[index], stop);
                if (price < least) std::tie(least, best) = std::pair(price, index);
                if (is_late && (least.first <= 0 || i >= kMostTriedLate)) break;
            }
            if (const int type = type_to_add(stop, least.first); type != kNoType) {
                best = routes_.size();
                set_out(type);
                segments.emplace_back();
            }
            segments[best] += appended(routes_[best], stop);
            routes_[best].stops.push_back(stop);
        }
    }

    /// A free one on which the stop alone has less excess than this, if a route may be added.
    [[nodiscard]] int type_to_add(City stop, double excess) const {
        int best = kNoType;
        for (int type = 0;
             type < std::ssize(free_) && excess > 0 && std::ssize(routes_) < fleet_.most_routes();
             ++type) {
            if (free_[type] == 0) continue;
            const double own =
                fleet_.excess(fleet_.single_stop_route(type, stop), fleet_.types[type].limit);
            if (own < excess || excess == HUGE_VAL) std::tie(best, excess) = std::pair(type, own);
        }
        return best;
    }

    /// Type by type, they take the stops that other routes can spare, the cheapest to serve first.
    void fill_short_routes() {
        std::vector<int> surplus;
        std::vector<std::vector<Route*>> takers(free_.size());
        for (Route& route : routes_) {
            surplus.push_back(static_cast<int>(route.stops.size()) - fleet_.least);
            if (surplus.back() < 0) takers[route.type].push_back(&route);
        }
        std::vector<Spare> spares;
        for (const std::vector<Route*>& own : takers) {
            if (!own.empty() && (spares.empty() || !deadline_.is_overdue()))
                spares = spares_for(own[0]->type, surplus);
            for (Route* const route : own) {
                for (; std::ssize(route->stops) < fleet_.least; spares.pop_back()) {
                    std::ranges::pop_heap(spares, std::greater());
                    if (surplus[spares.back().donor]-- > 0)
                        route->stops.push_back(std::exchange(*spares.back().stop, kNoCity));
                }
            }
        }
        for (Route& route : routes_) std::erase(route.stops, kNoCity);
    }

    /// A heap, with the cheapest on top.
    [[nodiscard]] std::vector<Spare> spares_for(int type, std::span<const int> surplus) {
        std::vector<Spare> spares;
        for (int donor = 0; donor < std::ssize(routes_); ++donor) {
            if (surplus[donor] <= 0) continue;
            for (City& stop : routes_[donor].stops) {
                if (stop != kNoCity) spares.push_back({price_of({type}, {}, stop), donor, &stop});
            }
        }
        std::ranges::make_heap(spares, std::greater());
        return spares;
    }

    const FleetProblem& fleet_;
    const Deadline& deadline_;
    Routes routes_;
    std::vector<City> waiting_;
    std::vector<int> free_;  ///< By type.
};

}  // namespace

Routes complete(const FleetProblem& fleet, Routes routes, std::vector<City> waiting,
                const Deadline& deadline) {
    return Completer(fleet, std::move(routes), std::move(waiting), deadline).run();
}

}  // namespace gputsp::detail
