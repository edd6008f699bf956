#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::ComputeBackend;
using detail::Deadline;
using detail::Geometry;
using detail::Join;
using detail::JoinRule;
using detail::Lists;
using detail::Moves;
using detail::RoundKind;

class KernelTours : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelTours);

/// Consecutive stops, in lists of the given sizes.
Lists lists_of(const std::vector<int>& sizes) {
    Lists lists;
    for (const int size : sizes) lists.offsets.push_back(lists.offsets.back() + size);
    lists.items = identity(lists.offsets.back());
    return lists;
}

Join exhaustive_join(const Geometry& geometry, const Lists& cycles, int own, JoinRule rule) {
    const auto d = [&](int a, int b) {
        return static_cast<detail::Weight>(geometry.distance(cycles.items[a], cycles.items[b]));
    };
    const auto next = [&](int cycle, int slot) {
        return slot + 1 == cycles.offsets[cycle + 1] ? cycles.offsets[cycle] : slot + 1;
    };
    Join best;
    for (int a = cycles.offsets[own]; a < cycles.offsets[own + 1]; ++a) {
        for (int other = 0; other < cycles.count(); ++other) {
            for (int c = cycles.offsets[other]; c < cycles.offsets[other + 1] && other != own;
                 ++c) {
                const int b = next(own, a);
                const int e = next(other, c);
                const auto score =
                    rule == JoinRule::proximity
                        ? d(a, c)
                        : std::min(d(a, c) + d(b, e), d(a, e) + d(b, c)) - d(a, b) - d(c, e);
                if (score < best.score) best = {score, a, c};
            }
        }
    }
    return best;
}

void expect_exhaustive_joins(ComputeBackend& backend, const Geometry& geometry, const Lists& cycles,
                             JoinRule rule) {
    Lists merged = cycles;
    const std::vector<Join> joins = backend.join_cycles(
        geometry, merged, std::vector(cycles.count(), detail::kAnyPartner), rule);
    for (int cycle = 0; cycle < cycles.count(); ++cycle) {
        const Join expected = exhaustive_join(geometry, cycles, cycle, rule);
        EXPECT_EQ(std::tie(joins[cycle].score, joins[cycle].first, joins[cycle].second),
                  std::tie(expected.score, expected.first, expected.second));
    }
    EXPECT_TRUE(is_permutation(merged.items, geometry.size));
    EXPECT_LT(merged.count(), std::max(1, cycles.count()));
    if (cycles.count() != 2 || rule != JoinRule::exchange) return;
    EXPECT_EQ(detail::route_length(geometry, merged.items),
              detail::route_length(geometry, cycles[0]) +
                  detail::route_length(geometry, cycles[1]) + static_cast<double>(joins[0].score));
}

TEST_P(KernelTours, ScoringFindsTheExhaustiveSearchsPairAtAwkwardSizes) {
    with_backend([](ComputeBackend& backend) {
        for (const int size : kAwkwardSizes) {
            const Lists cycles = size == 0 ? Lists() : lists_of({size, 1 + size * 7 % 67});
            for (const auto& [metric, side] : {std::pair(Metric::tsplib_euc, 5),
                                               {Metric::tsplib_euc, 300},
                                               {Metric::tsplib_man, 300}}) {
                const auto stops =
                    stops_of(scatter_whole(cycles.offsets.back(), size, side), metric);
                for (const JoinRule rule : {JoinRule::exchange, JoinRule::proximity})
                    expect_exhaustive_joins(backend, stops.view(), cycles, rule);
            }
        }
    });
}

TEST_P(KernelTours, PruningNeverChangesThePairOfGoodTours) {
    with_backend([](ComputeBackend& backend) {
        for (unsigned seed = 0; seed < (GetParam() == kCpu ? 12 : 2); ++seed) {
            std::vector<Point> points = scatter_whole(900, seed, 600);
            std::ranges::sort(points, {}, &Point::x);
            const auto stops =
                stops_of(points, seed % 2 == 0 ? Metric::tsplib_euc : Metric::tsplib_att);
            Lists cycles = lists_of({300, 1, 199, 400});
            detail::make_cpu_backend()->solve_batch(
                stops.view(), cycles, {}, {.construct = true, .moves = Moves::two_opt}, Deadline());
            expect_exhaustive_joins(backend, stops.view(), cycles, JoinRule::exchange);
        }
    });
}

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

TEST_P(KernelTours, EverySearchEndsAtATwoOptimumOfItsCandidates) {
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

TEST_P(KernelTours, OrOptLeavesNoSegmentWorthMoving) {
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

TEST_P(KernelTours, KicksAndReplicasKeepFixedEdges) {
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

TEST_P(KernelTours, ATourTooLargeForSharedMemoryIsSolved) {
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

/// Two rings of points, joined where they are farthest apart.
TEST_P(KernelTours, ABridgeMovesToWhereTheHalvesTouch) {
    std::vector<Point> points;
    for (const double side : {-1.0, 1.0}) {
        for (int i = 0; i < 100; ++i) {
            const double angle = 2 * M_PI * (i + 0.5) / 100;
            points.push_back({side * (101 - 100 * std::cos(angle)), 100 * std::sin(angle)});
        }
    }
    Route tour = identity(200);
    std::rotate(tour.begin(), tour.begin() + 20, tour.begin() + 100);
    std::rotate(tour.begin() + 100, tour.begin() + 120, tour.end());
    std::reverse(tour.begin() + 100, tour.end());
    const auto stops = stops_of(points, Metric::euclidean);
    with_backend([&](ComputeBackend& backend) {
        const Deadline deadline;
        const auto workspace = backend.open(stops.view(), {}, deadline);
        workspace->load(tour);
        workspace->refine(
            {.kind = RoundKind::seams, .drops_bridges = true, .search = {.moves = Moves::none}});
        Route best = identity(200);
        std::reverse(best.begin() + 100, best.end());
        EXPECT_NEAR(workspace->exact_length(), plain_length(points, best), 1e-6);
    });
}

TEST_P(KernelTours, ABandRoundChangesTheTourOnlyNearTheBorders) {
    std::vector<Point> points = lattice(200, 4);  // Any two regions meet near the middle.
    std::ranges::sort(points, {}, &Point::x);
    const auto stops = stops_of(points, Metric::euclidean);
    with_backend([&](ComputeBackend& backend) {
        const Deadline deadline;
        const auto workspace = backend.open(stops.view(), {}, deadline);
        workspace->load(identity(800));
        workspace->refine({.kind = RoundKind::band, .thinning = 8, .borders = {2, 1}});
        const Route tour = workspace->tour();
        int changed = 0;
        for (int i = 0; i < 800; ++i) {
            const int apart = std::abs(tour[i] - tour[(i + 1) % 800]);
            if (apart == 1 || apart == 799) continue;
            EXPECT_NEAR(tour[i], 400, 100);
            ++changed;
        }
        EXPECT_GT(changed, 20);
    });
}

// Ordering, coincident stops, candidates, greedy tours, the search, every kind of round and merging
// all have fully specified results, so one comparison covers them.
TEST_P(KernelTours, TheSameRoundsGiveTheSameTourOnEveryBackend) {
    for (const Metric metric : {Metric::tsplib_euc, Metric::tsplib_man}) {
        const auto stops = stops_of(scatter_whole(500, 8, 60), metric);
        const auto solve_on = [&](ComputeBackend& backend) {
            const Deadline deadline;
            const auto workspace = backend.open(stops.view(), {}, deadline);
            workspace->solve_clusters(6, {.construct = true, .depth = 2});
            workspace->merge();
            const double merged = workspace->estimate();
            workspace->refine({.kind = RoundKind::kicks,
                               .regions = 4,
                               .search = {.kicks_per_city = 0.03F, .seed = 1}});
            workspace->refine({.kind = RoundKind::coarse,
                               .thinning = 4,
                               .search = {.kicks_per_city = 0.03F, .replicas = 2, .seed = 2}});
            workspace->refine({.kind = RoundKind::band,
                               .thinning = 3,
                               .borders = {4, 1},
                               .drops_bridges = true,
                               .search = {.kicks_per_city = 0.03F, .seed = 3}});
            EXPECT_LT(workspace->estimate(), merged);
            EXPECT_EQ(workspace->exact_length(), workspace->estimate());
            return workspace->tour();
        };
        with_backend([&](ComputeBackend& backend) {
            const Route tour = solve_on(backend);
            EXPECT_TRUE(is_permutation(tour, 500));
            EXPECT_EQ(tour, solve_on(*detail::make_cpu_backend()));
        });
    }
}

}  // namespace
}  // namespace gputsp::test
