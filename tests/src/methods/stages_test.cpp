#include <cmath>
#include <complex>

#include "support/instances.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::test {
namespace {

using testing::HasSubstr;

Solution solve_raw(const Problem& problem, Solver solver, std::optional<int> restarts = {}) {
    return solve(problem, {.backend = kCpu,
                           .clustering = {ClusterMethod::none},
                           .solver = solver,
                           .solver_restarts = restarts,
                           .refine = false});
}

TEST(Method, EveryCombinationGivesAValidTour) {
    const std::vector<Point> points = scatter(40, 1);
    const double optimum = solve(Problem(points), {.solver = Solver::exact}).length;
    for (int method = 0; method <= static_cast<int>(ClusterMethod::none); ++method) {
        for (int solver = 0; solver <= static_cast<int>(Solver::exact); ++solver) {
            // Three rules in three orders, and three merges of paths.
            for (int way = 0; way < 12; ++way) {
                Options options{.effort = Effort::fast,
                                .backend = kCpu,
                                .solver = static_cast<Solver>(solver),
                                .refine = false};
                options.clustering.method = static_cast<ClusterMethod>(method);
                options.merge = static_cast<Merge>(way < 9 ? way / 3 + 1 : way - 5);
                if (way < 9) options.merge_order = static_cast<MergeOrder>(way % 3);
                const Route tour = solve(Problem(points), options).routes[0];
                ASSERT_TRUE(is_permutation(tour, 40)) << method << ' ' << solver << ' ' << way;
                EXPECT_LT(plain_length(points, tour), 1.7 * optimum)
                    << method << ' ' << solver << ' ' << way;
            }
        }
    }
}

TEST(Method, NearestNeighbourAlwaysTakesTheNearestStopLeft) {
    for (const Metric metric : {Metric::euclidean, Metric::tsplib_man}) {
        const Problem problem(scatter(200, 2, 1e6), metric);
        Route tour = solve_raw(problem, Solver::nearest_neighbor).routes[0];
        const auto is_greedy = [&] {
            for (int i = 1; i < 200; ++i) {
                for (int j = i + 1; j < 200; ++j) {
                    if (problem.distance(tour[i - 1], tour[j]) <
                        problem.distance(tour[i - 1], tour[i]))
                        return false;
                }
            }
            return true;
        };
        bool found = false;  // The route was turned to begin at stop 0.
        for (int turn = 0; turn < 400 && !found; ++turn, found = is_greedy()) {
            if (turn == 200) std::ranges::reverse(tour);
            std::ranges::rotate(tour, tour.begin() + 1);
        }
        EXPECT_TRUE(found);
    }
}

TEST(Method, NearestInsertionIsTheCheapestInsertionFromSomeStop) {
    const std::vector<Point> points = scatter(25, 3);
    std::vector<double> lengths;
    for (int first = 0; first < 25; ++first) {
        Route tour{first};
        while (tour.size() < 25) {
            std::pair<double, Route> best{HUGE_VAL, {}};
            for (int stop = 0; stop < 25; ++stop) {
                for (int at = 1; at <= std::ssize(tour) && std::ranges::count(tour, stop) == 0;
                     ++at) {
                    Route longer = tour;
                    longer.insert(longer.begin() + at, stop);
                    best = std::min(best, {plain_length(points, longer), longer});
                }
            }
            tour = best.second;
        }
        lengths.push_back(plain_length(points, tour));
    }
    EXPECT_THAT(lengths, testing::Contains(testing::DoubleNear(
                             solve_raw(Problem(points), Solver::nearest_insertion).length, 1e-6)));
}

TEST(Method, RestartsAndTheGeneticAlgorithmApproachTheOptimum) {
    const Problem problem(scatter(60, 4));
    const double optimum = solve(problem, {.solver = Solver::exact}).length;
    EXPECT_GT(solve_raw(problem, Solver::two_opt).length, 1.001 * optimum);
    EXPECT_LT(solve_raw(problem, Solver::two_opt, 200).length, 1.01 * optimum);
    EXPECT_NEAR(solve_raw(problem, Solver::three_opt, 50).length, optimum, 1e-6);
    EXPECT_LT(solve_raw(problem, Solver::genetic).length, 1.08 * optimum);
}

TEST(Method, EachMergeRuleTakesItsOwnEdges) {
    // A square and a triangle that face each other, on which all rules agree.
    const std::vector<Point> points{{0, 0},   {10, 0},  {10, 10}, {0, 10},
                                    {11, 11}, {30, 12}, {14, -1}};
    const auto merged = [&](Merge rule) {
        return merge(Problem(points), {{0, 1, 2, 3}, {4, 5, 6}}, {.backend = kCpu, .merge = rule})
            .length;
    };
    for (const Merge rule : {Merge::sigal, Merge::mid_edge, Merge::centroid})
        EXPECT_NEAR(merged(rule), plain_length(points, {0, 1, 6, 5, 4, 2, 3}), 1e-9);

    int sigal_wins = 0;
    for (unsigned seed = 0; seed < 30; ++seed) {
        const Problem problem(scatter(12, seed));
        const auto length = [&](Merge rule) {
            return merge(problem, {{0, 1, 2, 3, 4, 5}, {6, 7, 8, 9, 10, 11}},
                         {.backend = kCpu, .merge = rule})
                .length;
        };
        EXPECT_LE(length(Merge::sigal),
                  std::min(length(Merge::mid_edge), length(Merge::centroid)) + 1e-3);
        sigal_wins +=
            length(Merge::sigal) < std::min(length(Merge::mid_edge), length(Merge::centroid)) - 1
                ? 1
                : 0;
    }
    EXPECT_GT(sigal_wins, 10);
}

/// The shortest cycle that exchanges one edge of each.
Route plain_sigal_join(const std::vector<Point>& points, Route a, Route b) {
    std::pair<double, Route> best{HUGE_VAL, {}};
    for (std::size_t way = 0; way < 2 * a.size() * b.size(); ++way) {
        if (way == a.size() * b.size()) std::ranges::reverse(b);
        std::ranges::rotate(b, b.begin() + 1);
        if (way % b.size() == 0) std::ranges::rotate(a, a.begin() + 1);
        Route joined = a;
        joined.insert(joined.end(), b.begin(), b.end());
        best = std::min(best, {plain_length(points, joined), joined});
    }
    return best.second;
}

/// Joins the two cycles with the closest centroids; in sequence, one of them is the last one made.
double plain_merge_length(const std::vector<Point>& points, std::vector<Route> cycles,
                          MergeOrder order) {
    const auto centroid = [&](const Route& cycle) {
        std::complex<double> sum;
        for (const int stop : cycle) sum += std::complex(points[stop].x, points[stop].y);
        return sum / static_cast<double>(cycle.size());
    };
    for (bool is_first = true; cycles.size() > 1; is_first = false) {
        const auto count = static_cast<int>(cycles.size());
        std::tuple<double, int, int> best{HUGE_VAL, 0, 0};
        for (int b = order == MergeOrder::sequential && !is_first ? count - 1 : 0; b < count; ++b) {
            for (int a = 0; a < b; ++a)
                best = std::min(best, {std::abs(centroid(cycles[a]) - centroid(cycles[b])), a, b});
        }
        const auto [apart, a, b] = best;
        cycles.push_back(plain_sigal_join(points, cycles[a], cycles[b]));
        for (const int gone : {b, a}) cycles.erase(cycles.begin() + gone);
    }
    return plain_length(points, cycles[0]);
}

TEST(Method, EachMergeOrderJoinsTheCyclesThatItsDefinitionNames) {
    for (unsigned seed = 0; seed < 5; ++seed) {
        const std::vector<Point> points = scatter(32, seed);
        std::vector<Route> cycles(8);
        for (const int stop : identity(32)) cycles[stop % 8].push_back(stop);
        for (const MergeOrder order : {MergeOrder::sequential, MergeOrder::closest}) {
            EXPECT_NEAR(
                merge(Problem(points), cycles, {.backend = kCpu, .merge_order = order}).length,
                plain_merge_length(points, cycles, order), 1e-3);
        }
    }
}

TEST(Method, PathsVisitEachCellOnceAndStepToANeighbour) {
    const std::vector<Point> points = lattice(40, 40);
    for (const Merge order : {Merge::serpentine, Merge::centroid_tour, Merge::ports}) {
        const Route tour = solve(Problem(points), {.effort = Effort::fast,
                                                   .backend = kCpu,
                                                   .clustering = {ClusterMethod::lattice, 16},
                                                   .merge = order,
                                                   .refine = false})
                               .routes[0];
        int cells_crossed = 0;
        for (int i = 0; i < 1600; ++i) {
            const Point from = points[tour[i]];
            const Point to = points[tour[(i + 1) % 1600]];
            cells_crossed +=
                static_cast<int>(std::abs(std::floor(from.x / 10) - std::floor(to.x / 10)) +
                                 std::abs(std::floor(from.y / 10) - std::floor(to.y / 10)));
        }
        EXPECT_EQ(cells_crossed, 16);
    }
}

/// Groups of six stops on a circle. With `is_first_alone`, the first has one.
std::vector<Point> clusters_on_a_circle(int count, unsigned seed, bool is_first_alone) {
    std::vector<Point> points;
    for (int group = 0; group < count; ++group) {
        const std::complex<double> center = std::polar(1000.0, 6.283 * group / count);
        for (const Point at : scatter(group == 0 && is_first_alone ? 1 : 6, 9 * seed + group, 99))
            points.push_back({center.real() + at.x, center.imag() + at.y});
    }
    return points;
}

TEST(Method, PortsAreTheClosestStopsLeftAndThePathsBetweenThemTheShortest) {
    for (unsigned seed = 0; seed < 12; ++seed) {
        const int count = 2 + static_cast<int>(seed % 6);
        const Problem problem(clusters_on_a_circle(count, seed, seed % 4 == 3));
        const ClusterOptions clustering{.method = ClusterMethod::hierarchical, .count = count};
        const std::vector<int> labels = cluster(problem, {.clustering = clustering}).labels;
        std::vector<Route> members(count);
        for (const int stop : identity(problem.size())) members[labels[stop]].push_back(stop);

        const auto plain_length_around = [&] {
            std::vector<int> entries(count, -1);
            std::vector<int> exits(count, -1);
            double length = 0;
            for (int from = 0; from < count; ++from) {
                const int to = (from + 1) % count;
                std::tuple<double, int, int> closest{HUGE_VAL, 0, 0};
                for (const int a : members[from]) {
                    for (const int b : members[to]) {
                        if ((a != entries[from] || members[from].size() == 1) &&
                            (b != exits[to] || members[to].size() == 1))
                            closest = std::min(closest, {problem.distance(a, b), a, b});
                    }
                }
                std::tie(std::ignore, exits[from], entries[to]) = closest;
                length += std::get<0>(closest);
            }
            for (int group = 0; group < count; ++group) {
                Route path = members[group];
                double shortest = HUGE_VAL;
                do {
                    if (path.front() != entries[group] || path.back() != exits[group]) continue;
                    double own = 0;
                    for (std::size_t i = 1; i < path.size(); ++i)
                        own += problem.distance(path[i - 1], path[i]);
                    shortest = std::min(shortest, own);
                } while (std::ranges::next_permutation(path).found);
                length += shortest;
            }
            return length;
        };
        const double one_way = plain_length_around();
        std::reverse(members.begin() + 1, members.end());
        const Options options{.backend = kCpu,
                              .clustering = clustering,
                              .solver = Solver::exact,
                              .merge = Merge::ports,
                              .refine = false};
        EXPECT_THAT(solve(problem, options).length,
                    testing::AnyOf(testing::DoubleNear(one_way, 1e-6),
                                   testing::DoubleNear(plain_length_around(), 1e-6)))
            << seed;
    }
}

TEST(Method, AClusterBeyondSixteenBitsIsSolved) {
    const Solution solution =
        solve(Problem(lattice(260, 260)), {.effort = Effort::fast,
                                           .backend = kCpu,
                                           .clustering = {ClusterMethod::none},
                                           .solver = Solver::or_opt,
                                           .refine = false});
    EXPECT_LT(solution.length, 1.05 * 260 * 260);
}

TEST(Method, AClusterThatIsSearchedInRegionsGetsWhatOneSearchedWholeDoes) {
    std::vector<Point> points = scatter(detail::tuning::kLargestSearchedWhole, 1);
    const Problem whole(points);
    points.push_back({points[0].x + 1e-3, points[0].y});
    const Options options{.backend = kCpu,
                          .clustering = {ClusterMethod::none},
                          .solver = Solver::lin_kernighan,
                          .refine = false};
    EXPECT_NEAR(solve(Problem(points), options).length / solve(whole, options).length, 1, 0.004);
}

TEST(Method, AClimbInRegionsEndsAsLowAsAWholeOneOnAverage) {
    // Either depends on its greedy tour's last edges, by about 0.4%.
    constexpr unsigned kDraws = 8;
    const Options options{.backend = kCpu,
                          .clustering = {ClusterMethod::none},
                          .solver = Solver::or_opt,
                          .refine = false};
    double ratios = 0;
    for (unsigned seed = 0; seed < kDraws; ++seed) {
        std::vector<Point> points = scatter(detail::tuning::kLargestSearchedWhole, seed);
        const double whole = solve(Problem(points), options).length;
        points.push_back({points[0].x + 1e-3, points[0].y});
        ratios += solve(Problem(points), options).length / whole;
    }
    EXPECT_NEAR(ratios / kDraws, 1, 0.005);
}

TEST(Method, SenselessCombinationsAreRefusedWithTheReason) {
    const Problem problem(scatter(6000, 1));
    const auto fault = [&](const Options& options) {
        return refusal([&] { std::ignore = solve(problem, options); });
    };
    EXPECT_THAT(fault({.merge = Merge::serpentine, .merge_order = MergeOrder::closest}),
                HasSubstr("no merge order"));
    EXPECT_THAT(fault({.solver = Solver::genetic, .solver_restarts = 3}), HasSubstr("no restarts"));
    EXPECT_THAT(fault({.clustering = {ClusterMethod::none}, .solver = Solver::genetic}),
                HasSubstr("more clusters"));
    EXPECT_THAT(fault({.solver = Solver::exact}), HasSubstr("at most 5000"));
    EXPECT_THAT(fault({.clustering = {ClusterMethod::none, 2}}), HasSubstr("takes no number"));
}

class MergePipeline : public OnEachBackend {};
GPUTSP_ON_EACH_BACKEND(MergePipeline);

TEST_P(MergePipeline, FixedEdgesStayInCyclesOfAnySize) {
    for (unsigned seed = 0; seed < (GetParam() == kCpu ? 40 : 3); ++seed) {
        std::vector<Route> cycles;
        std::vector<Edge> fixed;
        int size = 0;
        for (unsigned i = 0; i < 2 + seed % 5; ++i) {
            Route& cycle = cycles.emplace_back(1 + (seed + i) * (i + 3) % 6);
            for (int& stop : cycle) stop = size++;
            if (cycle.size() > 1) fixed.push_back({cycle.back(), cycle[0]});
        }
        const Problem problem = Problem(scatter_whole(size, seed, 4)).set_fixed_edges(fixed);
        const Solution merged = merge(problem, cycles, {.backend = GetParam()});
        EXPECT_EQ(problem.check(merged.routes)[0], merged.length);
    }
    Problem squares({{0, 0}, {0, 1}, {2, 1}, {2, 0}, {3, 0}, {3, 1}, {5, 1}, {5, 0}},
                    Metric::manhattan);
    const std::vector<Route> halves{{0, 1, 2, 3}, {4, 5, 6, 7}};
    EXPECT_EQ(merge(squares.set_fixed_edges({{0, 1}}), halves, {.backend = GetParam()}).length, 12);
    EXPECT_EQ(merge(squares.set_fixed_edges({{2, 3}}), halves, {.backend = GetParam()}).length, 14);
    EXPECT_THAT(refusal([&] { std::ignore = merge(squares.set_fixed_edges({{3, 4}}), halves); }),
                testing::HasSubstr("lack the fixed edge between stop 3 and stop 4"));
}

}  // namespace
}  // namespace gputsp::test
