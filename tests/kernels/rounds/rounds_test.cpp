#include <set>

#include "cpu/host_executor.hpp"
#include "rounds/regions.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::ComputeBackend;
using detail::Deadline;
using detail::Moves;
using detail::RoundKind;

class KernelRounds : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelRounds);

/// Four lattices of 80 by 80, which lie 6 apart. A greedy tour of them all has more long edges.
TEST_P(KernelRounds, EachPatchOfAClusterGetsATourOfItsOwn) {
    std::vector<Point> points;
    for (int row = 0; row < 160; ++row) {
        for (int column = 0; column < 160; ++column)
            points.push_back({column + (column < 80 ? 0 : 5.0), row + (row < 80 ? 0 : 5.0)});
    }
    const std::vector<Point> jitter = scatter(25'600, 1, 0.4);
    for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = {points[i].x + jitter[i].x, points[i].y + jitter[i].y};
    const auto stops = stops_of(points, Metric::euclidean);
    with_backend([&](ComputeBackend& backend) {
        const auto crossings = [&](bool by_patches) {
            const Deadline deadline;
            const auto workspace = backend.open(stops.view(), {}, deadline);
            workspace->solve_clusters(1, {.construct = true, .moves = Moves::none}, by_patches);
            workspace->merge();
            const auto tour = workspace->tour();
            const auto patch_of = [](int stop) { return stop / 12'800 * 2 + stop % 160 / 80; };
            int count = 0;
            for (std::size_t i = 0; i < tour.size(); ++i)
                count += patch_of(tour[i]) != patch_of(tour[(i + 1) % tour.size()]) ? 1 : 0;
            return count;
        };
        EXPECT_LE(crossings(true), 6);
        EXPECT_GT(crossings(false), 6);
    });
}

TEST(KernelPatches, UniformStopsALatticeAndALineHaveNone) {
    std::vector<Point> line = scatter(40'000, 6);
    for (Point& point : line) point.y = 0;
    const auto backend = detail::make_cpu_backend();
    for (const auto& points : {scatter(40'000, 5), lattice(200, 200), line}) {
        const auto stops = stops_of(points, Metric::euclidean);
        const auto first_tour = [&](bool by_patches) {
            const Deadline deadline;
            const auto workspace = backend->open(stops.view(), {}, deadline);
            workspace->solve_clusters(4, {.construct = true, .moves = Moves::none}, by_patches);
            workspace->merge();
            return workspace->tour();
        };
        EXPECT_TRUE(first_tour(true) == first_tour(false));
    }
}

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

// Ordering, coincident stops, candidates, potentials, greedy tours, the search, every kind of round
// and merging all have fully specified results, so one comparison covers them.
TEST_P(KernelRounds, TheSameRoundsGiveTheSameTourOnEveryBackend) {
    for (const Metric metric : {Metric::tsplib_euc, Metric::tsplib_man}) {
        const auto stops = stops_of(scatter_whole(500, 8, 60), metric);
        const auto solve_on = [&](ComputeBackend& backend) {
            const Deadline deadline;
            const auto workspace = backend.open(stops.view(), {}, deadline);
            workspace->solve_clusters(
                6, {.construct = true, .ascent_steps = 3, .depth = 2, .is_draft = true}, true);
            workspace->merge();
            const double merged = workspace->estimate();
            workspace->refine({.kind = RoundKind::kicks,
                               .regions = 4,
                               .search = {.kicks_per_city = 0.03F, .seed = 1}});
            workspace->refine({.kind = RoundKind::coarse,
                               .thinning = 4,
                               .search = {.kicks_per_city = 0.03F, .seed = 2}});
            workspace->refine({.kind = RoundKind::band,
                               .thinning = 3,
                               .borders = {4, 1},
                               .drops_bridges = true,
                               .search = {.kicks_per_city = 0.03F, .seed = 3}});
            workspace->refine(
                {.kind = RoundKind::seams, .search = {.moves = Moves::or_opt, .to_optimum = true}});
            EXPECT_LT(workspace->estimate(), merged);
            EXPECT_EQ(workspace->exact_length(), workspace->estimate());
            return workspace->tour();
        };
        with_backend([&](ComputeBackend& backend) {
            const Route tour = solve_on(backend);
            EXPECT_TRUE(is_permutation(tour, 500));
            detail::with_threads(1, [&] {
                EXPECT_EQ(tour, solve_on(*detail::make_cpu_backend(backend.profile())));
            });
        });
    }
}

int count_new_edges(const Route& before, const Route& after) {
    std::set<std::pair<int, int>> edges;
    for (const Route& tour : {before, after}) {
        for (std::size_t i = 0; i < tour.size(); ++i)
            edges.insert(std::minmax(tour[i], tour[(i + 1) % tour.size()]));
    }
    return static_cast<int>(edges.size() - before.size());
}

TEST_P(KernelRounds, ACoarseRoundMendsTheLongEdgesAndLeavesTheRest) {
    const auto stops = stops_of(patches(800, 8, 1), Metric::euclidean);
    Route star;  // Each patch in one stretch, and the patches in the worst order.
    for (int i = 0; i < 800; ++i) star.push_back(i % 100 * 8 + i / 100 * 3 % 8);
    with_backend([&](ComputeBackend& backend) {
        const Deadline deadline;
        const auto workspace = backend.open(stops.view(), {}, deadline);
        workspace->load(star);
        workspace->refine(
            {.kind = RoundKind::coarse, .thinning = 8, .search = {.kicks_per_city = 1}});
        // A patch in random order has edges of 5.3 on average, and the octagon sides of 765.
        EXPECT_LT(workspace->exact_length(), 800 * 5.3 + 8 * 770);
        EXPECT_LT(count_new_edges(star, workspace->tour()), 800 / 6);
    });
}

TEST(KernelRegions, TheSeamsHoldNearlyAllThatASearchFromEveryCityWouldGain) {
    const auto stops = stops_of(scatter(8000, 1), Metric::euclidean);
    const auto backend = detail::make_cpu_backend();
    const auto gain = [&](bool from_every_city) {
        const Deadline deadline;
        const auto workspace = backend->open(stops.view(), {}, deadline);
        workspace->solve_clusters(16, {.construct = true, .to_optimum = true}, false);
        workspace->merge();
        if (from_every_city) workspace->load(workspace->tour());
        const double before = workspace->estimate();
        workspace->refine({.kind = RoundKind::seams});
        return before - workspace->estimate();
    };
    EXPECT_GT(gain(false), 0.8 * gain(true));
}

TEST(KernelRegions, NoBorderStaysWhereItIsFromRoundToRound) {
    const auto stops = stops_of(scatter(8000, 2), Metric::euclidean);
    detail::HostExecutor executor;
    const detail::PlaneCost cost;
    const std::array whole{0, 8000};
    const auto graph =
        detail::build_graph(executor, cost, detail::make_sites(executor, cost, stops.view()).data(),
                            detail::sequence(executor, 8000), {whole.data(), 1, 8000}, Deadline());
    std::vector<int> cuts(8000);  // Of the edge from each city to its first candidate.
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const auto regions = detail::assign_leaves(executor, graph, 8, seed, true).download();
        for (int city = 0; city < 8000; ++city) {
            const int other = std::max(0, graph.candidates.data()[city * detail::kCandidates]);
            cuts[city] += regions[city / detail::kLeafSize] != regions[other / detail::kLeafSize];
        }
    }
    EXPECT_LT(20 * 6 * std::ranges::count(cuts, 6), std::accumulate(cuts.begin(), cuts.end(), 0));
}

}  // namespace
}  // namespace gputsp::test
