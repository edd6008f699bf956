#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::ComputeBackend;
using detail::Deadline;
using detail::Moves;
using detail::RoundKind;

class KernelRounds : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelRounds);

/// Two rings of points, joined where they are farthest apart.
TEST_P(KernelRounds, ABridgeMovesToWhereTheHalvesTouch) {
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

TEST_P(KernelRounds, ABandRoundChangesTheTourOnlyNearTheBorders) {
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
TEST_P(KernelRounds, TheSameRoundsGiveTheSameTourOnEveryBackend) {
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
