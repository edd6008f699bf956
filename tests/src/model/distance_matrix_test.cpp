#include "base/random.hpp"
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

TEST(DistanceMatrix, KeepsEveryDigitWhicheverValueWidensIt) {
    constexpr int kSize = 40;
    for (const double awkward : {0x1p16 - 1, 0x1p16, 0x1p32 - 1, 0x1p32, 0.1, 1e300, 5e-324}) {
        detail::Random random(1);
        DistanceMatrix matrix(kSize);
        std::vector<double> expected(std::size_t{kSize} * kSize);
        for (int draw = 0; draw < 2000; ++draw) {
            const int a = random.below(kSize);
            const int b = (a + 1 + random.below(kSize - 1)) % kSize;
            const double value = draw == 1900   ? awkward
                                 : draw == 1990 ? 70'000
                                                : random.below(1 << 16);
            matrix.set_between(a, b, expected[a * kSize + b] = expected[b * kSize + a] = value);
        }
        const Problem problem = Problem::from_distances(std::move(matrix));
        for (int cell = 0; cell < kSize * kSize; ++cell)
            ASSERT_EQ(problem.distance(cell / kSize, cell % kSize), expected[cell]) << awkward;
    }
}

TEST(DistanceMatrix, RefusesWhatIsNoStopOrNoDistance) {
    EXPECT_THROW(DistanceMatrix(0), InvalidInput);
    EXPECT_THROW(DistanceMatrix(Problem::kMaxMatrixStops + 1), InvalidInput);
    DistanceMatrix matrix(3);
    EXPECT_THROW(matrix.set_between(0, 3, 1), InvalidInput);
    EXPECT_THROW(std::ignore = matrix.distance(-1, 0), InvalidInput);
    for (const double bad : {-1.0, -HUGE_VAL, 2e300, std::nan("")})
        EXPECT_THROW(matrix.set_between(0, 1, bad), InvalidInput);
    matrix.set_between(1, 1, -1);
    EXPECT_EQ(matrix.distance(1, 1), 0);

    const DistanceMatrix taker = std::move(matrix);
    // NOLINTNEXTLINE(bugprone-use-after-move,clang-analyzer-cplusplus.Move): its state is promised.
    EXPECT_THROW(std::ignore = Problem::from_distances(std::move(matrix)), InvalidInput);
}

}  // namespace
}  // namespace gputsp::test
