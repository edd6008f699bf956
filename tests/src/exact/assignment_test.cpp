#include "exact/assignment.hpp"

#include "model/problem_data.hpp"
#include "support/clock.hpp"
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

// The clock is read once for each row that is read again.
TEST(Duals, LinksThatAllLeanOneWayNeedFewReadingsOfEachRow) {
    constexpr int kSize = 1500;
    const std::vector<Point> loads = scatter(kSize, 1, 1000);
    DistanceMatrix costs(kSize);
    for (int from = 0; from < kSize; ++from) {
        for (int to = 0; to < kSize; ++to) {
            const double along = 20 * (loads[to].x - loads[from].x) - 2000;
            if (to != from)
                costs.set_from(from, to, std::hypot(along, loads[to].y - loads[from].y));
        }
    }
    const Problem problem = Problem::from_distances(std::move(costs));
    const TestClock clock(1);
    const std::vector<double> duals = detail::find_duals(
        detail::ProblemData::of(problem).stops->matrix, detail::Deadline(1e9, nullptr, clock));
    EXPECT_LT(clock.seconds(), 45 * kSize);
    ASSERT_EQ(duals.size(), 2 * kSize);
    double least_left = HUGE_VAL;
    for (int from = 0; from < kSize; ++from) {
        for (int to = 0; to < kSize; ++to) {
            const double dual = duals[2 * from + 1] + duals[2 * to];
            if (to != from) least_left = std::min(least_left, problem.distance(from, to) - dual);
        }
    }
    EXPECT_GE(least_left, 0);
}

}  // namespace
}  // namespace gputsp::test
