#include "support/day.hpp"

#include <map>

namespace gputsp::test {
namespace {

double item(const std::vector<double>& amounts, int stop) {
    return amounts.empty() ? 0 : amounts[stop];
}

double demand_of(const Fleet& fleet, std::size_t kind, int stop) {
    return item(kind == 0 ? fleet.demands : fleet.more_demands[kind - 1], stop);
}

/// The greatest load of each kind, counted anew on each leg.
std::vector<double> peak_loads(const Fleet& fleet, const Route& route) {
    std::vector<double> peaks(1 + fleet.more_demands.size());
    for (std::size_t kind = 0; kind < peaks.size(); ++kind) {
        for (auto next = route.begin(); next <= route.end(); ++next) {
            double load = 0;
            for (auto at = route.begin(); at != route.end(); ++at) {
                const auto ships = std::ranges::find(fleet.shipments, *at, &Shipment::pickup);
                const bool is_handed_over = ships != fleet.shipments.end() &&
                                            std::find(route.begin(), next, ships->delivery) != next;
                if (at >= next) load += demand_of(fleet, kind, *at);
                if (at < next && !is_handed_over && kind < fleet.pickups.size())
                    load += fleet.pickups[kind][*at];
            }
            peaks[kind] = std::max(peaks[kind], load);
            if (next == route.end()) break;
        }
    }
    return peaks;
}

/// The soonest start from `time` on; `kNone` if there is none.
double opening(const Fleet& fleet, int stop, double time) {
    double soonest = kNone;
    bool has_any = false;
    for (const StopWindow& window : fleet.windows) {
        has_any |= window.stop == stop;
        if (window.stop == stop && time <= window.latest)
            soonest = std::min(soonest, std::max(time, window.earliest));
    }
    return has_any ? soonest : time;
}

/// The time of the finish, with any break on this leg.
double finish_time(const Day& day, const Depot& depot, const Route& route, double clock,
                   std::size_t break_leg) {
    int at = depot.stop;
    for (std::size_t leg = 0; leg <= route.size() && clock < kNone; ++leg) {
        const bool is_last = leg == route.size();
        const int to = is_last ? depot.end.value_or(day.open ? at : depot.stop) : route[leg];
        double travel = day.times.at(std::exchange(at, to), to);
        if (depot.driver_break && leg == break_leg) {
            const auto [window, duration] = *depot.driver_break;
            if (clock > window.latest) return kNone;
            travel -= std::clamp(window.earliest - clock, 0.0, travel);
            clock = std::max(clock, window.earliest) + duration;
        }
        clock += travel;
        if (!is_last) clock = opening(day.fleet, to, clock) + item(day.fleet.service_times, to);
    }
    return clock;
}

bool keeps_pairs_and_skills(const Fleet& fleet, const Depot& depot, const Route& route) {
    const auto place = [&](int stop) { return std::ranges::find(route, stop); };
    for (const auto [pickup, delivery] : fleet.shipments) {
        if ((place(pickup) == route.end()) != (place(delivery) == route.end()) ||
            place(delivery) < place(pickup))
            return false;
    }
    return std::ranges::all_of(fleet.skills, [&](SkillNeed need) {
        return place(need.stop) == route.end() || std::ranges::count(depot.skills, need.skill) > 0;
    });
}

/// What the routes so far come to: the vehicles where they count, and the cost or the peak.
using Tally = std::pair<int, double>;

Tally with_trip(Objective objective, Tally tally, const Trip& trip) {
    if (objective == Objective::min_max) return {0, std::max(tally.second, trip.length)};
    if (objective == Objective::min_max_duration) return {0, std::max(tally.second, trip.duration)};
    return {tally.first + (objective == Objective::min_vehicles ? 1 : 0), tally.second + trip.cost};
}

/// Nothing if a required stop is left out.
std::optional<Day::Rank> rank_of(const Fleet& fleet, const Route& left_out, Tally tally) {
    Day::Rank rank{0, 0, tally.first, tally.second};
    for (const int stop : left_out) {
        double prize = item(fleet.prizes, stop);
        std::get<3>(rank) += prize;
        for (const auto [pickup, delivery] : fleet.shipments) {
            if (stop == pickup || stop == delivery)
                prize = item(fleet.prizes, pickup) + item(fleet.prizes, delivery);
        }
        if (prize > 0) continue;
        if (!fleet.are_stops_optional) return std::nullopt;
        std::get<0>(rank) += item(fleet.priorities, stop);
        ++std::get<1>(rank);
    }
    return rank;
}

Day draw_stops(Dice& dice, int size) {
    Distances table{size, false, std::vector<double>(size * size)};
    std::vector<Point> points(size);
    for (Point& at : points) at = {1.0 * dice.below(4 + size / 8), 1.0 * dice.below(4 + size / 8)};
    const bool is_matrix = dice.below(2) == 0;
    for (int i = 0; i < size * size; ++i) {
        const Point a = points[i / size];
        const Point b = points[i % size];
        table.cells[i] = std::abs(a.x - b.x) + std::abs(a.y - b.y) +
                         (is_matrix && i / size != i % size ? dice.below(4) : 0);
    }
    Day day{
        is_matrix ? Problem::from_matrix(size, table.cells) : Problem(points, Metric::manhattan),
        table, table};
    if (dice.below(3) == 0) {
        for (int i = 0; i < size * size; ++i)
            day.times.cells[i] += i / size != i % size ? dice.below(3) : 0;
        day.fleet.durations =
            std::make_shared<const Problem>(Problem::from_matrix(size, day.times.cells));
    }
    return day;
}

void draw_requests(Dice& dice, const std::vector<Route>& routes, Day& day) {
    Fleet& fleet = day.fleet;
    const auto amounts = [&](int most) {
        std::vector<double> drawn(day.stops.size());
        for (const int stop : day.customers) drawn[stop] = dice.below(most + 1);
        return drawn;
    };
    fleet.demands = amounts(5);
    if (dice.below(3) == 0) fleet.more_demands = {amounts(5)};
    if (dice.below(2) == 0) fleet.service_times = amounts(3);
    if (dice.below(2) == 0) fleet.pickups.assign(1 + fleet.more_demands.size(), amounts(5));
    for (const Route& route : std::span(routes).first(
             !fleet.pickups.empty() && dice.below(2) == 0 ? routes.size() : 0)) {
        for (std::size_t i = 0; i < route.size() / 2; i += 1 + dice.below(2)) {
            const int delivery = route[i + route.size() / 2];
            fleet.shipments.push_back({route[i], delivery});
            fleet.demands[delivery] = 0;
            for (auto* kinds : {&fleet.more_demands, &fleet.pickups}) {
                for (std::vector<double>& own : *kinds) own[delivery] = 0;
            }
        }
    }
    if (dice.below(4) == 0) fleet.prizes = amounts(12);
    fleet.are_stops_optional = dice.below(5) == 0;
    if (fleet.are_stops_optional && dice.below(2) == 0) fleet.priorities = amounts(2);
}

/// Gives the vehicle and its stops what its route needs, and little more.
void fit_vehicle(Dice& dice, const Route& route, int slack, bool has_windows, Depot& depot,
                 Day& day) {
    Fleet& fleet = day.fleet;
    double clock = depot.shift.earliest = has_windows ? dice.below(4) : 0;
    const int break_leg = dice.below(4) == 0 ? dice.below(static_cast<int>(route.size())) : -1;
    int at = depot.stop;
    for (int leg = 0; leg < std::ssize(route); ++leg) {
        const int stop = route[leg];
        if (leg == break_leg) {
            depot.driver_break = {{clock, clock + std::max(0, slack)}, 2};
            clock += 2;
        }
        clock += day.times.at(std::exchange(at, stop), stop) + (has_windows ? dice.below(2) : 0);
        if (has_windows && dice.below(4) > 0) {
            const double earliest = std::max(0.0, clock - dice.below(5));
            fleet.windows.push_back(
                {stop, earliest, std::max(earliest, clock + slack + dice.below(3))});
            if (const double other = dice.below(static_cast<int>(2 * clock) + 9);
                dice.below(4) == 0)
                fleet.windows.push_back({stop, other, other + 1});
        }
        clock += item(fleet.service_times, stop);
        if (!depot.skills.empty() && dice.below(3) == 0)
            fleet.skills.push_back({stop, depot.skills[0]});
    }
    const Trip trip = day.drive(depot, route).value_or(Trip{0, 9, 9, 9});
    const std::vector<double> peaks = peak_loads(fleet, route);
    const auto loosened = [&](double amount) { return std::max(0.0, amount + slack); };
    if (dice.below(4) > 0) depot.capacity = loosened(peaks[0]);
    if (peaks.size() > 1) depot.more_capacities = {loosened(peaks[1])};
    if (dice.below(4) == 0) depot.max_length = loosened(trip.length);
    if (dice.below(3) == 0) depot.max_duration = loosened(trip.duration);
    const double home = day.times.at(at, depot.end.value_or(day.open ? at : depot.stop));
    if (has_windows && dice.below(2) == 0)
        depot.shift.latest = std::max(depot.shift.earliest, clock + home + slack);
}

}  // namespace

Problem Day::problem() const { return Problem(stops).set_shape({.open = open}).set_fleet(fleet); }

std::optional<Trip> Day::drive(const Depot& depot, const Route& route) const {
    if (!keeps_pairs_and_skills(fleet, depot, route) ||
        std::ssize(route) < std::max(1, fleet.min_stops))
        return std::nullopt;
    const std::vector<double> peaks = peak_loads(fleet, route);
    Trip trip{.load = peaks[0], .duration = kNone};
    int at = depot.stop;
    for (const int stop : route) trip.length += distances.at(std::exchange(at, stop), stop);
    trip.length += distances.at(at, depot.end.value_or(open ? at : depot.stop));
    if (trip.load > depot.capacity.value_or(kNone) ||
        trip.length > depot.max_length.value_or(kNone) ||
        (!depot.more_capacities.empty() && peaks[1] > depot.more_capacities[0]))
        return std::nullopt;
    // After the last opening, a later departure sheds no more.
    double last =
        std::max(depot.shift.earliest, depot.driver_break.value_or(Break{}).window.earliest);
    for (const StopWindow& window : fleet.windows) last = std::max(last, window.earliest);
    for (std::size_t leg = 0; leg <= (depot.driver_break ? route.size() : 0); ++leg) {
        for (int departure = static_cast<int>(depot.shift.earliest); departure <= last;
             ++departure) {
            const double finish = finish_time(*this, depot, route, departure, leg);
            if (finish >= kNone || finish > depot.shift.latest) break;
            trip.duration = std::min(trip.duration, finish - departure);
        }
    }
    if (trip.duration >= kNone || trip.duration > depot.max_duration.value_or(kNone))
        return std::nullopt;
    trip.cost =
        depot.fixed_cost + depot.distance_cost * trip.length + depot.duration_cost * trip.duration;
    return trip;
}

Day::Rank Day::verify(const Solution& solution) const {
    Tally tally;
    double cost = 0;
    std::set<int> left(customers.begin(), customers.end());
    std::vector<int> used(fleet.depots.size());
    for (std::size_t i = 0; i < solution.routes.size(); ++i) {
        const int index = fleet.depot_of(solution.route_vehicles.at(i));
        const Depot& depot = fleet.depots[index];
        EXPECT_LE(++used[index], depot.salesmen);
        EXPECT_EQ(solution.routes[i].front(), depot.stop);
        const Route inner(solution.routes[i].begin() + 1,
                          solution.routes[i].end() - (depot.end ? 1 : 0));
        for (std::size_t place = 0; place < inner.size(); ++place) {
            EXPECT_EQ(left.erase(inner[place]), 1);
            if (fleet.windows.empty()) continue;
            const double start = solution.route_starts.at(i).at(place + 1);
            EXPECT_EQ(start, opening(fleet, inner[place], start));
            EXPECT_LE(solution.route_arrivals.at(i).at(place + 1), start);
        }
        const Trip trip = drive(depot, inner).value_or(Trip{0, kNone});
        EXPECT_EQ(std::tuple(solution.route_lengths.at(i), solution.route_loads.at(i),
                             solution.route_durations.at(i)),
                  std::tuple(trip.length, trip.load, trip.duration));
        tally = with_trip(fleet.objective, tally, trip);
        cost += trip.cost;
    }
    EXPECT_TRUE(fleet.min_stops == 0 || std::ranges::count(used, 0) == 0);
    Route unserved;
    for (const auto& [stop, reason] : solution.unserved) {
        unserved.push_back(stop);
        cost += item(fleet.prizes, stop);
        EXPECT_FALSE(reason.empty());
    }
    EXPECT_EQ(unserved, Route(left.begin(), left.end()));
    EXPECT_EQ(solution.cost, cost);
    const std::optional<Rank> rank = rank_of(fleet, unserved, tally);
    EXPECT_TRUE(rank.has_value());
    return rank.value_or(Rank{kNone, 0, 0, 0});
}

std::optional<Day::Rank> Day::brute_force() const {
    const unsigned sets = 1U << customers.size();
    const auto members = [&](unsigned set) {
        Route route;
        for (std::size_t i = 0; i < customers.size(); ++i) {
            if ((set >> i & 1) != 0) route.push_back(customers[i]);
        }
        std::ranges::sort(route);
        return route;
    };
    std::map<unsigned, Tally> best{{0, {}}};  // By the customers served so far.
    for (const Depot& depot : fleet.depots) {
        std::map<unsigned, Tally> next = fleet.min_stops == 0 ? best : std::map<unsigned, Tally>();
        for (unsigned own = 1; own < sets; ++own) {
            Route route = members(own);
            do {
                const std::optional<Trip> trip = drive(depot, route);
                for (auto at = best.begin(); trip && at != best.end(); ++at) {
                    if ((at->first & own) != 0) continue;
                    const Tally tally = with_trip(fleet.objective, at->second, *trip);
                    Tally& known = next.try_emplace(at->first | own, tally).first->second;
                    known = std::min(known, tally);
                }
            } while (std::ranges::next_permutation(route).found);
        }
        best = std::move(next);
    }
    std::optional<Rank> least;
    for (const auto& [served, tally] : best) {
        const std::optional<Rank> rank = rank_of(fleet, members((sets - 1) ^ served), tally);
        if (rank && (!least || *rank < *least)) least = rank;
    }
    return least;
}

Day draw_day(unsigned seed, int customers, int slack) {
    Dice dice(seed);
    const int depots = 1 + dice.below(2);
    Day day = draw_stops(dice, customers + depots);
    for (int stop = depots; stop < customers + depots; ++stop) day.customers.push_back(stop);
    day.open = dice.below(4) == 0;
    std::vector<Route> routes(
        std::min(customers, std::max(depots, customers / 12 + 1 + dice.below(3))));
    for (std::size_t i = 0; i < day.customers.size(); ++i)
        routes[i % routes.size()].push_back(day.customers[i]);
    draw_requests(dice, routes, day);
    Fleet& fleet = day.fleet;
    fleet.min_stops = dice.below(5) == 0 ? 1 : 0;
    fleet.objective = std::array{Objective::min_sum, Objective::min_sum,
                                 Objective::min_sum, Objective::min_vehicles,
                                 Objective::min_max, Objective::min_max_duration}[dice.below(6)];
    const bool has_windows = dice.below(3) > 0;
    const bool has_skills = dice.below(3) == 0;
    for (const Route& route : routes) {
        Depot depot{.stop = static_cast<int>(fleet.depots.size()) % depots};
        if (dice.below(4) == 0 || std::ssize(routes) < depots) depot.end = depots - 1;
        if (has_skills) depot.skills = {dice.below(3)};
        if (dice.below(3) == 0)
            std::tie(depot.fixed_cost, depot.distance_cost, depot.duration_cost) =
                std::tuple{dice.below(9), 0.5 * dice.below(4), 0.5 * dice.below(3)};
        fit_vehicle(dice, route, slack, has_windows, depot, day);
        fleet.depots.push_back(depot);
    }
    return day;
}

}  // namespace gputsp::test
