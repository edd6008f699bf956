// Windows, breaks, loads, shipments, skills, costs and optional stops, in whole solves.
#include "support/day.hpp"
#include "support/opened.hpp"
#include "vrp/enumeration.hpp"
#include "vrp/improve.hpp"

namespace gputsp::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// The depot and four stops along a road, one apart.
Problem along_a_road(Fleet fleet) {
    return Problem({{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}}).set_fleet(std::move(fleet));
}

TEST(Requests, EveryCombinationEqualsBruteForceAndSoDoThoseWithNoSolution) {
    constexpr int kCases = 1500;
    int solved = 0;
    for (unsigned seed = 0; seed < kCases; ++seed) {
        SCOPED_TRACE(seed);
        const int size = seed % 300 == 0 ? 8 : seed % 60 == 1 ? 7 : 1 + static_cast<int>(seed % 6);
        const Day day = draw_day(seed, size, static_cast<int>(seed % 7) - 3);
        const auto solution = attempt([&] { return solve(day.problem(), {.backend = kCpu}); });
        ASSERT_EQ(solution ? std::optional(day.verify(*solution)) : std::nullopt,
                  day.brute_force());
        solved += solution ? 1 : 0;
    }
    EXPECT_GT(solved, kCases / 2);
    EXPECT_LT(solved, kCases * 9 / 10);
}

TEST(Requests, TheCheckAcceptsJustTheRoutesThatTheReferenceCanDrive) {
    int accepted = 0;
    constexpr int kCases = 4000;
    for (unsigned seed = 0; seed < kCases; ++seed) {
        SCOPED_TRACE(seed);
        Day day = draw_day(seed / 8, 6, 3);
        day.fleet.are_stops_optional = true;
        day.fleet.min_stops = 0;
        Dice dice(seed);
        Route inner;
        for (const int index : dice.order(6)) inner.push_back(day.customers[index]);
        inner.resize(1 + dice.below(4));
        const Depot& depot = day.fleet.depots[0];
        Route route = inner;
        route.insert(route.begin(), depot.stop);
        if (depot.end) route.push_back(*depot.end);
        const std::optional<Trip> expected = day.drive(depot, inner);
        std::optional<Trip> trip;
        const std::string cause =
            refusal([&] { trip = day.problem().check_fleet({route}, std::array{0})[0]; });
        ASSERT_EQ(trip.has_value(), expected.has_value()) << cause;
        if (!trip || !expected) continue;
        EXPECT_EQ(std::tuple(trip->load, trip->duration, trip->cost),
                  std::tuple(expected->load, expected->duration, expected->cost));
        ++accepted;
    }
    EXPECT_GT(accepted, kCases / 10);
    EXPECT_LT(accepted, kCases * 9 / 10);
}

TEST(Requests, TheSearchAloneFindsTheOptimumOfSmallProblems) {
    const auto host = detail::make_cpu_backend();
    const detail::Deadline deadline;
    int missed = 0;
    for (unsigned seed = 0; seed < 100; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = draw_day(seed, 8, 2).problem();
        const Opened opened(problem, problem.fleet());
        if (!opened.fleet.is_rich) continue;
        Searcher searcher(*host, opened.fleet, true);
        const auto score = [&](const detail::Routes& routes) {
            return detail::score_of(searcher.network, searcher.sweeper.measure(routes));
        };
        const detail::Score best = score(detail::solve_by_enumeration(opened.fleet));
        const detail::Score found = score(detail::improve_routes(
            {*host, *host, deadline}, opened.fleet, {detail::Routes()}, {Effort::fast}));
        EXPECT_EQ(found.violation, 0);
        missed += found.forgone > best.forgone || found.vehicles > best.vehicles ||
                          found.objective > best.objective * (1 + 1e-9)
                      ? 1
                      : 0;
    }
    EXPECT_LE(missed, 8);
}

TEST(Requests, LargerProblemsGetRoutesWhichNeitherThreadsChangeNorAnotherSolveWorsens) {
    for (unsigned seed = 0; seed < 24; ++seed) {
        SCOPED_TRACE(seed);
        const Day day = draw_day(seed, 13 + static_cast<int>(seed), 6);
        const Solution first = solve(day.problem(), {.effort = Effort::fast, .backend = kCpu});
        const Day::Rank rank = day.verify(first);
        if (seed % 6 == 0) {
            EXPECT_EQ(solve(day.problem(), {.effort = Effort::fast, .backend = kCpu, .threads = 1})
                          .routes,
                      first.routes);
        }
        // Routes alone do not say whose they are, and the check may choose dearer vehicles.
        if (std::ranges::any_of(day.fleet.depots, [](const Depot& own) {
                return own.fixed_cost + own.duration_cost > 0 || own.distance_cost != 1 ||
                       own.driver_break || own.shift.earliest > 0 || own.shift.latest < kUnlimited;
            }))
            continue;
        EXPECT_LE(
            day.verify(solve(day.problem(),
                             {.time_limit = 0, .initial_routes = first.routes, .backend = kCpu})),
            rank);
    }
}

TEST(Requests, AVehicleSetsOutLateToShedWaitingAndTakesItsBreakOnTheWay) {
    const Solution solution =
        solve(along_a_road({.depots = {{.driver_break = Break{{12.5, 12.5}, 2}}},
                            .windows = {{1, 0, 10}, {2, 0, 11}, {3, 0, 12}, {4, 20, 30}}}));
    EXPECT_THAT(solution.routes, ElementsAre(ElementsAre(0, 1, 2, 3, 4)));
    EXPECT_THAT(solution.route_arrivals, ElementsAre(ElementsAre(9, 10, 11, 12, 15)));
    EXPECT_THAT(solution.route_starts, ElementsAre(ElementsAre(9, 10, 11, 12, 20)));
    EXPECT_THAT(solution.route_durations, ElementsAre(15));
}

TEST(Requests, EachUnservedStopHasItsReason) {
    const Solution solution = solve(along_a_road({.depots = {{.capacity = 5}},
                                                  .min_stops = 0,
                                                  .demands = {0, 6, 0, 0, 0},
                                                  .windows = {{3, 0, 2}},
                                                  .skills = {{2, 7}},
                                                  .prizes = {0, 100, 100, 100, 7}}));
    EXPECT_TRUE(solution.routes.empty());
    EXPECT_EQ(solution.cost, 307);
    std::vector<std::string> reasons(solution.unserved.size());
    std::ranges::transform(solution.unserved, reasons.begin(), &Unserved::reason);
    EXPECT_THAT(reasons, ElementsAre(HasSubstr("too heavy"), HasSubstr("skills"),
                                     HasSubstr("time window"), HasSubstr("its prize")));
}

TEST(Requests, RequiredStopsThatCannotBeServedAreNamed) {
    const auto refused = [](const Fleet& fleet) {
        return refusal([&] { std::ignore = solve(along_a_road(fleet)); });
    };
    EXPECT_THAT(refused({.depots = {{}}, .windows = {{3, 0, 2}}}),
                AllOf(HasSubstr("stop 3 cannot be reached"), HasSubstr("before 3")));
    EXPECT_THAT(refused({.depots = {{.skills = {1}}}, .skills = {{2, 1}, {2, 5}}}),
                HasSubstr("skills that stop 2"));
    EXPECT_THAT(refused({.depots = {{.capacity = 1}}, .pickups = {{0, 0, 0, 0, 2}}}),
                HasSubstr("stop 4 is too heavy"));
    try {
        std::ignore = solve(along_a_road({.depots = {{}}, .windows = {{1, 5, 5}, {4, 5, 5}}}));
        ADD_FAILURE();
    } catch (const NoSolution& failure) {
        EXPECT_THAT(failure.what(), AllOf(HasSubstr("there are no routes"),
                                          HasSubstr("1 stop(s) could not be served")));
        EXPECT_THAT(failure.stops(), ElementsAre(testing::AnyOf(1, 4)));
    }
}

TEST(Requests, BadTermsAreRefusedWithTheirCause) {
    const std::vector<double> ones(5, 1.0);
    for (const auto& [fleet, cause] : std::vector<std::pair<Fleet, std::string>>{
             {{.depots = {{}}, .windows = {{1, 5, 4}}}, "stop 1 ends at 4"},
             {{.depots = {{}}, .windows = {{1, NAN, 4}}}, "numbers from 0"},
             {{.depots = {{}}, .windows = {{5, 0, 4}}}, "there are 5 stops"},
             {{.depots = {{}}, .windows = {{0, 0, 4}, {0, 6, 8}}}, "several windows"},
             {{.depots = {{.shift = {5, 9}}}, .windows = {{0, 0, 4}}},
              "outside its depot's window"},
             {{.depots = {{.fixed_cost = -1}}}, "a fixed cost"},
             {{.depots = {{.more_capacities = {3}}}}, "2 capacities"},
             {{.depots = {{}}, .more_demands = std::vector(8, ones)}, "limit of 8"},
             {{.depots = {{}}, .shipments = {{0, 1}}}, "stop 0 is a depot"},
             {{.depots = {{}}, .shipments = {{1, 2}, {2, 3}}}, "in a shipment already"},
             {{.depots = {{}}, .demands = ones, .shipments = {{1, 2}}}, "pickup at stop 1 is 0"},
             {{.depots = {{}}, .priorities = ones}, "optional"},
             {{.depots = {{DepotSite::centers}}, .prizes = ones}, "cluster centers"}}) {
        EXPECT_THAT(refusal([&, &own = fleet] { std::ignore = along_a_road(own); }),
                    HasSubstr(cause));
    }
}

TEST(Requests, ThousandsOfWindowsOnOneTourAreKept) {
    const std::vector<Point> points = scatter(2500, 1);
    const Solution tour =
        solve(Problem(points).set_shape({.start = 0}), {.effort = Effort::fast, .backend = kCpu});
    Fleet fleet{.depots = {{}}};
    double clock = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Point from = points[tour.routes[0][i - 1]];
        const Point to = points[tour.routes[0][i]];
        clock += std::hypot(to.x - from.x, to.y - from.y);
        fleet.windows.push_back({tour.routes[0][i], std::max(0.0, clock - 500), clock + 500});
    }
    EXPECT_LT(solve(Problem(points).set_fleet(fleet), {.backend = kCpu}).length,
              1.03 * tour.length);
}

}  // namespace
}  // namespace gputsp::test
