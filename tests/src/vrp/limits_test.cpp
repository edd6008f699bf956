// Loads, durations and vehicles that differ, in whole solves.
#include "model/problem_data.hpp"
#include "support/haulage.hpp"
#include "vrp/first_routes.hpp"
#include "vrp/improve.hpp"
#include "vrp/partitions.hpp"

namespace gputsp::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string failure_of(const Problem& problem, const Options& options = {}) {
    try {
        std::ignore = solve(problem, options);
    } catch (const NoSolution& failure) {
        return failure.what();
    }
    return "solved";
}

TEST(Limits, EveryCombinationOfRulesEqualsBruteForceAndSoDoThoseWithNoSolution) {
    int solved = 0;
    constexpr int kCases = 1500;
    for (unsigned seed = 0; seed < kCases; ++seed) {
        SCOPED_TRACE(seed);
        const Haulage haulage = draw_haulage(seed, seed % 50 == 0 ? 8 : 1 + seed % 7,
                                             0.55 + 0.05 * (seed % 11), seed % 3 == 0);
        const double optimum = haulage.brute_force();
        const auto solution = attempt([&] { return solve(haulage.problem(), {.backend = kCpu}); });
        ASSERT_EQ(solution.has_value(), optimum < kNone);
        if (!solution) continue;
        EXPECT_NEAR(haulage.verify(*solution).first, optimum, 1e-9 * optimum);
        EXPECT_EQ(haulage.problem().check(solution->routes), solution->route_lengths);
        ++solved;
    }
    EXPECT_GT(solved, kCases / 3);
    EXPECT_LT(solved, kCases * 9 / 10);
}

TEST(Limits, TheSearchAloneFindsTheOptimumOfSmallProblems) {
    const auto host = detail::make_cpu_backend();
    const detail::Deadline deadline;
    const detail::Job job{*host, *host, deadline};
    int missed = 0;
    for (unsigned seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = draw_haulage(seed, 9, 1).problem();
        const detail::ProblemData& data = detail::ProblemData::of(problem);
        detail::Stops stops = detail::Stops::select(data.geometry(), identity(problem.size()));
        if (data.shape.open) stops.add_free_end(0);
        const detail::FleetProblem fleet(data, stops.view());
        const detail::Score best = fleet.score(detail::solve_by_partitions(fleet, 1, deadline));
        const detail::Score found = fleet.score(detail::improve_routes(
            job, fleet, detail::first_routes(job, fleet, Effort::fast), {Effort::fast}));
        EXPECT_EQ(found.violation, 0);
        EXPECT_GE(found.objective, best.objective * (1 - 1e-9));
        missed += found.objective > best.objective * (1 + 1e-9) ? 1 : 0;
    }
    EXPECT_LE(missed, 6);
}

TEST(Limits, LargerProblemsThatHaveASolutionGetOneWhichAnotherSolveNeverWorsens) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        const Haulage haulage = draw_haulage(seed, 20 + static_cast<int>(seed), 1.02);
        const Problem problem = haulage.problem();
        const Solution first = solve(problem, {.effort = Effort::fast, .backend = kCpu});
        const double objective = haulage.verify(first).first;
        const Solution again =
            solve(problem, {.time_limit = 0, .initial_routes = first.routes, .backend = kCpu});
        EXPECT_LE(haulage.verify(again).first, objective * (1 + 1e-9));
    }
}

TEST(Limits, WithNoTimeOrWithMissingLinksRoutesAreValidOrAreNotReturned) {
    int solved = 0;
    for (unsigned seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        const Haulage haulage = draw_haulage(seed, 40, 1.5, true);
        const auto solution =
            attempt([&] { return solve(haulage.problem(), {.time_limit = 0, .backend = kCpu}); });
        solved += solution && haulage.verify(*solution).first < kNone ? 1 : 0;
    }
    EXPECT_GT(solved, 60);
}

TEST(Limits, AFleetWithNoRoomToSpareIsPacked) {
    Dice dice(1);
    std::vector<double> demands{0};
    for (int vehicle = 0; vehicle < 12; ++vehicle) {
        const int first = 10 + dice.below(30);
        const int second = 10 + dice.below(30);
        demands.insert(demands.end(), {1.0 * first, 1.0 * second, 10, 90.0 - first - second});
    }
    const Problem problem =
        Problem(scatter(49, 1))
            .set_fleet({.depots = {{.salesmen = 12, .capacity = 100}}, .demands = demands});
    EXPECT_EQ(solve(problem, {.backend = kCpu}).route_loads, std::vector(12, 100.0));
}

TEST(Limits, ThreeLoadsThatFillEachOfManyVansAreFound) {
    constexpr int kVans = 30;
    Dice dice(2);
    std::vector<double> demands{0};
    for (int van = 0; van < kVans; ++van) {
        const int first = 25 + dice.below(20);
        const int second = 25 + dice.below(15);
        demands.insert(demands.end(), {1.0 * first, 1.0 * second, 100.0 - first - second});
    }
    const Problem problem =
        Problem(scatter(1 + 3 * kVans, 1))
            .set_fleet({.depots = {{.salesmen = kVans, .capacity = 100}}, .demands = demands});
    EXPECT_EQ(solve(problem, {.backend = kCpu}).route_loads, std::vector(kVans, 100.0));
}

TEST(Limits, RoutesThatArePlantedAmongAFewLinksAreFound) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = 20 + static_cast<int>(seed);
        Distances table{size, true, std::vector(size * size, kNone)};
        const auto link = [&](int from, int to) {
            return table.cells[from * size + to] = 1 + (7 * from + 13 * to) % 90;
        };
        for (int i = 0; i < 2 * size; ++i) link(i / 2, dice.below(size));
        Fleet fleet{.demands = std::vector(size, 0.0)};
        const Route order = dice.order(size - 1);
        for (int vehicle = 0; vehicle < 4; ++vehicle) {
            double load = 0;
            double length = 0;
            int at = 0;
            for (int i = vehicle; i < size - 1; i += 4) {
                length += link(std::exchange(at, order[i] + 1), order[i] + 1);
                load += fleet.demands[at] = dice.below(30);
            }
            fleet.depots.push_back({.capacity = load, .max_length = length + link(at, 0)});
        }
        for (int stop = 0; stop < size; ++stop) table.cells[stop * size + stop] = 0;
        EXPECT_EQ(
            solve(table.as_matrix().set_fleet(fleet), {.effort = Effort::fast, .backend = kCpu})
                .routes.size(),
            4);
    }
}

TEST(Limits, OneThatCouldBindButDoesNotLeavesTheRoutesLoose) {
    const Problem problem =
        Problem(scatter(300, 1)).set_fleet({.depots = {{.salesmen = 10, .max_length = 1e5}}});
    const detail::ProblemData& data = detail::ProblemData::of(problem);
    detail::FleetProblem fleet(data, data.geometry());
    detail::Routes routes(10);
    for (const int stop : fleet.customers) routes[stop % 10].stops.push_back(stop);
    ASSERT_TRUE(fleet.has_limits);
    EXPECT_FALSE(fleet.is_packed(routes));
    fleet.types[0].limit.length = fleet.segment(routes[0]).length;
    EXPECT_TRUE(fleet.is_packed(routes));
}

TEST(Limits, ThoseThatNoRouteCouldReachChangeNoRoute) {
    const auto routes_of = [](Objective objective, const Depot& depot) {
        const Fleet fleet{
            .depots = {depot}, .objective = objective, .demands = std::vector(300, 1.0)};
        return solve(Problem(scatter(300, 1)).set_fleet(fleet),
                     {.effort = Effort::fast, .backend = kCpu})
            .routes;
    };
    for (const Objective objective : {Objective::min_sum, Objective::min_max}) {
        EXPECT_EQ(
            routes_of(objective, {.salesmen = 5}),
            routes_of(objective,
                      {.salesmen = 5, .capacity = 299, .max_length = 1e7, .max_duration = 1e15}));
    }
}

/// Each stop lies across the depot from the last, so the route is nearly as long as any can be.
TEST(Limits, OneThatOnlyTheLongestRouteBreaksIsKept) {
    std::vector<Point> points{{0, 0}};
    for (int stop = 1; stop <= 20; ++stop) points.push_back({stop % 2 == 0 ? 1000.0 : -1000.0, 0});
    const Problem problem = Problem(points).set_fleet({.depots = {{.max_length = 39'999}}});
    const detail::ProblemData& data = detail::ProblemData::of(problem);
    const detail::FleetProblem fleet(data, data.geometry());
    const detail::Score score = fleet.score({{0, fleet.customers}});
    EXPECT_EQ(score.total, 40'000);
    EXPECT_GT(score.violation, 0);
}

TEST(Limits, MinMaxBalancesDurationsWhereTheServiceIsUneven) {
    const std::vector<Point> points = scatter(200, 1);
    std::vector<double> service(200);
    for (int stop = 0; stop < 200; ++stop) service[stop] = points[stop].x < 300 ? 500 : 0;
    const Problem problem = Problem(points).set_fleet({.depots = {{.salesmen = 4}},
                                                       .objective = Objective::min_max_duration,
                                                       .service_times = service});
    const Solution solution = solve(problem, {.effort = Effort::fast, .backend = kCpu});
    const auto [least, most] = std::ranges::minmax(solution.route_durations);
    EXPECT_LT(most, 1.05 * least);
    EXPECT_EQ(solve(problem, {.target_length = 1.2 * most, .backend = kCpu}).report.stopped,
              Stopped::target);
}

TEST(Limits, SalesmenWhoMayStayHomeMakeOneGoodTour) {
    const Problem tour(scatter(400, 1));
    const Solution solution = solve(
        Problem(tour).set_fleet({.depots = {{.salesmen = 5}}, .min_stops = 0}), {.backend = kCpu});
    EXPECT_EQ(solution.routes.size(), 1);
    EXPECT_LT(solution.length, 1.005 * solve(tour, {.backend = kCpu}).length);
}

TEST(Limits, WhatIsPlainlyImpossibleIsRefusedWithTheStopOrTheShortfall) {
    const auto refused = [](Depot depot, const std::vector<double>& service = {}) {
        return refusal([&] {
            std::ignore = solve(
                Problem({{0, 0}, {3, 4}, {0, 10}, {1, 0}})
                    .set_fleet(
                        {.depots = {depot}, .demands = {99, 4, 6, 5}, .service_times = service}));
        });
    };
    EXPECT_THAT(refused({.salesmen = 3, .capacity = 5}), HasSubstr("stop 2 is too heavy"));
    EXPECT_THAT(refused({.salesmen = 2, .capacity = 7}), HasSubstr("is 1 too little"));
    EXPECT_THAT(refused({.salesmen = 3, .max_length = 19}),
                AllOf(HasSubstr("stop 2 is too far"), HasSubstr("length 20")));
    EXPECT_THAT(refused({.salesmen = 3, .max_duration = 21}, {0, 12, 0, 0}),
                AllOf(HasSubstr("stop 1 is too far"), HasSubstr("duration 22")));
    EXPECT_THAT(refused({.max_duration = 100}, {0, 40, 40, 40}), HasSubstr("20 too little"));
    const Fleet uneven{.depots = {{.capacity = 9}, {.capacity = 3}}, .demands = {0, 4, 4}};
    EXPECT_THAT(refusal([&] { std::ignore = solve(Problem(scatter(3, 1)).set_fleet(uneven)); }),
                HasSubstr("vehicle 1 must set out"));
}

TEST(Limits, AStopIsNotTooFarWhileADetourLeadsThere) {
    const std::vector<double> cells{0, 1, 50, 1, 1, 0, 1, 9, 50, 1, 0, 1, 1, 9, 1, 0};
    Problem problem = Problem::from_matrix(4, cells);
    problem.set_fleet({.depots = {{.salesmen = kAsNeeded, .max_length = 4}}});
    EXPECT_EQ(solve(problem).length, 4);
    problem.set_fleet({.depots = {{.salesmen = kAsNeeded, .max_length = 3.9}}});
    EXPECT_THAT(refusal([&] { std::ignore = solve(problem); }), HasSubstr("the length 4"));
}

TEST(Limits, ASearchThatFindsNothingSaysWhatWasShort) {
    for (const int size : {4, 40}) {  // Each vehicle can take only one.
        const Problem problem = Problem(scatter(size, 1))
                                    .set_fleet({.depots = {{.salesmen = size - 2, .capacity = 10}},
                                                .demands = std::vector(size, 6.0)});
        EXPECT_THAT(failure_of(problem, {.effort = Effort::fast, .backend = kCpu}),
                    AllOf(HasSubstr(size == 4 ? "there are no routes" : "no routes were found"),
                          HasSubstr("route(s) exceed the capacity by 2 ")));
    }
}

TEST(Limits, TheyHoldAtAnyScaleAndBesideAnOffsetOrVastDistances) {
    for (const double unit : {1e-200, 1.0, 1e200}) {
        Problem problem({{0, 0}, {3 * unit, 0}, {0, 4 * unit}});
        problem.set_fleet({.depots = {{.salesmen = kAsNeeded, .max_length = 11 * unit}}});
        EXPECT_NEAR(solve(problem).length / unit, 14, 1e-9);
    }
    const auto triangle = [](double a, double b, double c, double limit) {
        return Problem::from_matrix(3, std::vector{0.0, a, b, a, 0.0, c, b, c, 0.0})
            .set_fleet({.depots = {{.salesmen = 2, .max_length = limit}}, .min_stops = 0});
    };
    EXPECT_EQ(solve(triangle(1e9 + 1, 1e9 + 2, 1e9 + 3, 4e9)).routes.size(), 1);
    EXPECT_EQ(solve(triangle(1e9 + 1, 1e9 + 2, 1e9 + 3, 3e9)).routes.size(), 2);
    EXPECT_THAT(failure_of(triangle(1, 1e30, 1, 1e20)), HasSubstr("keep the limits"));
}

class LimitsPipeline : public OnEachBackend {};
GPUTSP_ON_EACH_BACKEND(LimitsPipeline);

TEST_P(LimitsPipeline, TheBackendPolishesRoutesThatKeepTheirLimits) {
    for (unsigned seed = 0; seed < 4; ++seed) {
        SCOPED_TRACE(seed);
        const Haulage haulage = draw_haulage(seed, 30, 1.2);
        const Solution solution =
            solve(haulage.problem(), {.effort = Effort::fast, .backend = GetParam()});
        EXPECT_EQ(solution.report.backend, GetParam());
        const Solution on_host =
            solve(haulage.problem(), {.effort = Effort::fast, .backend = kCpu});
        EXPECT_LT(haulage.verify(solution).first, 1.1 * haulage.verify(on_host).first);
    }
}

}  // namespace
}  // namespace gputsp::test
