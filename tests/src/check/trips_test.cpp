// A fleet's arguments, and the check of its routes.
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

using testing::HasSubstr;

/// Stops 0 and 5 are depots, and each other stop's demand is its number.
Problem along_a_line(std::vector<Depot> depots, int min_stops = 1) {
    return Problem({{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}})
        .set_fleet({.depots = std::move(depots),
                    .min_stops = min_stops,
                    .demands = {NAN, 1, 2, 3, 4, 9},
                    .service_times = {7, 1, 1, 1, 1, 7},
                    .speed = 2});
}

std::string fault_of(const Problem& problem, const std::vector<Route>& routes,
                     const Route& vehicles = {}) {
    return refusal([&] { std::ignore = problem.check_fleet(routes, vehicles); });
}

TEST(Trips, LoadsAndDurationsLeaveOutTheDepotsAndCountTheLastLeg) {
    const std::vector<Trip> trips =
        along_a_line({{.stop = 0}, {.stop = 0, .end = 5}}).check_fleet({{0, 3, 4, 5}, {0, 1, 2}});
    EXPECT_THAT(trips,
                testing::ElementsAre(
                    testing::FieldsAre(1, 5, 7, 4.5, 5, testing::_, testing::_),
                    testing::FieldsAre(0, 4, 3, 4, 4, std::vector<double>{0, 0.5, 2}, testing::_)));
}

TEST(Trips, EachBrokenRuleIsNamedWithItsRoute) {
    const std::vector<Route> routes{{0, 1, 2, 5}, {0, 3, 4, 5}};
    const auto fault = [&](Depot depot) {
        depot.end = 5;
        return fault_of(along_a_line({depot}), routes);
    };
    EXPECT_THAT(fault({.salesmen = 2, .capacity = 6.9}),
                HasSubstr("route 1 has the load 7, which is over the capacity of 6.9"));
    EXPECT_THAT(fault({.salesmen = 2, .max_length = 4}), HasSubstr("route 0 has the length 5"));
    EXPECT_THAT(fault({.salesmen = 2, .max_duration = 4}), HasSubstr("the duration 4.5"));
    EXPECT_THAT(fault({.salesmen = 1}), HasSubstr("2 routes for 1 salesmen"));
    EXPECT_THAT(fault({.salesmen = 3}), HasSubstr("2 routes for 3 salesmen"));
    const Problem ended = along_a_line({{.salesmen = 3, .end = 5}}, 0);
    EXPECT_EQ(ended.check(routes).size(), 2);
    EXPECT_THAT(fault_of(ended, {{0, 1, 2, 3, 4}}), HasSubstr("does not end at stop 5"));
    EXPECT_THAT(fault_of(ended, {{0, 1, 2, 5, 3, 4}}), HasSubstr("stop 5 is a depot"));
    EXPECT_THAT(fault_of(ended, {{0, 1, 2, 3, 4, 5}, {0, 5}}), HasSubstr("route 1 has 0 stops"));
}

TEST(Trips, VehiclesAreFoundEvenWhereTheFirstThatFitsIsNeededElsewhere) {
    const Problem problem = along_a_line(
        {{.end = 5, .capacity = 7}, {.end = 5, .capacity = 3}, {.end = 5, .capacity = 1}}, 0);
    const std::vector<Route> routes{{0, 1, 2, 5}, {0, 3, 4, 5}};
    const std::vector<Trip> trips = problem.check_fleet(routes);
    EXPECT_EQ(std::pair(trips[0].vehicle, trips[1].vehicle), std::pair(1, 0));
    EXPECT_THAT(fault_of(problem, {{0, 1, 4, 5}, {0, 2, 3, 5}}), HasSubstr("another route"));
    EXPECT_THAT(fault_of(problem, routes, {0, 1}), HasSubstr("over the capacity of 3"));
    EXPECT_THAT(fault_of(problem, routes, {0, 0}), HasSubstr("vehicle 0 has two routes"));
    EXPECT_THAT(fault_of(problem, routes, {1, 3}), HasSubstr("no vehicle 3"));
}

TEST(Trips, CountedVehiclesMustSetOutBesideThoseAsNeeded) {
    const Problem problem =
        along_a_line({{.salesmen = kAsNeeded, .end = 5}, {.end = 5, .capacity = 3}});
    EXPECT_EQ(problem.check_fleet({{0, 3, 4, 5}, {0, 1, 2, 5}})[1].vehicle, 0);
    EXPECT_THAT(fault_of(problem, {{0, 1, 2, 3, 4, 5}}), HasSubstr("may not stay home"));
}

TEST(Trips, VehiclesAsNeededTakeTheFurtherNumbersInTurn) {
    const Fleet fleet{{{.salesmen = kAsNeeded}, {.salesmen = 2}, {.salesmen = kAsNeeded}}};
    Route depots = identity(6);
    for (int& vehicle : depots) vehicle = fleet.depot_of(vehicle);
    EXPECT_EQ(depots, (Route{1, 1, 0, 2, 0, 2}));
    EXPECT_THAT(refusal([&] { std::ignore = fleet.depot_of(-1); }), HasSubstr("no vehicle -1"));
}

TEST(Trips, ALimitHoldsToOnePartInABillion) {
    Problem problem({{0, 0}, {1, 0}, {2, 0}});
    problem.set_fleet({.depots = {{.capacity = 0.3}}, .demands = {0, 0.1, 0.2}});
    EXPECT_EQ(solve(problem).routes.size(), 1);
    problem.set_fleet({.depots = {{.capacity = 0.3}}, .demands = {0, 0.1, 0.2 + 1e-9}});
    EXPECT_THAT(fault_of(problem, {{0, 1, 2}}), HasSubstr("capacity"));
}

TEST(Trips, ArgumentsThatMakeNoSenseAreRefused) {
    const auto times = [](int size, double entry) {
        DistanceMatrix matrix(size);
        matrix.set_from(1, 0, entry);
        return std::make_shared<const Problem>(Problem::from_distances(std::move(matrix)));
    };
    const std::vector<Depot> one{{}};
    const std::vector<Depot> any{{.salesmen = kAsNeeded}};
    for (const auto& [fleet, message] : std::vector<std::pair<Fleet, const char*>>{
             {{.depots = {{.capacity = 1}}}, "needs a demand"},
             {{.depots = {{.max_length = -1}}}, "maximum length must"},
             {{.depots = {{.max_duration = NAN}}}, "maximum duration must"},
             {{.depots = {{.end = 6}}}, "end is stop 6"},
             {{.depots = any, .objective = Objective::min_max}, "number of salesmen"},
             {{.depots = any, .min_stops = 3, .max_stops = 4}, "too few for one more"},
             {{.depots = one, .min_stops = -1}, "cannot be -1"},
             {{.depots = one, .demands = {1, 2}}, "2 demands for 6 stops"},
             {{.depots = one, .demands = {0, 1, NAN, 1, 1, 1}}, "stop 2 has no demand"},
             {{.depots = one, .service_times = {0, 1, 1, -1, 1, 1}}, "service time of stop 3"},
             {{.depots = one, .speed = 0}, "speed must"},
             {{.depots = one, .speed = 1, .durations = times(6, 1)}, "not both"},
             {{.depots = one, .durations = times(5, 1)}, "for 5 stops"},
             {{.depots = one, .durations = times(6, HUGE_VAL)}, "stop 1 to stop 0 has a distance"},
             {{.depots = {{DepotSite::mean}}, .durations = times(6, 1)}, "added depot"},
             {{.speed = 1}, "need salesmen"}})
        EXPECT_THAT(refusal([&, &given = fleet] { Problem(scatter(6, 1)).set_fleet(given); }),
                    HasSubstr(message));
}

}  // namespace
}  // namespace gputsp::test
