#include "exact/assignment.hpp"

#include "exact/dense_assignment.hpp"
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
    const auto [duals, predecessors] = detail::solve_assignment(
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

TEST(DenseAssignment, ItIsTheCheapestOfAllPermutations) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const int size = 1 + trial % 7;
        std::vector<std::int32_t> costs(size * size);
        for (std::int32_t& cost : costs)
            cost = static_cast<int>(random() % (trial % 2 == 0 ? 3 : detail::kMostAssignmentCost));
        const auto total = [&](const Route& columns) {
            int sum = 0;
            for (int row = 0; row < size; ++row) sum += costs[row * size + columns[row]];
            return sum;
        };
        Route columns = identity(size);
        int least = total(columns);
        while (std::ranges::next_permutation(columns).found)
            least = std::min(least, total(columns));
        columns = detail::assign_rows(costs, size);
        ASSERT_TRUE(is_permutation(columns, size));
        EXPECT_EQ(total(columns), least);
    }
}

}  // namespace
}  // namespace gputsp::test
