#include "api/with_clock.hpp"
#include "support/clock.hpp"
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

class Batch : public OnEachBackend {};
GPUTSP_ON_EACH_BACKEND(Batch);

TEST_P(Batch, MixedProblemsEachGetTheirOwnGoodRoute) {
    std::vector<Problem> problems;
    for (const int size : {1, 2, 3, 8, 9, 31, 33, 70}) {
        problems.emplace_back(scatter(size, size, size % 2 == 0 ? 1e-6 : 1e9));
        problems.emplace_back(scatter_whole(size, size), Metric::tsplib_euc)
            .set_shape({.open = true});
    }
    problems.emplace_back(scatter(40, 1)).set_shape({.open = true, .start = 5, .end = 6});
    problems.emplace_back(scatter(40, 2, 80), Metric::haversine).set_fixed_edges({{3, 30}});
    problems.emplace_back(scatter(9, 3)).set_groups(std::vector{0, 1, 2, 0, 1, 2, 0, 1, 2});
    const std::vector<Solution> solutions = solve_batch(problems, {.backend = GetParam()});
    ASSERT_EQ(solutions.size(), problems.size());
    for (std::size_t i = 0; i < problems.size(); ++i) {
        EXPECT_EQ(problems[i].check(solutions[i].routes)[0], solutions[i].length);
        EXPECT_LE(solutions[i].length,
                  1.04 * solve(problems[i], {.backend = kCpu, .solver = Solver::exact}).length)
            << i;
        EXPECT_EQ(solutions[i].report.backend, GetParam());
    }
}

TEST_P(Batch, StopsAtOnePlaceAreVisitedTogether) {
    const Problem corners(scatter_whole(3000, 1, 2));
    const std::vector problems{corners, Problem(corners).set_shape({.open = true, .start = 7})};
    const std::vector<Solution> solutions = solve_batch(problems, {.backend = GetParam()});
    EXPECT_EQ(solutions[0].length, 4);
    EXPECT_EQ(solutions[1].length, 3);
}

TEST_P(Batch, NoTourIsLongerThanItsStopsOwnOrder) {
    const std::vector<Point> points = scatter(400, 1);
    const Solution good = solve(Problem(points), {.backend = kCpu});
    std::vector<Point> ordered;
    for (const int stop : good.routes[0]) ordered.push_back(points[stop]);
    const auto solutions = solve_batch(std::vector{Problem(points), Problem(ordered)},
                                       {.effort = Effort::fast, .backend = GetParam()});
    EXPECT_GT(solutions[0].length, 1.001 * good.length);
    EXPECT_LE(solutions[1].length, good.length);
}

TEST_P(Batch, MayBeEmptyOrOutOfTimeButTakesNoTarget) {
    EXPECT_TRUE(solve_batch({}, {.backend = GetParam()}).empty());
    const std::vector problems{Problem(scatter(30, 1)).set_shape({.open = true, .start = 4})};
    EXPECT_EQ(solve_batch(problems, {.time_limit = 0, .backend = GetParam()})[0].routes[0][0], 4);
    EXPECT_THROW(std::ignore = solve_batch(problems, {.target_length = 1}), InvalidInput);
}

TEST_P(Batch, TheBestEffortFindsTheOptimaOfSmallToursAndPaths) {
    std::vector<Problem> problems;
    for (unsigned seed = 0; seed < 4; ++seed)
        problems.emplace_back(scatter(40, seed)).set_shape({.open = seed % 2 == 1});
    problems.emplace_back(scatter(40, 5)).set_fixed_edges({{3, 30}, {30, 7}});
    const auto solutions = solve_batch(problems, {.effort = Effort::best, .backend = GetParam()});
    for (std::size_t i = 0; i < problems.size(); ++i)
        EXPECT_NEAR(solutions[i].length, proven_optimum(problems[i]), 1e-6 * solutions[i].length)
            << i;
}

TEST(BatchEffort, TheBestIsAsGoodAsASolveOfEach) {
    std::vector<Problem> problems;
    double singly = 0;
    for (unsigned seed = 1; seed <= 6; ++seed)
        singly += solve(problems.emplace_back(scatter(600, seed)), {.backend = kCpu}).length;
    double together = 0;
    for (const Solution& own : solve_batch(problems, {.effort = Effort::best, .backend = kCpu}))
        together += own.length;
    EXPECT_LT(together, 1.0003 * singly);
}

TEST(BatchEffort, EachBuysShorterToursAndTheBestAreNearlyOptimal) {
    std::vector<Problem> problems;
    double optimum = 0;
    for (unsigned seed = 0; seed < 12; ++seed)
        optimum += proven_optimum(problems.emplace_back(scatter(70, seed)));
    const auto total = [&](Effort effort) {
        double sum = 0;
        for (const Solution& solution : solve_batch(problems, {.effort = effort, .backend = kCpu}))
            sum += solution.length;
        return sum;
    };
    EXPECT_LT(total(Effort::balanced), total(Effort::fast));
    EXPECT_LT(total(Effort::best), 1.0005 * optimum);
}

TEST(BatchLimit, OneLargeProblemDoesNotTakeTheTimeOfTheOthers) {
    const std::vector problems{Problem(scatter(10'001, 1)), Problem(scatter(50, 2))};
    const std::vector<Solution> solutions = detail::solve_batch(
        problems, {.time_limit = 1, .backend = kCpu, .threads = 1}, TestClock(5e-3));
    EXPECT_EQ(solutions[0].report.stopped, Stopped::time_limit);
    EXPECT_LT(solutions[1].length, 1.05 * proven_optimum(problems[1]));
}

}  // namespace
}  // namespace gputsp::test
