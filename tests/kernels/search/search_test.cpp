#include "cpu/host_executor.hpp"
#include "search/partition_crossover.hpp"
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
            backend.search_lists(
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
        backend.search_lists(stops.view(), tours, {}, {.moves = Moves::or_opt, .to_optimum = true},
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
        const int replicas =
            backend.profile().is_wide ? 1 : 3;  // A device has warp groups instead.
        backend.search_lists(stops.view(), tours, fixed_after,
                             {.construct = true, .kicks_per_city = 0.2F, .replicas = replicas},
                             Deadline());
    });
    Problem problem(stops.points);
    problem.set_fixed_edges({{0, 1}, {1, 2}, {50, 51}, {119, 0}});
    EXPECT_LT(problem.check({tours.items})[0], plain_length(stops.points, identity(120)) / 4);
}

TEST_P(KernelSearch, ATourTooLargeForSharedMemoryIsSolved) {
    constexpr int kSize = 12'000;
    std::vector<Point> points;
    points.reserve(kSize);
    for (const int i : identity(kSize))
        points.push_back({std::cos(2 * M_PI * i / kSize), std::sin(2 * M_PI * i / kSize)});
    Lists tours = lists_of({kSize});
    for (int i = 0; i + 3 < kSize; i += 100) std::swap(tours.items[i], tours.items[i + 1]);
    with_backend([&](ComputeBackend& backend) {
        backend.search_lists(stops_of(points, Metric::euclidean).view(), tours, {},
                             {.moves = Moves::two_opt}, Deadline());
    });
    EXPECT_NEAR(plain_length(points, tours.items), 2 * M_PI, 1e-5);
}

/// The length that a plan on the CPU leaves of the points in their given order.
double searched_length(const std::vector<Point>& points, const detail::SearchPlan& plan) {
    Lists tours = lists_of({static_cast<int>(points.size())});
    detail::make_cpu_backend()->search_lists(stops_of(points, Metric::euclidean).view(), tours, {},
                                             plan, Deadline());
    return plain_length(points, tours.items);
}

/// The definition: of all edges in order of length, each that makes no fork and no cycle.
double plain_greedy_length(const std::vector<Point>& points) {
    const auto size = static_cast<int>(points.size());
    std::vector<std::tuple<double, int, int>> edges;
    for (int a = 0; a < size; ++a) {
        for (int b = 0; b < a; ++b) edges.emplace_back(plain_length(points, {a, b}, true), a, b);
    }
    std::ranges::sort(edges);
    std::vector<int> paths = identity(size);
    std::vector<int> degrees(size);
    double total = 0;
    for (const auto& [length, a, b] : edges) {
        if (degrees[a] == 2 || degrees[b] == 2 || paths[a] == paths[b]) continue;
        ++degrees[a];
        ++degrees[b];
        std::ranges::replace(paths, int{paths[a]}, int{paths[b]});
        total += length;
    }
    Route ends = identity(size);
    std::erase_if(ends, [&](int city) { return degrees[city] == 2; });
    return total + plain_length(points, ends, true);
}

TEST(KernelMoves, TheFirstTourIsAsShortAsThePlainGreedyOne) {
    double ours = 0;
    double plain = 0;
    for (unsigned seed = 0; seed < 10; ++seed) {
        ours += searched_length(scatter(300, seed), {.construct = true, .moves = Moves::none});
        plain += plain_greedy_length(scatter(300, seed));
    }
    // The kernel knows only its candidates, so it joins the last few paths in another way.
    EXPECT_NEAR(ours / plain, 1, 0.03);
}

TEST(KernelMoves, EachWiderNeighbourhoodLeavesAShorterTour) {
    const std::vector<Point> points = scatter(4000, 1);
    double before = HUGE_VAL;
    for (const Moves moves :
         {Moves::none, Moves::two_opt, Moves::or_opt, Moves::three_opt, Moves::lin_kernighan}) {
        const double length =
            searched_length(points, {.construct = true, .moves = moves, .to_optimum = true});
        EXPECT_LT(length, 0.997 * before) << static_cast<int>(moves);
        before = length;
    }
}

TEST(KernelMoves, KicksNeverLoseAndReachTheOptimumThatOneSearchMisses) {
    int missed_without = 0;
    int missed_with = 0;
    for (unsigned seed = 0; seed < 10; ++seed) {
        const std::vector<Point> points = scatter(50, seed);
        const double optimum = proven_optimum(Problem(points));
        const auto length = [&](float kicks) {
            return searched_length(
                points, {.construct = true, .moves = Moves::or_opt, .kicks_per_city = kicks});
        };
        EXPECT_LE(length(0.1F), length(0) + 1e-3);
        missed_without += length(0) > optimum + 1e-3 ? 1 : 0;
        missed_with += length(20) > optimum + 1e-3 ? 1 : 0;
    }
    EXPECT_GE(missed_without, 5);
    EXPECT_LE(missed_with, 1);
}

TEST(KernelMoves, PartitionCrossoverTakesFromEachReplicaWhatItDoesBetter) {
    constexpr int kSize = 40;
    std::vector<detail::PlaneCost::Site> circle;
    for (const int i : identity(kSize)) {
        const auto angle = static_cast<float>(2 * M_PI * i / kSize);
        circle.push_back({{1e4F * std::cos(angle), 1e4F * std::sin(angle)}});
    }
    std::vector<detail::Local> orders;
    for (const int fault : {5, 20}) {
        Route order = identity(kSize);
        std::swap(order[fault], order[fault + 1]);
        orders.insert(orders.end(), order.begin(), order.end());
    }
    const Lists tour = lists_of({kSize});
    detail::BatchTask<detail::PlaneCost> task{};
    task.sites = circle.data();
    task.cities = tour.items.data();
    task.offsets = tour.offsets.data();
    task.count = 1;
    task.size = kSize;
    task.plan.replicas = 2;
    task.orders = orders.data();
    detail::HostExecutor executor;
    detail::combine_replicas(executor, task);
    for (int i = 0; i < kSize; ++i)
        EXPECT_THAT(std::abs(orders[i] - orders[(i + 1) % kSize]), testing::AnyOf(1, kSize - 1));
}

}  // namespace
}  // namespace gputsp::test
