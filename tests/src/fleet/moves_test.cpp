// Each of the fleet's moves by itself. Together they would hide each other's faults.
#include "fleet/district.hpp"
#include "fleet/partitions.hpp"
#include "fleet/phases.hpp"
#include "fleet/split.hpp"
#include "problem/problem_data.hpp"
#include "support/clock.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

/// Two salesmen from stop 0.
detail::FleetProblem two_salesmen(const detail::Stops& stops) {
    Route customers = identity(stops.view().size);
    customers.erase(customers.begin());
    const auto most = static_cast<int>(customers.size());
    return {.geometry = stops.view(), .customers = customers, .depots = {0, 0}, .most = most};
}

/// The routes after `move` has had them, at a temperature of zero.
template <class Move>
detail::Routes moved(const detail::FleetProblem& fleet, const detail::Routes& routes, Move move) {
    const detail::Network network(fleet, detail::Deadline());
    detail::LinkedRoutes state(network, routes);
    const Route both{0, 1};
    const Route customers = identity(network.customers());
    const std::vector<int> districts(customers.size());
    detail::District district{network, state, both, customers,        districts,
                              0,       {},    0,    detail::Random(1)};
    move(district);
    return state.to_routes(network);
}

TEST(FleetMoves, TwoOpenRoutesThatCrossExchangeTheirTails) {
    std::vector<Point> points{{0, 0}};  // Two rows that lead away from the depot.
    for (int i = 0; i < 60; ++i) points.push_back({1.0 + i % 30, i < 30 ? 0.6 : -0.6});
    auto stops = stops_of(points, Metric::euclidean);
    detail::FleetProblem fleet = two_salesmen(stops);
    stops.add_free_end(0);
    fleet.geometry = stops.view();
    fleet.open = true;
    detail::Routes rows(2);
    for (int i = 0; i < 60; ++i) rows[i / 30].push_back(i + 1);
    detail::Routes crossed = rows;
    std::swap_ranges(crossed[0].begin() + 15, crossed[0].end(), crossed[1].begin() + 15);
    fleet.least = fleet.most = 30;
    EXPECT_EQ(moved(fleet, crossed,
                    [](detail::District& district) {
                        std::vector<int> positions(district.network.nodes());
                        detail::exchange_segments(district, positions);
                    }),
              rows);
}

TEST(FleetMoves, RuinAndRecreateSortsOutTwoPatches) {
    std::vector<Point> points = patches(41, 2, 1);
    points[0] = {0, 0};
    const auto stops = stops_of(points, Metric::euclidean);
    detail::FleetProblem fleet = two_salesmen(stops);
    fleet.most = 20;
    detail::Routes mixed(2);
    for (const int stop : fleet.customers) mixed[(stop <= 2 ? stop + 1 : stop) % 2].push_back(stop);
    const detail::Routes sorted = moved(fleet, mixed, [](detail::District& district) {
        detail::ruin_and_recreate(district, 2000, detail::Deadline(), [] {});
    });
    for (const Route& route : sorted)
        EXPECT_TRUE(std::ranges::all_of(route, [&](int stop) { return stop % 2 == route[0] % 2; }));
}

TEST(FleetMoves, ATourIsSplitWhereTryingAllCutsWouldSplitIt) {
    for (unsigned variant = 0; variant < 30; ++variant) {
        const auto stops = stops_of(scatter(16, variant), Metric::euclidean);
        detail::FleetProblem fleet = two_salesmen(stops);
        fleet.depots.push_back(0);
        if (variant % 3 == 1) std::tie(fleet.least, fleet.most) = std::pair(3, 6);
        if (variant % 3 == 2) fleet.objective = Objective::min_max;
        const auto score = [&](const std::vector<int>& cuts) {
            detail::Routes routes;
            for (int i = 0; i < 3; ++i) {
                const int size = cuts[i + 1] - cuts[i];
                if (size < fleet.least || size > fleet.most) return HUGE_VAL;
                routes.emplace_back(fleet.customers.begin() + cuts[i],
                                    fleet.customers.begin() + cuts[i + 1]);
            }
            return fleet.score(routes).first;
        };
        double best = HUGE_VAL;
        for (int cuts = 0; cuts < 15 * 15; ++cuts)
            best = std::min(best, score({0, cuts / 15, cuts % 15, 15}));
        EXPECT_NEAR(score(detail::split_tour(fleet, 0, fleet.customers, 3, detail::Deadline())),
                    best, 1e-4)
            << variant;
    }
}

TEST(FleetMoves, AMinMaxSplitLooksPastStopsThatHaveNoLinkToTheDepot) {
    // Forty stops in a row, of which the depot reaches only the ends of four equal stretches.
    constexpr int kSize = 41;
    std::vector<double> entries;
    for (int a = 0; a < kSize; ++a) {
        for (int b = 0; b < kSize; ++b) {
            const double to_depot = (a + b) % 10 < 2 ? 5 : 1e4;
            entries.push_back(a == b ? 0 : a * b == 0 ? to_depot : std::abs(a - b));
        }
    }
    const Problem problem = Problem::from_matrix(kSize, entries);
    detail::FleetProblem fleet = two_salesmen(*detail::ProblemData::of(problem).stops);
    fleet.objective = Objective::min_max;
    EXPECT_EQ(detail::split_tour(fleet, 0, fleet.customers, 2, detail::Deadline()),
              (std::vector{0, 20, 40}));
}

TEST(FleetPartitions, TheOptimumIsFoundOnlyWhereItsTimeIsAtHand) {
    const auto stops = stops_of(scatter(15, 1), Metric::euclidean);
    const detail::FleetProblem fleet = two_salesmen(stops);
    const detail::Routes best = detail::solve_by_partitions(fleet, 1, detail::Deadline());
    ASSERT_EQ(best.size(), 2);
    Problem problem(stops.points);
    problem.set_fleet({.depots = {{.stop = 0, .salesmen = 2}}});
    EXPECT_LE(fleet.score(best).second,
              solve(problem, {.effort = Effort::fast, .backend = kCpu, .refine = false}).length);
    EXPECT_TRUE(detail::solve_by_partitions(fleet, 1e-6, detail::Deadline()).empty());
    const std::atomic cancelled{true};
    EXPECT_TRUE(
        detail::solve_by_partitions(fleet, 1, detail::Deadline(HUGE_VAL, &cancelled)).empty());
}

/// The least total of `pieces` routes, by a plain dynamic program.
double least_total(const detail::FleetProblem& fleet, int pieces) {
    const std::span tour(fleet.customers);
    std::vector<double> totals(tour.size() + 1, HUGE_VAL);
    totals[0] = 0;
    for (int piece = 0; piece < pieces; ++piece) {
        const auto before = std::exchange(totals, std::vector(totals.size(), HUGE_VAL));
        for (int end = 0; end <= std::ssize(tour); ++end) {
            for (int size = fleet.least; size <= std::min(end, fleet.most); ++size)
                totals[end] =
                    std::min(totals[end],
                             before[end - size] + fleet.length(0, tour.subspan(end - size, size)));
        }
    }
    return totals.back();
}

TEST(FleetMoves, AnyNumberOfPiecesIsCutAtTheLeastTotalAndWithinTheLimitsEvenInAHurry) {
    std::mt19937 random(1);
    for (unsigned variant = 0; variant < 200; ++variant) {
        const auto stops =
            stops_of(scatter_whole(41, variant, variant % 2 == 0 ? 3 : 1000), Metric::tsplib_euc);
        detail::FleetProblem fleet = two_salesmen(stops);
        const auto pieces = static_cast<int>(1 + random() % 20);
        fleet.least = static_cast<int>(1 + random() % (40 / pieces));
        fleet.most = detail::ceil_div(40, pieces) + static_cast<int>(random() % 3 * (random() % 9));
        TestClock clock;
        const detail::Deadline deadline(variant % 5 == 0 ? 0 : 9, nullptr, clock);
        const bool is_hurried = deadline.has_passed();
        clock.advance(1);
        const Route cuts = detail::split_tour(fleet, 0, fleet.customers, pieces, deadline);
        ASSERT_EQ(std::tuple(cuts.size(), cuts.front(), cuts.back()),
                  std::tuple(pieces + 1, 0, 40));
        double total = 0;
        for (int i = 0; i < pieces; ++i) {
            const int size = cuts[i + 1] - cuts[i];
            ASSERT_EQ(size, std::clamp(size, fleet.least, fleet.most)) << variant;
            total += fleet.length(0, std::span(fleet.customers).subspan(cuts[i], size));
        }
        EXPECT_TRUE(is_hurried || total == least_total(fleet, pieces)) << variant;
    }
}

TEST(FleetPhases, ALimitIsSharedOutWholeAndOnlyMinMaxBeginsBoldly) {
    for (const int customers : {50, 900, 3000, 20'000}) {
        for (const Objective objective : {Objective::min_sum, Objective::min_max}) {
            const std::vector<detail::Phase> phases = detail::plan_phases(objective, customers);
            double left = detail::total_share(objective, phases);
            for (const detail::Phase& phase : phases) left -= phase.share;
            EXPECT_GT(left, 0) << "for the finish";
            EXPECT_EQ(phases.front().boldness > 0, objective == Objective::min_max);
            EXPECT_TRUE(std::ranges::is_sorted(phases, std::greater(), &detail::Phase::boldness));
        }
    }
}

TEST(FleetPhases, OneMoreCustomerChangesTheWorkLittle) {
    for (const Objective objective : {Objective::min_sum, Objective::min_max}) {
        double before = 0;
        for (int customers = 13; customers < 13'000; ++customers) {
            double work = 0;
            for (const detail::Phase& phase : detail::plan_phases(objective, customers))
                work += phase.walkers * phase.iterations_of_each(1);
            ASSERT_TRUE(before == 0 || std::abs(work / before - 1) < 0.25) << customers;
            before = work;
        }
    }
}

}  // namespace
}  // namespace gputsp::test
