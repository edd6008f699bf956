#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::ComputeBackend;
using detail::Deadline;
using detail::Geometry;
using detail::Lists;
using detail::Moves;

class KernelSearch : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelSearch);

/// The 2-opt moves that link a city to one of its four nearest, in place of a longer edge.
void expect_two_optimal(const Geometry& geometry, std::span<const int> tour) {
    const auto size = static_cast<int>(tour.size());
    const auto d = [&](int i, int j) {
        return geometry.distance(tour[(i + size) % size], tour[(j + size) % size]);
    };
    for (int i = 0; i < size; ++i) {
        std::vector<double> sorted;
        sorted.reserve(size);
        for (int j = 0; j < size; ++j) sorted.push_back(d(i, j));
        std::ranges::sort(sorted);
        for (int j = 0; j < size; ++j) {
            if (j == i || (size > 9 && d(i, j) >= sorted[5])) continue;
            for (const int step : {1, -1}) {
                if (d(i, j) >= d(i, i + step)) continue;
                ASSERT_GE(d(i, j) + d(i + step, j + step), d(i, i + step) + d(j, j + step))
                    << size << " cities";
            }
        }
    }
}

TEST_P(KernelSearch, EverySearchEndsAtATwoOptimumOfItsCandidates) {
    with_backend([](ComputeBackend& backend) {
        for (const Moves moves :
             {Moves::two_opt, Moves::or_opt, Moves::three_opt, Moves::lin_kernighan}) {
            const Lists given =
                lists_of({std::begin(kAwkwardSizes),
                          std::end(kAwkwardSizes) - (moves == Moves::two_opt ? 0 : 3)});
            const auto stops =
                stops_of(scatter_whole(given.offsets.back(), 5, moves == Moves::or_opt ? 12 : 500),
                         Metric::tsplib_euc);
            Lists tours = given;
            backend.solve_batch(
                stops.view(), tours, {},
                {.construct = moves != Moves::or_opt, .moves = moves, .to_optimum = true},
                Deadline());
            for (int i = 0; i < given.count(); ++i) {
                ASSERT_TRUE(std::ranges::is_permutation(tours[i], given[i]));
                expect_two_optimal(stops.view(), tours[i]);
            }
        }
    });
}

TEST_P(KernelSearch, OrOptLeavesNoSegmentWorthMoving) {
    constexpr int kSize = 9;  // Every city is a candidate of every other.
    Lists tours = lists_of(std::vector(40, kSize));
    const auto stops = stops_of(scatter_whole(40 * kSize, 6), Metric::tsplib_euc);
    with_backend([&](ComputeBackend& backend) {
        backend.solve_batch(stops.view(), tours, {}, {.moves = Moves::or_opt, .to_optimum = true},
                            Deadline());
    });
    for (int i = 0; i < tours.count() * kSize; ++i) {
        Route tour(tours[i / kSize].begin(), tours[i / kSize].end());
        std::ranges::rotate(tour, tour.begin() + i % kSize);
        for (int move = 0; move < 3 * kSize * 2; ++move) {
            const int length = 1 + move / (2 * kSize);
            Route moved = tour;
            if (move % 2 == 1) std::reverse(moved.begin(), moved.begin() + length);
            std::rotate(moved.begin(), moved.begin() + length,
                        moved.begin() + std::max(length, move / 2 % kSize));
            ASSERT_GE(detail::route_length(stops.view(), moved),
                      detail::route_length(stops.view(), tour));
        }
    }
}

TEST_P(KernelSearch, KicksAndReplicasKeepFixedEdges) {
    Lists tours = lists_of({120});
    std::vector<std::uint8_t> fixed_after(120);
    for (const int slot : {0, 1, 50, 119}) fixed_after[slot] = 1;
    const auto stops = stops_of(scatter(120, 7), Metric::euclidean);
    with_backend([&](ComputeBackend& backend) {
        backend.solve_batch(stops.view(), tours, fixed_after,
                            {.construct = true, .kicks_per_city = 0.2F, .replicas = 3}, Deadline());
    });
    Problem problem(stops.points);
    problem.set_fixed_edges({{0, 1}, {1, 2}, {50, 51}, {119, 0}});
    EXPECT_LT(problem.check({tours.items})[0], plain_length(stops.points, identity(120)) / 4);
}

TEST_P(KernelSearch, ATourTooLargeForSharedMemoryIsSolved) {
    constexpr int kSize = 6400;
    std::vector<Point> points;
    points.reserve(kSize);
    for (const int i : identity(kSize))
        points.push_back({std::cos(2 * M_PI * i / kSize), std::sin(2 * M_PI * i / kSize)});
    Lists tours = lists_of({kSize});
    for (int i = 0; i + 3 < kSize; i += 50) std::swap(tours.items[i], tours.items[i + 1]);
    with_backend([&](ComputeBackend& backend) {
        backend.solve_batch(stops_of(points, Metric::euclidean).view(), tours, {},
                            {.moves = Moves::two_opt}, Deadline());
    });
    EXPECT_NEAR(plain_length(points, tours.items), 2 * M_PI, 1e-5);
}

}  // namespace
}  // namespace gputsp::test
