// Each of the fleet's moves by itself. Together they would hide each other's violation.
#include "model/problem_data.hpp"
#include "support/clock.hpp"
#include "support/opened.hpp"
#include "vrp/partitions.hpp"
#include "vrp/phases.hpp"
#include "vrp/recombine.hpp"
#include "vrp/savings.hpp"
#include "vrp/split.hpp"

namespace gputsp::test {
namespace {

/// One pass of reversals and CROSS exchanges, and many iterations of ruin and recreate.
constexpr detail::routing::RoutingJob kExchangeOnce{.rounds = 1, .prices = {.penalty = 1e30}};
constexpr detail::routing::RoutingJob kRebuildOften{
    .rounds = 1, .iterations = 2000, .prices = {.penalty = 1e30}};

/// The routes after one job has had them, at a temperature of zero.
detail::Routes moved(const detail::FleetProblem& fleet, const detail::Routes& routes,
                     const detail::routing::RoutingJob& terms) {
    const auto backend = detail::make_cpu_backend();
    Searcher searcher(*backend, fleet, terms.iterations > 0 && fleet.is_packed(routes));
    detail::Plan plan = searcher.sweeper.measure(routes);
    searcher.sweeper.run(std::array{detail::Turn{&plan, terms}});
    return detail::routes_of(searcher.network, plan);
}

TEST(FleetMoves, TwoOpenRoutesThatCrossExchangeTheirTailsUnlessALoadForbidsIt) {
    std::vector<Point> points{{0, 0}};  // Two rows that lead away from the depot.
    for (int i = 0; i < 60; ++i) points.push_back({1.0 + i % 30, i < 30 ? 0.6 : -0.6});
    const Problem problem = Problem(points).set_shape({.open = true});
    detail::Routes rows(2);
    for (int i = 0; i < 60; ++i) rows[i / 30].stops.push_back(i + 1);
    detail::Routes crossed = rows;
    std::swap_ranges(crossed[0].stops.begin() + 15, crossed[0].stops.end(),
                     crossed[1].stops.begin() + 15);
    const Opened counted(problem, {.depots = {{.salesmen = 2}}, .min_stops = 30});
    EXPECT_THAT(moved(counted.fleet, crossed, kExchangeOnce),
                testing::UnorderedElementsAreArray(rows));

    std::vector<double> demands(61);
    demands[1] = demands[30] = 1;
    const Opened loaded(
        problem, {.depots = {{.salesmen = 2, .capacity = 1}}, .min_stops = 30, .demands = demands});
    EXPECT_EQ(loaded.fleet.score(moved(loaded.fleet, crossed, kExchangeOnce)).violation, 0);
    EXPECT_GT(loaded.fleet.score(rows).violation, 0);
}

TEST(FleetMoves, RuinAndRecreateSortsOutTwoPatchesByCountsOrByLoads) {
    std::vector<Point> points = patches(41, 2, 1);
    points[0] = {0, 0};
    for (const Fleet& given :
         {Fleet{.depots = {{.salesmen = 2}}, .max_stops = 20},
          Fleet{.depots = {{.salesmen = 2, .capacity = 2}}, .demands = std::vector(41, 0.1)}}) {
        const Opened opened(Problem(points), given);
        detail::Routes mixed(2);
        for (const int stop : opened.fleet.customers)
            mixed[(stop <= 2 ? stop + 1 : stop) % 2].stops.push_back(stop);
        for (const auto& [type, stops] : moved(opened.fleet, mixed, kRebuildOften))
            EXPECT_EQ(std::ranges::count(stops, stops[0] % 2, [](int stop) { return stop % 2; }),
                      20);
    }
}

TEST(FleetMoves, ALongRouteGoesWholeToAVehicleThatIsAtHomeAndNearer) {
    std::vector<Point> points = scatter(42, 1, 10);
    points[0] = {1000, 0};
    const Opened opened(Problem(points), {.depots = {{.stop = 0}, {.stop = 1}}, .min_stops = 0});
    const detail::Routes routes = moved(opened.fleet, {{0, opened.fleet.customers}}, kRebuildOften);
    ASSERT_EQ(routes.size(), 1);
    EXPECT_EQ(routes[0].type, 1);
}

TEST(FleetMoves, SubproblemsShareOutTheRoutesAndKeepNeighboursTogether) {
    std::vector<Point> points = patches(161, 4, 1);
    const Opened opened(Problem(points), {.depots = {{.salesmen = kAsNeeded}}});
    detail::Routes routes(16);  // Four in each patch.
    for (const int stop : opened.fleet.customers) routes[stop % 16].stops.push_back(stop);
    const auto backend = detail::make_cpu_backend();
    Searcher searcher(*backend, opened.fleet, false);
    detail::Random random(1);
    const detail::Lists parts =
        detail::draw_subproblems(searcher.network, searcher.sweeper.measure(routes), 4, random)
            .members;
    EXPECT_TRUE(is_permutation(parts.items, 16));
    ASSERT_EQ(parts.count(), 4);
    for (int i = 0; i < 4; ++i) {
        for (const int route : parts[i]) EXPECT_EQ(route % 4, parts[i][0] % 4);
    }
}

TEST(FleetMoves, TwoPlansGiveEachGroupOfCustomersTheBetterRoutesThatTheFleetAllows) {
    const Problem row({{0, 0}, {1, 0}, {2, 0}, {-1, 0}, {-2, 0}, {-3, 0}});
    const detail::Routes good_east{{0, {1, 2}}, {0, {3}}, {0, {4, 5}}};
    const detail::Routes good_west{{0, {1}}, {0, {2}}, {0, {3, 4, 5}}};
    for (const int least : {0, 1}) {
        const Opened opened(row, {.depots = {{.salesmen = 3}}, .min_stops = least});
        const auto backend = detail::make_cpu_backend();
        Searcher searcher(*backend, opened.fleet, false);
        const detail::Plan child =
            detail::recombine(searcher.network, searcher.sweeper.measure(good_east),
                              searcher.sweeper.measure(good_west));
        EXPECT_EQ(opened.fleet.score(detail::routes_of(searcher.network, child)).total,
                  least == 0 ? 10 : 12);
    }
}

TEST(FleetSavings, ARouteThatRunsOutOfNeighboursFillsUpOnItsWayHome) {
    // Villages along a road, each with a load and a half.
    std::vector<Point> points{{0, 0}};
    for (int village = 1; village <= 40; ++village) {
        for (const Point at : scatter(60, village, 10))
            points.push_back({1000 * village + at.x, at.y});
    }
    const Opened opened(Problem(points), {.depots = {{.salesmen = kAsNeeded, .capacity = 41}},
                                          .demands = std::vector(points.size(), 1.0)});
    const detail::FleetProblem& fleet = opened.fleet;
    const detail::Routes routes = detail::join_by_savings(fleet, 0, fleet.types[0].limit,
                                                          fleet.customers, detail::Deadline());
    EXPECT_EQ(fleet.score(routes).violation, 0);
    EXPECT_LE(routes.size(), 2400 / 41 + 3);
}

TEST(FleetMoves, ATourIsSplitWhereTryingAllCutsWouldSplitIt) {
    for (unsigned variant = 0; variant < 30; ++variant) {
        Opened opened(Problem(scatter(16, variant)), {.depots = {{.salesmen = 3}}});
        detail::FleetProblem& fleet = opened.fleet;
        if (variant % 3 == 1) std::tie(fleet.least, fleet.most) = std::pair(3, 6);
        if (variant % 3 == 2) fleet.objective = Objective::min_max;
        const auto score = [&](const std::vector<int>& cuts) {
            detail::Routes routes;
            for (int i = 0; i < 3; ++i) {
                const int size = cuts[i + 1] - cuts[i];
                if (size < fleet.least || size > fleet.most) return HUGE_VAL;
                routes.push_back(
                    {0,
                     {fleet.customers.begin() + cuts[i], fleet.customers.begin() + cuts[i + 1]}});
            }
            return fleet.score(routes).objective;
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
    const Opened opened(Problem::from_matrix(kSize, entries),
                        {.depots = {{.salesmen = 2}}, .objective = Objective::min_max});
    const detail::FleetProblem& fleet = opened.fleet;
    EXPECT_EQ(detail::split_tour(fleet, 0, fleet.customers, 2, detail::Deadline()),
              (std::vector{0, 20, 40}));
}

TEST(FleetPartitions, TheOptimumIsFoundOnlyWhereItsTimeIsAtHand) {
    const Opened opened{Problem(scatter(15, 1))};
    const detail::FleetProblem& fleet = opened.fleet;
    const detail::Routes best = detail::solve_by_partitions(fleet, 1, detail::Deadline());
    ASSERT_EQ(best.size(), 2);
    EXPECT_LE(
        fleet.score(best).total,
        solve(opened.problem, {.effort = Effort::fast, .backend = kCpu, .refine = false}).length);
    EXPECT_TRUE(detail::solve_by_partitions(fleet, 1e-6, detail::Deadline()).empty());
    const std::atomic cancelled{true};
    EXPECT_TRUE(
        detail::solve_by_partitions(fleet, 1, detail::Deadline(HUGE_VAL, &cancelled)).empty());
}

double length_of(const detail::FleetProblem& fleet, std::span<const int> stops) {
    return fleet.segment({0, {stops.begin(), stops.end()}}).length;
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
                             before[end - size] + length_of(fleet, tour.subspan(end - size, size)));
        }
    }
    return totals.back();
}

TEST(FleetMoves, AnyNumberOfPiecesIsCutAtTheLeastTotalAndWithinTheLimitsEvenInAHurry) {
    std::mt19937 random(1);
    for (unsigned variant = 0; variant < 200; ++variant) {
        Opened opened{
            Problem(scatter_whole(41, variant, variant % 2 == 0 ? 3 : 1000), Metric::tsplib_euc)};
        detail::FleetProblem& fleet = opened.fleet;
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
            total += length_of(fleet, std::span(fleet.customers).subspan(cuts[i], size));
        }
        EXPECT_TRUE(is_hurried || total == least_total(fleet, pieces)) << variant;
    }
}

TEST(FleetSubproblems, EachRouteIsInOneAndTwoLongRoutesStillMeet) {
    for (const bool is_packed : {false, true}) {
        const Opened opened(Problem(scatter(205, 1)),
                            {.depots = {{.salesmen = 8}}, .min_stops = 0});
        detail::Routes routes(6);
        for (int stop = 1; stop < 205; ++stop)
            routes[stop < 5 ? 1 + stop : stop % 2].stops.push_back(stop);
        const auto backend = detail::make_cpu_backend();
        Searcher searcher(*backend, opened.fleet, is_packed);
        detail::Random random(1);
        const auto [parts, spares] =
            detail::draw_subproblems(searcher.network, searcher.sweeper.measure(routes), 2, random);
        EXPECT_TRUE(is_permutation(parts.items, 6));
        EXPECT_EQ(spares.items, (Route{0, 0}));
        std::size_t largest = 0;
        for (int index = 0; index < parts.count(); ++index) {
            std::size_t size = 0;
            for (const int route : parts[index]) size += routes[route].stops.size();
            largest = std::max(largest, size);
        }
        EXPECT_EQ(largest <= 120, is_packed);
    }
}

TEST(FleetPhases, ALimitIsSharedOutWholeAndOnlyMinMaxBeginsBoldly) {
    for (const int customers : {50, 900, 3000, 20'000}) {
        for (const Objective objective : {Objective::min_sum, Objective::min_max}) {
            const std::vector<detail::Phase> phases = detail::loose_phases(objective, customers);
            double left = detail::total_share(objective, phases, false);
            for (const detail::Phase& phase : phases) left -= phase.share;
            EXPECT_GT(left, 0) << "for the finish";
            EXPECT_EQ(phases.front().boldness > 0, objective == Objective::min_max);
            EXPECT_TRUE(std::ranges::is_sorted(phases, std::greater(), &detail::Phase::boldness));
        }
    }
}

TEST(FleetPhases, PackedRoutesKeepAnEvenNumberOfCoresBusyAndALimitAllOfThem) {
    for (int customers = 13; customers < 300'000; customers += 1 + customers / 9) {
        for (const int stops : {3, 12, 150}) {
            const auto jobs = [&](int threads) {
                const detail::Phase first =
                    detail::packed_phases(customers, 1 + customers / stops, 1e6, threads)[0];
                return first.chains * first.parts;
            };
            EXPECT_EQ(jobs(0) % 2, 0) << customers;
            for (const int threads : {2, 16})
                EXPECT_GT(3 * jobs(threads), 2 * threads) << customers;
        }
    }
}

TEST(FleetPhases, OneMoreCustomerChangesTheWorkLittle) {
    for (const Objective objective : {Objective::min_sum, Objective::min_max}) {
        double before = 0;
        for (int customers = 13; customers < 13'000; ++customers) {
            double work = 0;
            for (const detail::Phase& phase : detail::loose_phases(objective, customers))
                work += phase.chains * phase.iterations_of_each(1);
            ASSERT_TRUE(before == 0 || std::abs(work / before - 1) < 0.25) << customers;
            before = work;
        }
    }
}

}  // namespace
}  // namespace gputsp::test
