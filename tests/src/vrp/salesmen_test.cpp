#include <cmath>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

using testing::HasSubstr;

TEST(Salesmen, FourArmsOfACross) {
    Problem problem({{0, 0}, {10, 0}, {-10, 0}, {0, 10}, {0, -10}});
    const Solution solution =
        solve(problem.set_fleet({.depots = {{.salesmen = 4}}, .objective = Objective::min_max}));
    EXPECT_EQ(solution.longest_route, 20);
    EXPECT_EQ(solution.route_lengths, std::vector(4, 20.0));
}

TEST(Salesmen, EveryVariantAgreesWithBruteForce) {
    const std::vector<std::vector<Depot>> depots{{{.salesmen = 2}},
                                                 {{.stop = 3, .salesmen = 3}},
                                                 {{.stop = 1}, {.stop = 4}},
                                                 {{DepotSite::mean, 0, 2}}};
    for (unsigned variant = 0; variant < 48; ++variant) {
        Fleet fleet{depots[variant % 4],
                    variant / 4 % 2 == 0 ? Objective::min_sum : Objective::min_max};
        if (variant / 16 == 1) fleet.min_stops = 2;
        if (variant / 16 == 2) fleet.max_stops = 3;
        Problem problem(scatter(variant % 4 == 3 ? 6 : 7, variant));
        problem.set_shape({.open = variant / 8 % 2 == 1}).set_fleet(fleet);
        const Solution solution = solve(problem, {.backend = kCpu});
        EXPECT_NEAR(
            fleet.objective == Objective::min_max ? solution.longest_route : solution.length,
            brute_force(problem), 1e-6)
            << variant;
    }
}

TEST(Salesmen, TerritoriesStayAsClusteredWithoutRefinement) {
    Problem problem(patches(200, 4, 1));
    problem.set_fleet({.depots = {{DepotSite::centers, 0, 4}}});
    for (const ClusterMethod method : {ClusterMethod::kmeans, ClusterMethod::affinity,
                                       ClusterMethod::hierarchical, ClusterMethod::factor}) {
        const Solution solution = solve(problem, {.backend = kCpu,
                                                  .clustering = {method},
                                                  .solver = Solver::nearest_insertion,
                                                  .refine = false});
        for (const Route& route : solution.routes) {
            ASSERT_EQ(route.size(), 51);
            EXPECT_TRUE(std::all_of(route.begin() + 1, route.end(),
                                    [&](int stop) { return stop % 4 == route[1] % 4; }));
        }
        EXPECT_LT(solution.longest_route, 80);  // Each depot lies within its patch.
    }
}

TEST(Salesmen, EachDepotServesItsOwnPatch) {
    Problem problem(patches(300, 3, 2));
    problem.set_fleet({.depots = {{.stop = 2}, {.stop = 0}, {.stop = 1}}});
    for (const bool refine : {false, true})
        EXPECT_LT(solve(problem, {.effort = Effort::fast, .backend = kCpu, .refine = refine})
                      .longest_route,
                  100);
}

TEST(Salesmen, MinMaxBalancesLargeProblemsAtLittleCost) {
    const Problem tour(scatter(15'000, 3));
    const Solution solution = solve(Problem(tour).set_fleet({.depots = {{DepotSite::mean, 0, 12}},
                                                             .objective = Objective::min_max}),
                                    {.effort = Effort::fast, .backend = kCpu});
    EXPECT_LT(solution.longest_route, 1.01 * solution.length / 12);
    EXPECT_LT(solution.length,
              1.06 * solve(tour, {.effort = Effort::fast, .backend = kCpu}).length);
}

TEST(Salesmen, UnderMinMaxTheOtherRoutesAreShortToo) {
    std::vector<Point> points = scatter(80, 4, 10);
    points.push_back({1000, 0});
    const Solution solution = solve(
        Problem(points).set_fleet({.depots = {{.salesmen = 3}}, .objective = Objective::min_max}),
        {.backend = kCpu});
    EXPECT_NEAR(solution.longest_route, plain_length(points, {0, 80}), 1e-6);
    EXPECT_LT(solution.length - solution.longest_route,
              1.05 * solve(Problem(scatter(80, 4, 10)), {.backend = kCpu}).length);
}

TEST(Salesmen, TheMeanOfPlacesLiesAcrossThe180thMeridian) {
    const Solution solution = solve(Problem({{179, 0}, {-179, 0}}, Metric::haversine)
                                        .set_fleet({.depots = {{DepotSite::mean, 0, 2}}}));
    EXPECT_NEAR(std::abs(solution.added_depots.at(0).x), 180, 1e-9);
    EXPECT_NEAR(solution.length, 444.78, 0.005);
}

TEST(Salesmen, OptionsForOneRouteAreRefused) {
    Problem problem(scatter(20, 1));
    problem.set_fleet({.depots = {{.salesmen = 3}}});
    EXPECT_THAT(refusal([&] { std::ignore = solve(problem, {.compute_lower_bound = true}); }),
                HasSubstr("single route"));
    EXPECT_THAT(
        refusal([&] { std::ignore = solve(problem, {.clustering = {ClusterMethod::kmeans, 4}}); }),
        HasSubstr("3 clusters"));
    EXPECT_THAT(refusal([&] { problem.set_fixed_edges({{1, 2}}); }), HasSubstr("single route"));
}

}  // namespace
}  // namespace gputsp::test
