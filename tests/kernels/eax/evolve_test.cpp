#include "base/parallel.hpp"
#include "support/clock.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

struct Evolved {
    double length;
    double work;  ///< In readings of the clock.
};

Evolved evolve_within(const std::vector<Point>& points, int population, double work) {
    const TestClock clock(1);
    const detail::Deadline far(1e12, nullptr, clock);
    detail::Lists tours = lists_of({static_cast<int>(points.size())});
    detail::with_threads(1, [&] {
        detail::make_cpu_backend()->solve_batch(stops_of(points, Metric::euclidean).view(), tours,
                                                {}, {.population = population, .seconds = work},
                                                far);
    });
    return {plain_length(points, tours.items), far.elapsed()};
}

TEST(KernelEax, APopulationComesCloserToTheBoundThanKicksDo) {
    const std::vector<Point> points = scatter(1500, 1);
    const Solution kicked = solve(
        Problem(points), {.effort = Effort::fast, .compute_lower_bound = true, .backend = kCpu});
    const double length = evolve_within(points, 30, HUGE_VAL).length;
    EXPECT_LT(length, kicked.length);
    EXPECT_LT(length, 1.009 * kicked.lower_bound.value_or(0));
}

TEST(KernelEax, ALatePopulationIsHalvedAndStillConverges) {
    const std::vector<Point> points = scatter(1000, 2);
    const Evolved unhurried = evolve_within(points, 40, HUGE_VAL);
    const Evolved late = evolve_within(points, 40, 0.3 * unhurried.work);
    EXPECT_LT(late.work, 0.45 * unhurried.work);
    EXPECT_LT(late.length, 1.003 * unhurried.length);
}

TEST(KernelEax, WithNoTimeOnlyTheSmallestPopulationIsMade) {
    const std::vector<Point> points = scatter(300, 3);
    EXPECT_EQ(evolve_within(points, 200, 0).length, evolve_within(points, 5, HUGE_VAL).length);
}

}  // namespace
}  // namespace gputsp::test
