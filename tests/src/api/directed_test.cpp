// Directed distances and missing links, against references that share nothing with the library.
#include <cmath>

#include "support/dice.hpp"

namespace gputsp::test {
namespace {

TEST(Directed, SmallProblemsEqualBruteForceAndSoDoThoseWithNoSolution) {
    int unsolvable = 0;
    for (unsigned seed = 0; seed < 600; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = seed < 3 ? 8 + static_cast<int>(seed) : 1 + dice.below(7);
        const Distances distances = dice.distances(size, dice.below(3) * 25);
        const RouteConstraints rules = dice.any_rules(size);
        const auto length = [&](const Route& route) {
            return rules.allow(route, !rules.shape.open, distances.is_directed)
                       ? distances.length(route, rules.shape.open)
                       : kNone;
        };
        const double optimum = least_over_orders(size, length);
        const auto solution = attempt([&] {
            return solve(rules.on(seed % 2 == 0 ? distances.as_matrix() : distances.as_links()),
                         {.compute_lower_bound = true, .backend = kCpu});
        });
        ASSERT_EQ(solution.has_value(), optimum < kNone);
        unsolvable += solution ? 0 : 1;
        if (!solution) continue;
        EXPECT_NEAR(length(solution->routes[0]), optimum, 1e-12 * optimum);
        EXPECT_NEAR(solution->length, optimum, 1e-12 * optimum);
        EXPECT_TRUE(solution->optimal);
    }
    EXPECT_GT(unsolvable, 50);
}

TEST(Directed, SmallFleetsEqualBruteForceAndSoDoThoseWithNoSolution) {
    for (unsigned seed = 0; seed < 200; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = 4 + dice.below(4);
        const Distances distances = dice.distances(size, dice.below(3) * 20);
        const bool open = dice.below(2) == 0;
        const int second_depot = dice.below(2);
        const auto objective = static_cast<Objective>(dice.below(2));
        const int first = 1 + second_depot;
        const double optimum = least_over_orders(size - first, [&](const Route& order) {
            double least = kNone;
            for (std::size_t cut = 1; cut < order.size(); ++cut) {
                std::array<Route, 2> routes{Route{0}, Route{second_depot}};
                for (std::size_t i = 0; i < order.size(); ++i)
                    routes[i < cut ? 0 : 1].push_back(first + order[i]);
                const double a = distances.length(routes[0], open);
                const double b = distances.length(routes[1], open);
                least = std::min(least, objective == Objective::min_max ? std::max(a, b) : a + b);
            }
            return least;
        });
        Problem problem = seed % 2 == 0 ? distances.as_matrix() : distances.as_links();
        problem.set_shape({open}).set_fleet({{{.stop = 0}, {.stop = second_depot}}, objective});
        const auto solution = attempt([&] { return solve(problem, {.backend = kCpu}); });
        ASSERT_EQ(solution.has_value(), optimum < kNone);
        if (!solution) continue;
        EXPECT_NEAR(objective == Objective::min_max ? solution->longest_route : solution->length,
                    optimum, 1e-12 * optimum);
    }
}

/// By Held and Karp's recurrence.
double shortest_cycle(const Distances& distances) {
    const int size = distances.size;
    std::vector<double> paths((1 << size) * size, kNone);
    paths[size] = 0;
    for (int set = 1; set < 1 << size; set += 2) {
        for (int i = 0; i < size * size; ++i) {
            const int last = i / size;
            const int next = i % size;
            if ((set >> next & 1) != 0) continue;
            double& longer = paths[(set | 1 << next) * size + next];
            longer = std::min(longer, paths[set * size + last] + distances.at(last, next));
        }
    }
    double least = kNone;
    for (int last = 1; last < size; ++last)
        least = std::min(least, paths[((1 << size) - 1) * size + last] + distances.at(last, 0));
    return least;
}

TEST(Directed, ASearchThatWasCutShortProvesNothing) {
    Route way = identity(12);
    std::ranges::shuffle(way, std::mt19937(1));  // NOLINT(bugprone-random-generator-seed)
    std::vector<Edge> links;
    for (int i = 1; i < 12; ++i) links.push_back({way[i - 1], way[i]});
    const Problem problem = Problem::from_edges(12, links, std::vector(11, 1.0), Direction::one_way)
                                .set_shape({.open = true});
    EXPECT_EQ(solve(problem).routes[0], way);
    try {
        EXPECT_EQ(solve(problem, {.time_limit = 0}).routes[0], way);
    } catch (const NoSolution& failure) {
        EXPECT_THAT(failure.what(), testing::HasSubstr("no route was found"));
    }
}

TEST(Directed, OnlyAnExhaustiveSearchSaysThatThereIsNoRoute) {
    constexpr int kSize = 12;
    std::vector<Edge> links;  // A route would take the two sides in turn, but one is larger.
    for (int a = 0; a < 5; ++a)
        for (int b = 5; b < kSize; ++b) links.push_back({a, b});
    const Problem roads = Problem::from_edges(kSize, links, std::vector(links.size(), 1.0));
    Problem problem = roads;
    const auto expect_refusal = [&](const char* words) {
        EXPECT_THAT([&] { return solve(problem, {.backend = kCpu}); },
                    testing::ThrowsMessage<NoSolution>(testing::HasSubstr(words)));
    };
    expect_refusal("there is no route");
    problem.set_fleet({{{.stop = 0}}});
    expect_refusal("there is no route");
    problem.set_fleet({.depots = {{.stop = 0, .max_duration = 1e6}},
                       .durations = std::make_shared<const Problem>(roads)});
    expect_refusal(" found");
}

TEST(Directed, TheLastMissingLinksOfALargeBoardAreClosed) {
    constexpr int kSide = 173;
    std::vector<Edge> links;
    std::vector<double> costs;
    for (int a = 0; a < kSide * kSide; ++a) {
        for (const int b : {a + 1, a + kSide, a + kSide + 1, a + kSide - 1}) {
            if (b >= kSide * kSide || std::abs(b % kSide - a % kSide) > 1) continue;
            links.push_back({a, b});
            costs.push_back(1 + (a * 7919 + b * 31) % 97);
        }
    }
    const Problem board = Problem::from_edges(kSide * kSide, links, costs);
    const Solution solution = solve(board, {.effort = Effort::fast, .backend = kCpu});
    EXPECT_EQ(board.check(solution.routes)[0], solution.length);
}

TEST(Directed, TheExactSolverCallsACycleOfEqualLinksOptimal) {
    std::vector<Edge> links;
    for (int i = 0; i < 40; ++i) links.insert(links.end(), {{i, (i + 1) % 40}, {i, (i + 7) % 40}});
    for (const Direction direction : {Direction::both_ways, Direction::one_way}) {
        const Solution solution =
            solve(Problem::from_edges(40, links, std::vector(80, 1.0), direction),
                  {.solver = Solver::exact});
        EXPECT_EQ(std::pair(solution.length, solution.optimal), std::pair(40.0, true));
    }
}

TEST(Directed, BranchAndCutProvesTheOptimumOrThatThereIsNone) {
    for (unsigned seed = 0; seed < 12; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const Distances distances = dice.distances(15, static_cast<int>(seed % 3) * 36);
        const double optimum = shortest_cycle(distances);
        const auto solution = attempt([&] {
            return solve(distances.as_matrix(), {.backend = kCpu, .solver = Solver::exact});
        });
        ASSERT_EQ(solution.has_value(), optimum < kNone);
        if (!solution) continue;
        EXPECT_NEAR(solution->length, optimum, 1e-9 * optimum);
        EXPECT_TRUE(solution->optimal);
    }
}

class DirectedPipeline : public OnEachBackend {};
GPUTSP_ON_EACH_BACKEND(DirectedPipeline);

TEST_P(DirectedPipeline, TheSearchKeepsEveryRuleAndComesCloseToTheProof) {
    const bool is_simulated = GetParam() != kCpu;
    for (unsigned seed = 0; seed < (is_simulated ? 4 : 60); ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = 20 + dice.below(20);
        const Route witness = dice.order(size);
        const Distances distances = dice.distances(size, dice.below(3) * 25, witness);
        const RouteConstraints rules = dice.rules_of(witness);
        const Problem problem =
            rules.on(seed % 2 == 0 ? distances.as_matrix() : distances.as_links());
        const Solution solution =
            solve(problem, {.effort = is_simulated ? Effort::fast : Effort::balanced,
                            .compute_lower_bound = true,
                            .backend = GetParam()});
        EXPECT_TRUE(rules.allow(solution.routes[0], !rules.shape.open, distances.is_directed));
        EXPECT_NEAR(distances.length(solution.routes[0], rules.shape.open), solution.length,
                    1e-12 * solution.length);
        const double optimum = proven_optimum(problem);
        EXPECT_LE(solution.lower_bound, optimum * (1 + 1e-9));
        EXPECT_GE(solution.length, optimum * (1 - 1e-9));
        EXPECT_LE(solution.length, optimum * (is_simulated ? 1.3 : 1.05));
    }
}

TEST_P(DirectedPipeline, RoadsThatDifferALittleByDirectionAreNearlyOptimalAtOnce) {
    constexpr int kSize = 60;
    const unsigned seeds = GetParam() == kCpu ? 12 : 2;
    double excess = 0;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const Problem map(scatter(kSize, seed));
        Distances roads{kSize, true, {}};
        for (int i = 0; i < kSize * kSize; ++i)
            roads.cells.push_back(map.distance(i / kSize, i % kSize) * (100 + dice.below(4)));
        const RouteConstraints rules = dice.rules_of(dice.order(kSize));
        const RouteConstraints shape{rules.shape, {}, {}};
        const Problem problem = shape.on(roads.as_matrix());
        const Solution solution = solve(problem, {.effort = Effort::fast, .backend = GetParam()});
        EXPECT_TRUE(shape.allow(solution.routes[0], !shape.shape.open, true));
        excess += roads.length(solution.routes[0], shape.shape.open) / proven_optimum(problem) - 1;
    }
    EXPECT_LT(excess / seeds, 0.01);
}

TEST_P(DirectedPipeline, SalesmenFollowAOneWayRing) {
    constexpr int kSize = 61;
    for (const bool open : {false, true}) {
        // Each stop leads on to the next for 1, and to and from the depot for 10.
        Distances ring{kSize, true, std::vector<double>(kSize * kSize, 500)};
        const Route order = Dice(1).order(kSize - 1);
        for (int i = 0; i < kSize - 1; ++i) {
            ring.cells[(order[i] + 1) * kSize + order[(i + 1) % (kSize - 1)] + 1] = 1;
            ring.cells[i + 1] = ring.cells[(i + 1) * kSize] = 10;
        }
        Problem problem = ring.as_matrix();
        problem.set_shape({open}).set_fleet({{{.salesmen = 3}}, Objective::min_max});
        const Solution solution = solve(problem, {.effort = Effort::fast, .backend = GetParam()});
        EXPECT_EQ(solution.longest_route, 19 + (open ? 10 : 20));
        for (const Route& route : solution.routes)
            EXPECT_EQ(ring.length(route, open), solution.longest_route);
    }
}

}  // namespace
}  // namespace gputsp::test
