#include "api/with_clock.hpp"
#include "backend.hpp"
#include "base/parallel.hpp"
#include "model/problem_data.hpp"
#include "support/clock.hpp"
#include "support/haulage.hpp"

namespace gputsp::test {
namespace {

/// With a clock that stands still, none is left out for want of time.
std::vector<Solution> improvements_of(const Problem& problem, Options options) {
    options.backend = kCpu;
    const Solution unwatched = solve(problem, options);
    std::vector<Solution> seen;
    options.on_improvement = [&](const Solution& solution) { seen.push_back(solution); };
    EXPECT_EQ(detail::solve(problem, options, TestClock()).routes, unwatched.routes);
    return seen;
}

TEST(Improvements, TheyKeepTheRulesGetShorterAndChangeNoResult) {
    const Problem points(scatter(600, 1));
    std::vector<Point> twice = scatter(300, 1);
    std::ranges::copy(scatter(300, 1), std::back_inserter(twice));
    const Fleet loaded{.depots = {{.salesmen = kAsNeeded, .capacity = 9}},
                       .demands = std::vector(600, 1.0)};
    for (const Problem& problem :
         {points, Problem(points).set_shape({.open = true, .start = 5}),
          Problem(points).set_fleet(loaded),
          Problem(twice).set_fleet({.depots = {{.site = DepotSite::mean, .salesmen = 3}}}),
          Problem::from_strokes(scatter(300, 1), scatter(300, 2)),
          Dice(1).distances(100, 30).as_matrix()}) {
        const std::vector<Solution> seen = improvements_of(problem, {.effort = Effort::fast});
        ASSERT_FALSE(seen.empty());
        for (const Solution& solution : seen)
            EXPECT_EQ(problem.check(solution.routes), solution.route_lengths);
        EXPECT_TRUE(std::ranges::is_sorted(seen, std::greater(), &Solution::length));
        EXPECT_EQ(improvements_of(problem,
                                  {.effort = Effort::fast, .initial_routes = seen.back().routes})[0]
                      .length,
                  seen.back().length);
    }
}

TEST(Improvements, TheyTakeAFiftiethOfTheTimeAtMost) {
    TestClock clock(0.02);
    int calls = 0;
    const auto take_a_second = [&](const Solution&) {
        clock.advance(1);
        ++calls;
    };
    std::ignore = detail::solve(
        Problem(scatter(3000, 1)),
        {.time_limit = 40, .backend = kCpu, .threads = 1, .on_improvement = take_a_second}, clock);
    EXPECT_EQ(calls, 1);
}

TEST(Improvements, AnEvolutionOffersItsTourAfterEachTurnOfRegions) {
    const Problem problem(scatter(1200, 1));
    const detail::Deadline deadline;
    const auto backend = detail::make_cpu_backend();
    const auto evolved = [&](const detail::TourOffer& offer) {
        const auto workspace =
            backend->open(detail::ProblemData::of(problem).geometry(), {}, deadline);
        detail::with_threads(1, [&] {
            workspace->refine(
                {.kind = detail::RoundKind::evolution, .regions = 4, .search = {.population = 5}},
                offer);
        });
        return workspace->tour();
    };
    std::vector<double> lengths;
    const Route tour =
        evolved([&](const auto& make) { lengths.push_back(problem.check({make()})[0]); });
    EXPECT_EQ(tour, evolved({}));
    lengths.push_back(problem.check({tour})[0]);
    EXPECT_EQ(lengths.size(), 4);
    EXPECT_EQ(std::ranges::adjacent_find(lengths, std::less_equal()), lengths.end());
}

}  // namespace
}  // namespace gputsp::test
