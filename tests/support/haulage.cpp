#include "support/haulage.hpp"

#include <map>

namespace gputsp::test {
namespace {

bool holds(double value, std::optional<double> limit) {
    return value <= limit.value_or(1e300) * (1 + 1e-9);
}

double amount(const std::vector<double>& amounts, int stop) {
    return amounts.empty() ? 0 : amounts[stop];
}

/// The objective with one more trip.
double with_trip(Objective objective, double so_far, const Trip& trip) {
    if (objective == Objective::min_sum) return so_far + trip.length;
    return std::max(so_far, objective == Objective::min_max ? trip.length : trip.duration);
}

Haulage draw_stops(Dice& dice, unsigned seed, int size, bool has_gaps) {
    const int type = dice.below(5);
    if (type >= 3) {
        const Distances drawn = dice.distances(size, has_gaps ? 20 : 0);
        return {has_gaps && type == 4 ? drawn.as_links() : drawn.as_matrix(), drawn};
    }
    const Problem points = type == 0   ? Problem(scatter(size, seed))
                           : type == 1 ? Problem(scatter_whole(size, seed, 6), Metric::tsplib_euc)
                                       : Problem(scatter(size, seed, 60), Metric::haversine);
    Distances table{size, false, {}};
    for (int i = 0; i < size * size; ++i)
        table.cells.push_back(points.distance(i / size, i % size));
    return {points, table};
}

void draw_work(Dice& dice, Haulage& haulage) {
    Fleet& fleet = haulage.fleet;
    const int size = haulage.stops.size();
    for (std::vector<double>* amounts : {&fleet.demands, &fleet.service_times}) {
        const double unit = std::array{0.0, 0.1, 30.0}[dice.below(3)];
        for (int stop = 0; stop < size && unit > 0; ++stop)
            amounts->push_back(unit * dice.below(9));
    }
    if (const int travel = dice.below(3); travel == 0) {
        fleet.speed = 2.5;
    } else if (travel == 1) {
        haulage.times = dice.distances(size, 0);
        fleet.durations = std::make_shared<const Problem>(haulage.times->as_matrix());
    }
}

/// Deals the customers to the vehicles in turn, and gives some of those the limits of their routes.
void draw_limits(Dice& dice, double slack, Haulage& haulage) {
    Fleet& fleet = haulage.fleet;
    std::vector<int> vehicles;
    for (int depot = 0; depot < std::ssize(fleet.depots); ++depot)
        vehicles.insert(vehicles.end(), fleet.depots[depot].salesmen, depot);
    std::vector<Route> routes(vehicles.size());
    for (std::size_t i = 0; i < haulage.customers.size(); ++i)
        routes[i % routes.size()].push_back(haulage.customers[i]);
    std::vector<Trip> most(fleet.depots.size());
    for (std::size_t i = 0; i < routes.size(); ++i) {
        const Trip trip = haulage.drive(fleet.depots[vehicles[i]], routes[i]).value_or(Trip{});
        Trip& own = most[vehicles[i]];
        own = {0, std::max(own.length, trip.length), std::max(own.load, trip.load),
               std::max(own.duration, trip.duration)};
    }
    for (std::size_t i = 0; i < most.size(); ++i) {
        Depot& depot = fleet.depots[i];
        if (!fleet.demands.empty() && dice.below(4) > 0) depot.capacity = slack * most[i].load;
        if (dice.below(3) == 0) depot.max_length = slack * most[i].length;
        if (dice.below(3) == 0) depot.max_duration = slack * most[i].duration;
        if (fleet.objective == Objective::min_sum && dice.below(3) == 0) depot.salesmen = kAsNeeded;
    }
    fleet.min_stops = std::min<int>(dice.below(3), static_cast<int>(routes.back().size()));
    if (dice.below(3) == 0) fleet.max_stops = static_cast<int>(routes[0].size()) + dice.below(2);
}

}  // namespace

Problem Haulage::problem() const {
    return Problem(stops).set_shape({.open = open}).set_fleet(fleet);
}

std::optional<Trip> Haulage::drive(const Depot& depot, const Route& route) const {
    Trip trip;
    int at = depot.stop;
    const auto go = [&](int to) {
        trip.length += distances.at(at, to);
        trip.duration += times ? times->at(at, to) : distances.at(at, to) / fleet.speed.value_or(1);
        at = to;
    };
    for (const int stop : route) {
        go(stop);
        trip.load += amount(fleet.demands, stop);
        trip.duration += amount(fleet.service_times, stop);
    }
    if (depot.end || !open) go(depot.end.value_or(depot.stop));
    const bool is_allowed = std::ssize(route) >= std::max(1, fleet.min_stops) &&
                            std::ssize(route) <= fleet.max_stops.value_or(INT32_MAX) &&
                            holds(trip.load, depot.capacity) &&
                            holds(trip.length, depot.max_length) &&
                            holds(trip.duration, depot.max_duration);
    return is_allowed ? std::optional(trip) : std::nullopt;
}

std::pair<double, double> Haulage::verify(const Solution& solution) const {
    std::pair<double, double> score;
    Route visited;
    std::map<int, int> used;
    for (std::size_t i = 0; i < solution.routes.size(); ++i) {
        const int index = fleet.depot_of(solution.route_vehicles.at(i));
        const Depot& depot = fleet.depots[index];
        ++used[index];
        const Route& route = solution.routes[i];
        EXPECT_EQ(route.front(), depot.stop);
        EXPECT_EQ(route.back(), depot.end.value_or(route.back()));
        const Route inner(route.begin() + 1, route.end() - (depot.end ? 1 : 0));
        visited.insert(visited.end(), inner.begin(), inner.end());
        const Trip trip = drive(depot, inner).value_or(Trip{0, kNone});
        EXPECT_NEAR(solution.route_lengths.at(i), trip.length, 1e-9 * solution.length);
        EXPECT_NEAR(solution.route_loads.at(i), trip.load, 1e-9 * trip.load);
        EXPECT_NEAR(solution.route_durations.at(i), trip.duration, 1e-9 * trip.duration);
        score = {with_trip(fleet.objective, score.first, trip), score.second + trip.length};
    }
    EXPECT_THAT(visited, testing::UnorderedElementsAreArray(customers));
    EXPECT_EQ(std::set(solution.route_vehicles.begin(), solution.route_vehicles.end()).size(),
              solution.routes.size());
    for (int index = 0; index < std::ssize(fleet.depots); ++index) {
        const int count = fleet.depots[index].salesmen;
        EXPECT_LE(used[index], count);
        EXPECT_TRUE(used[index] == count || count == kAsNeeded || fleet.min_stops == 0);
    }
    return score;
}

double Haulage::brute_force() const {
    const unsigned sets = 1U << customers.size();
    std::vector<double> best(sets, kNone);  // By the customers served so far.
    best[0] = 0;
    for (const Depot& depot : fleet.depots) {
        std::vector<double> alone(sets, kNone);
        for (unsigned set = 1; set < sets; ++set) {
            Route route;
            for (std::size_t i = 0; i < customers.size(); ++i) {
                if ((set >> i & 1) != 0) route.push_back(customers[i]);
            }
            std::ranges::sort(route);
            do {
                if (const std::optional<Trip> trip = drive(depot, route))
                    alone[set] = std::min(alone[set], with_trip(fleet.objective, 0, *trip));
            } while (std::ranges::next_permutation(route).found);
        }
        const bool may_stay = fleet.min_stops == 0 || depot.salesmen == kAsNeeded;
        for (int vehicle = 0; vehicle < std::min(depot.salesmen, 9); ++vehicle) {
            const std::vector<double> before = best;
            if (!may_stay) best.assign(sets, kNone);
            for (unsigned all = 1; all < sets; ++all) {
                for (unsigned own = all; own != 0; own = (own - 1) & all)
                    best[all] = std::min(best[all], with_trip(fleet.objective, before[all ^ own],
                                                              {0, alone[own], 0, alone[own]}));
            }
        }
    }
    return best.back();
}

Haulage draw_haulage(unsigned seed, int customers, double slack, bool has_gaps) {
    Dice dice(seed);
    std::vector<Depot> depots(1 + dice.below(std::min(3, customers)));
    std::set<int> places;  // Numbered from 0 as they come.
    const auto draw_place = [&] {
        return *places.insert(dice.below(static_cast<int>(places.size()) + 1)).first;
    };
    for (Depot& depot : depots) {
        depot.stop = draw_place();
        depot.salesmen =
            1 + dice.below(std::max(1, customers / 4 / static_cast<int>(depots.size())) +
                           (customers > 5 ? 1 : 0));
        if (dice.below(3) == 0) depot.end = draw_place();
    }
    const int size = customers + static_cast<int>(places.size());
    Haulage haulage = draw_stops(dice, seed, size, has_gaps);
    const Route order = dice.order(size);
    for (Depot& depot : depots) {
        depot.stop = order[depot.stop];
        if (depot.end) depot.end = order[*depot.end];
    }
    haulage.customers.assign(order.end() - customers, order.end());
    haulage.open = dice.below(3) == 0;
    haulage.fleet = {depots, std::array{Objective::min_sum, Objective::min_sum, Objective::min_max,
                                        Objective::min_max_duration}[dice.below(4)]};
    draw_work(dice, haulage);
    draw_limits(dice, slack, haulage);
    return haulage;
}

}  // namespace gputsp::test
