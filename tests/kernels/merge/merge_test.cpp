#include "support/clock.hpp"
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

class KernelMerge : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelMerge);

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
        geometry, merged, std::vector(cycles.count(), detail::kAnyPartner), rule, Deadline());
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

TEST_P(KernelMerge, ScoringFindsTheExhaustiveSearchsPairAtAwkwardSizes) {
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

TEST_P(KernelMerge, PruningNeverChangesThePairOfGoodTours) {
    with_backend([](ComputeBackend& backend) {
        for (unsigned seed = 0; seed < (GetParam() == kCpu ? 12 : 2); ++seed) {
            std::vector<Point> points = scatter_whole(900, seed, 600);
            std::ranges::sort(points, {}, &Point::x);
            const auto stops =
                stops_of(points, seed % 2 == 0 ? Metric::tsplib_euc : Metric::tsplib_att);
            Lists cycles = lists_of({300, 1, 199, 400});
            detail::make_cpu_backend()->search_lists(
                stops.view(), cycles, {}, {.construct = true, .moves = Moves::two_opt}, Deadline());
            expect_exhaustive_joins(backend, stops.view(), cycles, JoinRule::exchange);
        }
    });
}

// Boxes that overlap all have the bound 0, and with groups the choice among them matters.
TEST_P(KernelMerge, AmongGroupsAWarpFindsTheJoinsThatAThreadDoes) {
    constexpr int kCycles = 40;
    const Lists cycles = lists_of(std::vector(kCycles, 20));
    auto stops = stops_of(scatter_whole(20 * kCycles, 1, 30), Metric::tsplib_euc);
    for (const int stop : cycles.items) stops.groups.push_back(stop / 10);
    const auto join_on = [&](ComputeBackend& backend) {
        Lists merged = cycles;
        backend.join_cycles(stops.view(), merged, std::vector(kCycles, detail::kAnyPartner),
                            JoinRule::exchange, Deadline());
        EXPECT_LT(merged.count(), kCycles);
        return merged.items;
    };
    with_backend([&](ComputeBackend& backend) {
        EXPECT_EQ(join_on(backend), join_on(*detail::make_cpu_backend()));
    });
}

// Each wants its neighbour's only edge, and all joins are equally good.
TEST_P(KernelMerge, OnePassJoinsAGoodShareOfARowOfSingleStops) {
    const auto stops = stops_of(lattice(600, 1), Metric::tsplib_euc);
    with_backend([&](ComputeBackend& backend) {
        Lists merged = lists_of(std::vector(600, 1));
        backend.join_cycles(stops.view(), merged, std::vector(600, detail::kAnyPartner),
                            JoinRule::exchange, Deadline());
        EXPECT_LT(merged.count(), 500);
        EXPECT_TRUE(is_permutation(merged.items, 600));
    });
}

TEST_P(KernelMerge, OfJoinsThatFormARingOnlyThoseTowardsACheaperOneAreMade) {
    const auto stops = stops_of(scatter_whole(120, 3), Metric::tsplib_euc);
    with_backend([&](ComputeBackend& backend) {
        Lists merged = lists_of({40, 40, 40});
        const std::vector<Join> joins = backend.join_cycles(
            stops.view(), merged, std::vector{1, 2, 0}, JoinRule::exchange, Deadline());
        const auto falls = [&](int cycle) {
            return joins[cycle].score > joins[(cycle + 1) % 3].score ? 1 : 0;
        };
        EXPECT_EQ(merged.count(), 3 - falls(0) - falls(1) - falls(2));
        EXPECT_TRUE(is_permutation(merged.items, 120));
    });
}

TEST_P(KernelMerge, SlicesOfTheSearchFindTheSamePairsAndAnOverdueOneStillJoins) {
    // Each cycle is a tile. A slice counts 2^19 pairs of tiles, or 2^27 on a device, and the CPU's
    // first scoring takes 2^15 tiles at a time.
    const int count = GetParam() == kCpu ? 34000 : 12000;
    std::vector<Point> points = lattice(100, count / 100);
    const std::vector<Point> shifts = scatter_whole(count, 1, 400);
    for (int i = 0; i < count; ++i)
        points[i] = {1000 * points[i].x + shifts[i].x, 1000 * points[i].y + shifts[i].y};
    const auto stops = stops_of(points, Metric::tsplib_euc);
    const Lists cycles = lists_of(std::vector(count, 1));
    std::vector partners(count, detail::kNoPartner);
    for (int cycle = count - 1; cycle >= 0; cycle -= count / 100)
        partners[cycle] = detail::kAnyPartner;
    with_backend([&](ComputeBackend& backend) {
        Lists merged = cycles;
        const auto joins =
            backend.join_cycles(stops.view(), merged, partners, JoinRule::exchange, Deadline());
        for (int cycle = count - 1; cycle >= 0; cycle -= count / 100)
            EXPECT_EQ(joins[cycle].score,
                      exhaustive_join(stops.view(), cycles, cycle, JoinRule::exchange).score);
        const TestClock clock(1);
        merged = cycles;
        backend.join_cycles(stops.view(), merged, partners, JoinRule::exchange,
                            Deadline(0, nullptr, clock));
        EXPECT_LT(merged.count(), count);
        EXPECT_TRUE(is_permutation(merged.items, count));
    });
}

TEST(KernelLimits, OnlyAMergeOfFewCyclesGoesOnInTheGrace) {
    for (const int count : {1000, 100'001}) {
        const TestClock stands_still;
        const Lists cycles = lists_of(std::vector(count, 1));
        const std::vector<int> tour = detail::make_cpu_backend()->merge_cycles(
            stops_of(scatter(count, 1), Metric::euclidean).view(), cycles, JoinRule::exchange,
            Deadline(0, nullptr, stands_still));
        EXPECT_EQ(tour == cycles.items, count > 1000);
    }
}

// Their merge can take minutes, and a limit may end in the middle of it.
TEST(KernelGroups, SmallOnesAreMergedWithAnEyeOnTheClock) {
    const auto clock_readings = [](int across) {
        auto stops = stops_of(scatter(70'000, 1), Metric::euclidean);
        const auto cell = [&](double at) { return static_cast<int>(at * across / 1000); };
        for (const Point at : stops.points)
            stops.groups.push_back(cell(at.x) * across + cell(at.y));
        const TestClock clock(1);
        const Deadline deadline(1e9, nullptr, clock);
        const auto backend = detail::make_cpu_backend();
        const auto workspace = backend->open(stops.view(), {}, deadline);
        workspace->solve_clusters(2, {.construct = true, .moves = Moves::none}, false);
        const double before = clock.seconds();
        workspace->merge();
        const double readings = clock.seconds() - before;
        EXPECT_TRUE(is_permutation(workspace->tour(), 70'000));
        return readings;
    };
    EXPECT_GT(clock_readings(32), clock_readings(1));
}

// They join along candidates, which need not lead to the few joins that save a change of group.
TEST_P(KernelMerge, LargeGroupsJoinWithinAGroupAtTheLeastCost) {
    constexpr int kHalf = 112;
    for (unsigned seed = 0; seed < 2; ++seed) {
        detail::Stops stops = stops_of(scatter_whole(2 * kHalf, seed, 100'000), Metric::tsplib_euc);
        for (int stop = 0; stop < 2 * kHalf; ++stop) stops.groups.push_back(stop % 2);
        const Geometry geometry = stops.view();
        // The changes of group, and the length.
        using Price = std::pair<int, double>;
        const auto price_of = [&](std::span<const int> cycle) {
            int changes = 0;
            for (std::size_t i = 0; i < cycle.size(); ++i)
                changes += cycle[i] % 2 != cycle[(i + 1) % cycle.size()] % 2 ? 1 : 0;
            return Price{changes, route_length(geometry, cycle)};
        };
        with_backend([&](ComputeBackend& backend) {
            const Deadline deadline;
            const auto workspace = backend.open(geometry, {}, deadline);
            workspace->solve_clusters(2, {.construct = true, .depth = 2}, false);
            std::vector<int> trial = workspace->tour();
            const auto middle = trial.begin() + kHalf;
            const int changes =
                price_of({trial.begin(), middle}).first + price_of({middle, trial.end()}).first;
            Price best{changes, HUGE_VAL};
            for (int i = 0; i < 2 * kHalf * kHalf; ++i) {  // Every pair of cuts, both ways round.
                std::rotate(middle, middle + 1, trial.end());
                if (i % kHalf == 0) std::reverse(middle, trial.end());
                if (i % (2 * kHalf) == 0) std::rotate(trial.begin(), trial.begin() + 1, middle);
                if (const Price price = price_of(trial); price.first == changes)
                    best = std::min(best, price);
            }
            workspace->merge();
            ASSERT_TRUE(is_permutation(workspace->tour(), 2 * kHalf));
            EXPECT_LE(price_of(workspace->tour()), best) << seed;
        });
    }
}

TEST_P(KernelMerge, InSpaceTheCandidatesLeadToTheBestExchange) {
    for (unsigned seed = 0; seed < 4; ++seed) {
        detail::Stops stops = stops_of(scatter_whole(128, seed, 100'000), Metric::tsplib_euc);
        for (const Point point : scatter_whole(128, seed + 9, 100'000)) stops.z.push_back(point.x);
        with_backend([&](ComputeBackend& backend) {
            const Deadline deadline;
            const auto workspace = backend.open(stops.view(), {}, deadline);
            workspace->solve_clusters(2, {.construct = true, .depth = 2}, false);
            const Lists cycles{workspace->tour(), {0, 64, 128}};
            workspace->merge();
            EXPECT_EQ(workspace->exact_length(),
                      route_length(stops.view(), cycles[0]) +
                          route_length(stops.view(), cycles[1]) +
                          static_cast<double>(
                              exhaustive_join(stops.view(), cycles, 1, JoinRule::exchange).score))
                << seed;
        });
    }
}

}  // namespace
}  // namespace gputsp::test
