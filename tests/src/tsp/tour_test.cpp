#include <cmath>
#include <numbers>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

double fast_length(const std::vector<Point>& points) {
    const Solution solution = solve(Problem(points), {.effort = Effort::fast, .backend = kCpu});
    EXPECT_TRUE(is_permutation(solution.routes[0], static_cast<int>(points.size())));
    EXPECT_NEAR(solution.length, plain_length(points, solution.routes[0]), 1e-12 * solution.length);
    return solution.length;
}

std::vector<Point> transformed(std::vector<Point> points, double scale, double shift) {
    for (Point& point : points) point = {point.x * scale + shift, point.y * scale + shift};
    return points;
}

TEST(Tour, DegenerateInputsHaveTheirKnownLengths) {
    EXPECT_EQ(fast_length({{5, 5}}), 0);
    EXPECT_EQ(fast_length({{0, 0}, {3, 4}}), 10);
    EXPECT_EQ(fast_length({{0, 0}, {3, 0}, {3, 4}}), 12);
    EXPECT_EQ(fast_length(std::vector<Point>(5000, {2, 3})), 0);
    EXPECT_EQ(fast_length(lattice(20'000, 1)), 39'998);
    EXPECT_EQ(fast_length(transformed(lattice(2, 2), 1, 1e9)), 4);
    std::vector<Point> stacks;
    for (int copy = 0; copy < 300; ++copy)
        std::ranges::copy(lattice(3, 2), std::back_inserter(stacks));
    EXPECT_EQ(fast_length(stacks), 6);
    EXPECT_EQ(solve(Problem(lattice(30, 30)), {.backend = kCpu}).length, 900);
}

TEST(Tour, ScaleAndPlaceDoNotMatter) {
    const std::vector<Point> points = scatter(400, 1, 1);
    const double length = fast_length(points);
    for (const auto& [scale, shift] : {std::pair(1e-250, 0.0), {1e250, 0}, {1, 1e9}}) {
        EXPECT_NEAR(fast_length(transformed(points, scale, shift)) / scale, length, 0.02 * length)
            << scale;
    }
}

TEST(Tour, AFarPatchIsSolvedAsWellAsANearOne) {
    std::vector<Point> points = scatter(300, 1, 1);
    const double one_patch = fast_length(points);
    std::ranges::copy(transformed(scatter(300, 1, 1), 1, 1e9), std::back_inserter(points));
    EXPECT_LT(fast_length(points) - 2e9 * std::numbers::sqrt2, 2.05 * one_patch);
}

// Johnson, McGeoch and Rothberg's estimate of the optimum of n uniform cities in the unit square.
TEST(Tour, ManyRegionsComeCloseToTheExpectedOptimum) {
    constexpr int kSize = 30'000;
    EXPECT_LT(fast_length(scatter(kSize, 2, 1)),
              1.025 * 0.7124 * std::sqrt(kSize) * (1 + 0.6 / std::sqrt(kSize)));
}

TEST(Tour, GreatCirclesHaveNoSeamAndNoPole) {
    EXPECT_NEAR(solve(Problem({{179, 0}, {-179, 0}}, Metric::haversine)).length, 444.78, 0.005);
    std::vector<Point>
        meridians;  // One great circle through both poles and along the 180th meridian.
    for (const Point at : scatter(6000, 3, 180))
        meridians.push_back({at.x < 90 ? 0.0 : at.x < 135 ? 180.0 : -180.0, at.y - 90});
    EXPECT_NEAR(
        solve(Problem(meridians, Metric::haversine), {.effort = Effort::fast, .backend = kCpu})
            .length,
        2 * std::numbers::pi * 6371.0088, 0.01);
}

TEST(Tour, PathsOnALine) {
    Problem problem({{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}});
    EXPECT_EQ(solve(problem.set_shape({.open = true})).length, 4);
    const Solution pinned = solve(problem.set_shape({.open = true, .start = 1, .end = 3}));
    EXPECT_EQ(pinned.length, 6);
    EXPECT_EQ(pinned.routes[0], (Route{1, 0, 2, 4, 3}));
    EXPECT_EQ(solve(problem.set_shape({.start = 3})).routes[0][0], 3);

    std::vector<Point> line = lattice(9000, 1);
    std::ranges::sort(line, {}, &Point::x);
    Problem longer(line);
    const Options fast{.effort = Effort::fast, .backend = kCpu};
    EXPECT_EQ(solve(longer.set_shape({.open = true}), fast).length, 8999);
    EXPECT_EQ(solve(longer.set_shape({.open = true, .end = 10}), fast).length, 9009);
    EXPECT_EQ(solve(longer.set_shape({.open = true, .start = 10, .end = 8990}), fast).length, 9018);
}

TEST(Tour, APathBetweenFarCornersIsNoLongerThanATour) {
    std::vector<Point> points = scatter(12'000, 4);
    points[0] = {0, 0};
    points[1] = {1000, 1000};
    Problem problem(points);
    EXPECT_LT(solve(problem.set_shape({.open = true, .start = 0, .end = 1}),
                    {.effort = Effort::fast, .backend = kCpu})
                  .length,
              1.005 * fast_length(points));
}

TEST(Tour, OverlappingGroupsCostLittleMoreThanTheirOwnTours) {
    const std::vector<Point> points = scatter(6000, 5);
    std::vector<int> labels = identity(6000);
    std::vector<std::vector<Point>> groups(3);
    for (int& label : labels) {
        groups[label % 3].push_back(points[label]);
        label %= 3;
    }
    const double apart = fast_length(groups[0]) + fast_length(groups[1]) + fast_length(groups[2]);
    EXPECT_LT(
        solve(Problem(points).set_groups(labels), {.effort = Effort::fast, .backend = kCpu}).length,
        1.02 * apart);
}

TEST(Tour, GroupsThatAreClustersOfTheirOwnAreJoinedWhereTheyFace) {
    const std::vector<Point> points = patches(8000, 2, 6);
    std::vector<int> labels = identity(8000);
    for (int& label : labels) label %= 2;
    EXPECT_LT(
        solve(Problem(points).set_groups(labels), {.effort = Effort::fast, .backend = kCpu}).length,
        1.003 * fast_length(points));
}

TEST(Tour, AMatrixGivesTheTourOfItsPoints) {
    const Problem points(scatter_whole(150, 6), Metric::tsplib_euc);
    std::vector<double> matrix;
    matrix.reserve(150 * 150);
    for (int i = 0; i < 150 * 150; ++i) matrix.push_back(points.distance(i / 150, i % 150));
    EXPECT_EQ(solve(Problem::from_matrix(150, matrix), {.backend = kCpu}).length,
              solve(points, {.solver = Solver::exact}).length);
}

TEST(Tour, AlphaCandidatesAndEvolutionImproveOnTheFirstTour) {
    const Problem problem(scatter(1500, 7));
    const double first =
        solve(problem,
              {.effort = Effort::fast, .backend = kCpu, .solver = Solver::or_opt, .refine = false})
            .length;
    const double alpha =
        solve(problem, {.effort = Effort::fast, .backend = kCpu, .candidates = Candidates::alpha})
            .length;
    const Solution evolved = solve(problem, {.effort = Effort::fast,
                                             .compute_lower_bound = true,
                                             .backend = kCpu,
                                             .solver = Solver::eax});
    EXPECT_LT(alpha, 0.985 * first);
    EXPECT_NE(alpha, solve(problem, {.effort = Effort::fast, .backend = kCpu}).length);
    EXPECT_LT(evolved.length, 1.012 * evolved.lower_bound.value_or(0));
}

class TourOnEachBackend : public OnEachBackend {};
GPUTSP_ON_EACH_BACKEND(TourOnEachBackend);

TEST_P(TourOnEachBackend, EveryKindOfProblemIsSolvedWell) {
    const Problem plain(scatter(90, 8, 80));
    std::vector<int> labels = identity(90);
    for (int& label : labels) label %= 4;
    std::vector<double> matrix;
    matrix.reserve(90 * 90);
    for (int i = 0; i < 90 * 90; ++i) matrix.push_back(plain.distance(i / 90, i % 90));
    for (const Problem& problem :
         {plain, Problem(scatter(90, 8, 80), Metric::haversine), Problem::from_matrix(90, matrix),
          Problem(plain).set_shape({.open = true}), Problem(plain).set_fixed_edges({{1, 2}}),
          Problem(plain).set_groups(labels),
          Problem(plain).set_fleet({.depots = {{.salesmen = 3}}})}) {
        const Solution solution = solve(problem, {.effort = Effort::fast, .backend = GetParam()});
        EXPECT_EQ(solution.report.backend, GetParam());
        EXPECT_LT(solution.length, 1.1 * solve(problem, {.backend = kCpu}).length);
    }
}

TEST_P(TourOnEachBackend, TheStagesCanBeCalledAlone) {
    const Problem problem(patches(120, 4, 9));
    const Clustering clustering = cluster(
        problem,
        {.backend = GetParam(), .clustering = {.method = ClusterMethod::kmeans, .count = 4}});
    std::vector<Route> cycles(4);
    for (int stop = 0; stop < 120; ++stop) {
        EXPECT_EQ(clustering.labels[stop], stop % 4);
        cycles[clustering.labels[stop]].push_back(stop);
    }
    for (const Merge rule : {Merge::sigal, Merge::mid_edge, Merge::centroid}) {
        const Solution merged = merge(problem, cycles, {.backend = GetParam(), .merge = rule});
        EXPECT_EQ(merged.routes, merge(problem, cycles, {.backend = kCpu, .merge = rule}).routes);
        EXPECT_LT(merged.length,
                  3 * 2 * 1420 + 120 * 7);  // Three bridges, and the patches' random orders.
    }
}

TEST(Tour, AnEvolutionOfRegionsAndItsBandComeCloseOnALattice) {
    constexpr int kSide = 246;  // Just too many stops for one evolution.
    const Solution solution =
        solve(Problem(lattice(kSide, kSide)),
              {.effort = Effort::fast, .backend = kCpu, .solver = Solver::eax});
    EXPECT_LT(solution.length, 1.001 * kSide * kSide);
}

}  // namespace
}  // namespace gputsp::test
