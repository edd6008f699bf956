#include "base/random.hpp"
#include "model/matrix_cells.hpp"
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

// One cell, anywhere, may be the first that needs wider entries or makes the matrix directed.
TEST(MatrixCells, PlacesEveryLayoutWhereverItsOddCellLies) {
    constexpr int kSize = 70;
    detail::Random random(1);
    for (int draw = 0; draw < 200; ++draw) {
        const int sides = 1 + draw % 3;
        const detail::MatrixLayout layout{sides != 1, sides == 3 || draw % 2 == 0, sides != 2,
                                          sides == 3 && draw % 2 == 0};
        const int odd_row = 1 + random.below(kSize - 1);
        const std::pair odd(odd_row, random.below(odd_row));
        const double odd_value = std::array{7.0, 1e5, 0.5, HUGE_VAL}[random.below(4)];
        const auto listed = [&](int row, int column) -> double {
            const bool is_odd =
                odd == std::pair(row, column) || (sides != 3 && odd == std::pair(column, row));
            return is_odd ? odd_value : row * column + row + column;
        };
        detail::MatrixCells cells(layout, kSize, false);
        for (int cell = 0; cell < kSize * kSize; ++cell) {
            const auto [row, column] = std::div(cell, kSize);
            if (column < row ? layout.below : column > row ? layout.above : layout.diagonal)
                cells.add(listed(row, column));
        }
        const Problem problem = Problem::from_distances(cells.take());
        for (int cell = 0; cell < kSize * kSize; ++cell) {
            const auto [from, to] = std::div(cell, kSize);
            const double cost = layout.is_transposed ? listed(to, from) : listed(from, to);
            ASSERT_EQ(problem.distance(from, to), from == to ? 0 : cost) << draw;
        }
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
