// Inputs as they really are: towns, buildings, scattered groups, long strokes and slopes.
#include "api/with_clock.hpp"
#include "support/clock.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

constexpr int kTwins = 20;
const Options kFast{.effort = Effort::fast, .backend = kCpu};

std::vector<Point> with_twins(const std::vector<Point>& buildings) {
    std::vector<Point> points = scatter(kTwins * static_cast<int>(buildings.size()), 9, 0.01);
    for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = {points[i].x + buildings[i / kTwins].x, points[i].y + buildings[i / kTwins].y};
    return points;
}

/// The stops of a group are drawn from the whole map.
std::vector<int> groups_of(int count, int size) {
    std::vector<int> groups = identity(count);
    for (int& group : groups) group /= size;
    return groups;
}

class KernelShapes : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelShapes);

constexpr detail::Round kGreedyStretches{
    .kind = detail::RoundKind::stretches,
    .regions = 3,
    .search = {.construct = true, .moves = detail::Moves::none}};

TEST_P(KernelShapes, BuildingsContractAndTheirStopsFollowTheTourOfThose) {
    const std::vector<Point> points = with_twins(lattice(8, 6));
    const auto stops = stops_of(points, Metric::euclidean);
    const auto even = stops_of(scatter(900, 1), Metric::euclidean);
    with_backend([&](detail::ComputeBackend& backend) {
        const detail::Deadline deadline;
        EXPECT_FALSE(backend.open(even.view(), {}, deadline)->contract(1));
        const auto workspace = backend.open(stops.view(), {}, deadline);
        ASSERT_TRUE(workspace->contract(1));
        EXPECT_THAT(workspace->cities(), testing::AllOf(testing::Ge(48), testing::Le(56)));
        workspace->solve_clusters(1, {.construct = true}, false);
        const double course = workspace->estimate();
        workspace->expand(kGreedyStretches);
        ASSERT_TRUE(is_permutation(workspace->tour(), 48 * kTwins));
        EXPECT_NEAR(plain_length(points, workspace->tour()), course, 48 * 0.06);
    });
}

TEST_P(KernelShapes, ScatteredGroupsAreEachEnteredOnce) {
    auto stops = stops_of(scatter(600, 2), Metric::euclidean);
    stops.groups = groups_of(600, 3);
    Problem problem(stops.points);
    problem.set_groups(stops.groups);
    with_backend([&](detail::ComputeBackend& backend) {
        const detail::Deadline deadline;
        const auto workspace = backend.open(stops.view(), {}, deadline);
        ASSERT_EQ(workspace->layout(), detail::Layout::scattered_groups);
        workspace->solve_groups(kGreedyStretches);
        EXPECT_LT(problem.check({workspace->tour()})[0], 0.65 * problem.check({identity(600)})[0]);
    });
}

TEST(Shapes, TwinsAddLittleToTheTourOfTheirBuildingsInAnyShapeOfRoute) {
    const std::vector<Point> buildings = scatter(500, 1);
    for (const Shape& shape : {Shape{}, {.open = true}, {.open = true, .start = 0}}) {
        const double best = solve(Problem(buildings).set_shape(shape), {.backend = kCpu}).length;
        EXPECT_LT(solve(Problem(with_twins(buildings)).set_shape(shape), kFast).length,
                  1.025 * best);
    }
}

TEST(Shapes, ScatteredGroupsCostLittleMoreThanTheirShortestPaths) {
    constexpr int kSize = 9000;
    const std::vector<Point> points = scatter(kSize, 3);
    double paths = 0;
    for (int first = 0; first < kSize; first += 3) {
        const auto side = [&](int i) {
            return plain_length(points, {first + i, first + (i + 1) % 3}, true);
        };
        paths += side(0) + side(1) + side(2) - std::max({side(0), side(1), side(2)});
    }
    Problem problem(points);
    problem.set_groups(groups_of(kSize, 3));
    for (const Shape& shape : {Shape{}, {.open = true, .start = 4, .end = 77}})
        EXPECT_LT(solve(problem.set_shape(shape), kFast).length, 1.025 * paths);
}

// Each stroke ends 300 to the right of a start, and no route travels less than all of those.
TEST(Shapes, OneWayStrokesThatFlowOneWayTravelLittleMoreThanTheFlow) {
    constexpr int kSize = 2000;
    const std::vector<Point> starts = scatter(kSize, 4);
    std::vector<Point> ends(starts.rbegin(), starts.rend());
    for (Point& end : ends) end.x += 300;
    Problem problem = Problem::from_strokes(starts, ends, Direction::one_way);
    for (const Shape& shape : {Shape{},
                               {.open = true},
                               {.open = true, .start = 5},
                               {.open = true, .end = 5},
                               {.open = true, .start = 5, .end = 6}})
        EXPECT_NEAR(solve(problem.set_shape(shape), kFast).length, 300 * kSize, 3 * kSize);
}

Problem uphill(const std::vector<Point>& points, double share_of_descent) {
    const auto size = static_cast<int>(points.size());
    const std::vector<Point> heights = scatter(size, 6, 300);
    DistanceMatrix costs(size);
    for (int from = 0; from < size; ++from) {
        for (int to = 0; to < size; ++to) {
            const double climb = heights[to].x - heights[from].x;
            const double effort =
                climb > 0 ? (1 - share_of_descent) * climb : -share_of_descent * climb;
            costs.set_from(from, to, plain_length(points, {from, to}, true) + effort);
        }
    }
    return Problem::from_distances(std::move(costs));
}

TEST(Shapes, ATourThatPaysForClimbsIsAsShortAsOneThatPaysHalfBothWays) {
    const std::vector<Point> points = scatter(1600, 5);
    const Options options{.backend = kCpu};
    EXPECT_LT(solve(uphill(points, 0), options).length,
              1.003 * solve(uphill(points, 0.5), options).length);
}

// The mean of the cheapest assignment tends to π² / 6 of the widest cost, and so does the tour's.
TEST(Shapes, AFastTourOfIndependentCostsIsNearlyTheirCheapestAssignment) {
    constexpr int kSize = 1000;
    detail::Random random(1);
    std::vector<double> costs(std::size_t{kSize} * kSize);
    for (double& cost : costs) cost = random.unit();
    Problem problem = Problem::from_matrix(kSize, costs);
    for (const Shape shape : {Shape{}, {.open = true, .start = 5, .end = 6}})
        EXPECT_LT(solve(problem.set_shape(shape), kFast).length, 1.12 * 1.645);
}

double length_of_nearest_neighbor(const Problem& problem) {
    Route route = identity(problem.size());
    for (auto next = route.begin() + 1; next != route.end(); ++next)
        std::iter_swap(next, std::ranges::min_element(next, route.end(), {}, [&](int stop) {
                           return problem.distance(next[-1], stop);
                       }));
    return problem.check({route})[0];
}

/// The limits count readings of the clock.
void expect_no_worse_than_nearest_neighbor(const Problem& problem, int last_limit) {
    const double nearest = length_of_nearest_neighbor(problem);
    for (int limit = 0; limit < last_limit; limit += 1 + limit / 8) {
        const TestClock clock(1);
        const Options options{.time_limit = limit, .backend = kCpu};
        EXPECT_LE(detail::solve(problem, options, clock).length, nearest) << limit;
    }
}

TEST(Shapes, NoLimitLeavesAMatrixWorseThanNearestNeighbour) {
    constexpr int kSize = 400;
    expect_no_worse_than_nearest_neighbor(uphill(scatter(kSize, 7), 0), 3 * kSize);
}

TEST(Shapes, NoLimitLeavesPointsWorseThanNearestNeighbour) {
    expect_no_worse_than_nearest_neighbor(Problem(scatter(2000, 8)), 200);
    expect_no_worse_than_nearest_neighbor(Problem(with_twins(scatter(200, 8))), 200);
}

}  // namespace
}  // namespace gputsp::test
