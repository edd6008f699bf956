#include <cmath>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

using testing::HasSubstr;

TEST(Problem, DistancesFollowEachMetricsDefinition) {
    const auto distance = [](Metric metric, Point a, Point b) {
        return Problem({a, b}, metric).distance(0, 1);
    };
    EXPECT_DOUBLE_EQ(distance(Metric::euclidean, {0, 0}, {3e200, 4e200}), 5e200);
    EXPECT_EQ(distance(Metric::tsplib_euc, {0, 0}, {1.5, 2}), 3);
    EXPECT_EQ(distance(Metric::tsplib_euc, {0, 0}, {1, 1}), 1);
    EXPECT_EQ(distance(Metric::tsplib_ceil, {0, 0}, {1, 1}), 2);
    EXPECT_EQ(distance(Metric::tsplib_ceil, {0, 0}, {3, 4}), 5);
    EXPECT_EQ(distance(Metric::tsplib_floor, {0, 0}, {2, 2}), 2);
    EXPECT_EQ(distance(Metric::tsplib_floor, {0, 0}, {3, 4}), 5);
    EXPECT_EQ(distance(Metric::dimacs, {0, 0}, {2, 2}), 2.8);
    EXPECT_EQ(distance(Metric::tsplib_man, {0, 0}, {3.2, -4.4}), 8);
    EXPECT_EQ(distance(Metric::tsplib_max, {0, 0}, {3.2, -4.4}), 4);
    EXPECT_EQ(distance(Metric::tsplib_att, {0, 0}, {30, 40}), 16);
    EXPECT_EQ(distance(Metric::tsplib_geo, {0, 0}, {0.30, 0}), 56);  // Half a degree.
    EXPECT_EQ(distance(Metric::tsplib_geom, {0, 0}, {1, 0}), 111324);
    EXPECT_NEAR(distance(Metric::haversine, {179, 0}, {-179, 0}), 222.390, 1e-3);
    EXPECT_NEAR(distance(Metric::haversine, {10, 90}, {-120, 90}), 0, 1e-9);
    EXPECT_EQ(Problem({{0, 0}, {2, 3}}, Metric::tsplib_euc, {0, 6}).distance(0, 1), 7);
}

TEST(Problem, RefusesBadStopsAndNamesThem) {
    EXPECT_THAT(refusal([] { Problem(std::vector<Point>{}); }), HasSubstr("at least one stop"));
    EXPECT_THAT(refusal([] { Problem({{0, 0}, {NAN, 0}}); }), HasSubstr("stop 1"));
    EXPECT_THAT(refusal([] { Problem({{0, HUGE_VAL}}); }), HasSubstr("stop 0"));
    EXPECT_THAT(refusal([] { Problem({{40, 120}}, Metric::haversine); }), HasSubstr("swapped"));
    EXPECT_THAT(refusal([] { Problem({{0, 0}}, Metric::tsplib_euc, {1, 2}); }),
                HasSubstr("2 heights"));
    EXPECT_THAT(
        refusal([] { std::ignore = Problem::from_matrix(2, std::vector{0.0, -1.0, -1.0, 0.0}); }),
        HasSubstr("-1"));
    EXPECT_THAT(refusal([] { std::ignore = Problem::from_matrix(3, std::vector{0.0}); }),
                HasSubstr("9 values"));
}

TEST(Problem, RefusesImpossibleRulesAndStaysAsItWas) {
    Problem problem(scatter(6, 1));
    EXPECT_THAT(refusal([&] { problem.set_fixed_edges({{0, 1}, {0, 2}, {0, 3}}); }),
                HasSubstr("stop 0 would need more than two"));
    EXPECT_THAT(refusal([&] { problem.set_fixed_edges({{0, 1}, {1, 2}, {2, 0}}); }),
                HasSubstr("loop"));
    EXPECT_THAT(refusal([&] { problem.set_shape({.end = 2}); }), HasSubstr("open"));
    EXPECT_THAT(refusal([&] { problem.set_shape({.open = true, .start = 6}); }),
                HasSubstr("stop 6"));
    EXPECT_THAT(refusal([&] { problem.set_groups(std::vector{1, 2}); }),
                HasSubstr("2 group labels"));
    EXPECT_THAT(refusal([&] { problem.set_fleet({.depots = {{.salesmen = 3}}, .min_stops = 2}); }),
                HasSubstr("need 6 stops, but there are only 5"));
    EXPECT_THAT(refusal([&] { problem.set_fleet({.depots = {{.salesmen = 2}}, .max_stops = 2}); }),
                HasSubstr("cover 4 stops, but there are 5"));
    EXPECT_EQ(problem.check({{3, 0, 5, 1, 4, 2}}).size(), 1);
}

TEST(Problem, RulesThatCannotGoTogetherAreRefusedByTheLastSetter) {
    Problem path = Problem(scatter(6, 1)).set_shape({.open = true, .start = 3});
    EXPECT_THAT(refusal([&] { path.set_fixed_edges({{3, 1}, {3, 2}}); }), HasSubstr("stop 3"));
    path.set_groups({0, 0, 0, 1, 1, 1});
    EXPECT_THAT(refusal([&] { path.set_shape({.open = true, .start = 3, .end = 4}); }),
                HasSubstr("one stretch"));
    EXPECT_THAT(refusal([&] { path.set_fleet({.max_stops = 5}); }), HasSubstr("no depot"));
    EXPECT_FALSE(path.shape().end);
}

TEST(Problem, NumbersThatAreNoEnumeratorAreRefused) {
    Problem problem(scatter(6, 1));
    EXPECT_THROW(Problem(scatter(6, 1), Metric{14}), InvalidInput);
    EXPECT_THROW(problem.set_fleet({.depots = {{.site = DepotSite{4}}}}), InvalidInput);
    EXPECT_THROW(problem.set_fleet({.depots = {{}}, .objective = Objective{-1}}), InvalidInput);
    for (const Options& options :
         {Options{.effort = Effort{3}}, Options{.backend = Backend{3}},
          Options{.clustering = {ClusterMethod{8}}},
          Options{.clustering = {.method = ClusterMethod::kmeans, .seeding = Seeding{2}}},
          Options{.clustering = {.method = ClusterMethod::hierarchical, .linkage = Linkage{4}}},
          Options{.solver = Solver{10}}, Options{.merge = Merge{7}},
          Options{.merge_order = MergeOrder{3}}, Options{.candidates = Candidates{2}}}) {
        EXPECT_THROW(std::ignore = solve(problem, options), InvalidInput);
    }
}

TEST(Problem, AMoveLeavesItWhole) {
    std::vector problems{Problem(scatter(5, 1))};
    problems.resize(2, problems[0]);
    std::ignore = std::ranges::move(problems.begin(), problems.begin() + 1, problems.begin() + 1);
    EXPECT_EQ(problems[0].points()[4], problems[1].points()[4]);
}

TEST(Problem, CopiesAreIndependent) {
    const Problem original(scatter(5, 1));
    Problem copy = original;
    copy.set_shape({.open = true});
    EXPECT_LT(copy.check({identity(5)})[0], original.check({identity(5)})[0]);
}

TEST(Problem, ARefusalCarriesItsStopsAndItsRouteAsData) {
    const auto caught = [](const std::function<void()>& work) {
        try {
            work();
        } catch (const InvalidInput& fault) {
            return fault;
        }
        return InvalidInput("accepted");
    };
    const Problem plain(scatter(5, 1));
    const InvalidInput unused = caught(
        [&] { std::ignore = Problem(plain).set_fixed_edges({{3, 1}}).check({identity(5)}); });
    EXPECT_THAT(unused.stops(), testing::ElementsAre(3, 1));
    EXPECT_FALSE(unused.route() || unused.problem());
    EXPECT_EQ(unused.message(0), unused.what());
    EXPECT_THAT(unused.message(1), HasSubstr("stop 4 and stop 2"));

    const Problem fleet = Problem(plain).set_fleet({.depots = {{.salesmen = 2}}});
    const InvalidInput nested =
        caught([&] { std::ignore = solve(fleet, {.initial_routes = {{0, 1, 2}, {3, 4}}}); });
    EXPECT_EQ(nested.route(), 1);
    EXPECT_THAT(nested.stops(), testing::ElementsAre(3));
    EXPECT_THAT(nested.message(1), HasSubstr("do not fit: route 2 begins at stop 4"));

    const InvalidInput by_the_caller("stop 7");
    EXPECT_THAT(by_the_caller.stops(), testing::IsEmpty());
    EXPECT_EQ(by_the_caller.message(1), "stop 7");
}

TEST(Problem, CheckNamesEachKindOfFault) {
    const Problem plain(scatter(5, 1));
    const auto fault = [](const Problem& problem, const std::vector<Route>& routes) {
        return refusal([&] { std::ignore = problem.check(routes); });
    };
    EXPECT_THAT(fault(plain, {{0, 1, 2, 3}}), HasSubstr("stop 4 is never visited"));
    EXPECT_THAT(fault(plain, {{0, 1, 1, 2, 3, 4}}), HasSubstr("stop 1 is visited twice"));
    EXPECT_THAT(fault(plain, {{0, 1, 2, 3, 9}}), HasSubstr("no stop 9"));
    EXPECT_THAT(fault(plain, {}), HasSubstr("0 routes"));
    EXPECT_THAT(fault(Problem(plain).set_fixed_edges({{0, 2}}), {identity(5)}),
                HasSubstr("fixed edge"));
    EXPECT_THAT(fault(Problem(plain).set_shape({.open = true, .end = 1}), {identity(5)}),
                HasSubstr("end at stop 1"));
    const Problem grouped = Problem(plain).set_groups(std::vector{7, 7, 3, 3, 7});
    EXPECT_EQ(fault(grouped, {identity(5)}), "accepted");
    EXPECT_THAT(fault(grouped, {{0, 2, 1, 3, 4}}), HasSubstr("second time"));
    EXPECT_THAT(fault(Problem(grouped).set_shape({.open = true}), {identity(5)}),
                HasSubstr("second time"));
    const Problem fleet = Problem(plain).set_fleet({.depots = {{.salesmen = 2}}});
    EXPECT_THAT(fault(fleet, {{0, 1, 2, 3, 4}, {0}}), HasSubstr("too few"));
    EXPECT_THAT(fault(fleet, {{0, 1, 2}, {3, 4}}), HasSubstr("begins at stop 3"));
}

}  // namespace
}  // namespace gputsp::test
