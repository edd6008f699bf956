// Directed distances, missing links and strokes, against references that share nothing with the
// library: each rule is spelt out again here.
#include <cmath>
#include <set>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

constexpr double kNone = HUGE_VAL;

struct Rules {
    Shape shape;
    std::vector<int> groups;
    std::vector<Edge> fixed;

    Problem on(Problem problem) const {
        return problem.set_shape(shape).set_groups(groups).set_fixed_edges(fixed);
    }

    [[nodiscard]] bool allow(const Route& route, bool wraps, bool is_directed) const {
        const auto size = static_cast<int>(route.size());
        if (shape.open && (route[0] != shape.start.value_or(route[0]) ||
                           route.back() != shape.end.value_or(route.back())))
            return false;
        const auto leads = [&](int from, int to) {
            const auto next = std::ranges::find(route, from) + 1;
            return next == route.end() ? wraps && route[0] == to : *next == to;
        };
        for (const auto [a, b] : fixed) {
            if (!leads(a, b) && (is_directed || !leads(b, a))) return false;
        }
        if (groups.empty()) return true;
        int stretches = wraps ? 0 : 1;
        for (int i = 0; i < size - (wraps ? 0 : 1); ++i)
            stretches += groups[route[i]] != groups[route[(i + 1) % size]] ? 1 : 0;
        return stretches <= std::ssize(std::set(groups.begin(), groups.end()));
    }
};

struct Distances {
    int size;
    bool is_directed;
    std::vector<double> cells;

    [[nodiscard]] double at(int from, int to) const {
        return from == to ? 0 : cells[from * size + to];
    }

    [[nodiscard]] double length(const Route& route, bool open) const {
        double sum = open ? 0 : at(route.back(), route[0]);
        for (std::size_t i = 1; i < route.size(); ++i) sum += at(route[i - 1], route[i]);
        return sum;
    }

    [[nodiscard]] Problem as_matrix() const {
        DistanceMatrix matrix(size);
        for (int i = 0; i < size * size; ++i) {
            is_directed ? matrix.set_from(i / size, i % size, cells[i])
                        : matrix.set_between(i / size, i % size, cells[i]);
        }
        return Problem::from_distances(std::move(matrix));
    }

    [[nodiscard]] Problem as_links() const {
        std::vector<Edge> links;
        std::vector<double> lengths;
        for (int i = 0; i < size * size; ++i) {
            if (cells[i] == kNone) continue;
            links.push_back({i / size, i % size});
            lengths.push_back(cells[i]);
        }
        return Problem::from_links(size, links, lengths,
                                   is_directed ? Direction::one_way : Direction::both_ways);
    }
};

class Dice {
public:
    explicit Dice(unsigned seed) : random_(seed) {}

    int below(int bound) { return static_cast<int>(random_() % bound); }

    Route order(int size) {
        Route route = identity(size);
        for (int i = 1; i < size; ++i) std::swap(route[i], route[below(i + 1)]);
        return route;
    }

    /// The links of `kept`, a closed route, are there.
    Distances distances(int size, int missing_percent, const Route& kept = {}) {
        Distances drawn{size, missing_percent == 0 || below(3) > 0,
                        std::vector<double>(size * size)};
        const double unit = std::array{1.0, 0.37, 1e5}[below(3)];
        const auto put = [&](int from, int to, bool is_missing) {
            drawn.cells[from * size + to] = is_missing ? kNone : below(100) * unit;
            if (!drawn.is_directed) drawn.cells[to * size + from] = drawn.cells[from * size + to];
        };
        for (int i = 0; i < size * size; ++i) put(i / size, i % size, below(100) < missing_percent);
        for (std::size_t i = 0; i < kept.size(); ++i) put(kept[i], kept[(i + 1) % size], false);
        return drawn;
    }

    /// Those that the route keeps.
    Rules rules_of(const Route& route) {
        const auto size = static_cast<int>(route.size());
        Rules rules{{.open = below(2) == 0}, std::vector<int>(below(3) == 0 ? size : 0), {}};
        if (below(2) == 0) rules.shape.start = route[0];
        if (rules.shape.open && below(2) == 0) rules.shape.end = route.back();
        for (std::size_t i = 1; i < rules.groups.size(); ++i)
            rules.groups[route[i]] =
                rules.groups[route[i - 1]] + (below(1 + size / 3) == 0 ? 1 : 0);
        for (int left = size > 1 && below(3) == 0 ? below(4) : 0; left > 0; --left) {
            const int place = below(size - 1);
            rules.fixed.push_back({route[place], route[place + 1]});
        }
        return rules;
    }

    /// They may contradict each other.
    Rules any_rules(int size) {
        Rules rules = rules_of(order(size));
        if (size > 1 && below(4) == 0) {
            const Route other = order(size);
            rules.fixed.push_back({other[0], other[1]});
        }
        return rules;
    }

private:
    std::mt19937 random_;
};

template <class Length>
double least_over_orders(int size, const Length& length) {
    double least = kNone;
    Route route = identity(size);
    do {
        least = std::min(least, length(route));
    } while (std::ranges::next_permutation(route).found);
    return least;
}

template <class Work>
std::optional<Solution> attempt(const Work& work) {
    try {
        return work();
    } catch (const InvalidInput&) {
        return std::nullopt;
    } catch (const NoSolution&) {
        return std::nullopt;
    }
}

TEST(Directed, SmallProblemsEqualBruteForceAndSoDoThoseWithNoSolution) {
    int unsolvable = 0;
    for (unsigned seed = 0; seed < 600; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = seed < 3 ? 8 + static_cast<int>(seed) : 1 + dice.below(7);
        const Distances distances = dice.distances(size, dice.below(3) * 25);
        const Rules rules = dice.any_rules(size);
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
        const Rules rules = dice.rules_of(witness);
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
        const Rules rules = dice.rules_of(dice.order(kSize));
        const Rules shape{rules.shape, {}, {}};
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

struct Drawing {
    std::vector<Point> starts, ends;
    std::optional<Point> home;
    bool is_one_way;

    [[nodiscard]] Problem problem() const {
        return Problem::from_strokes(starts, ends,
                                     is_one_way ? Direction::one_way : Direction::both_ways)
            .set_home(home);
    }

    template <class IsReversed>
    [[nodiscard]] double travel(const Route& route, bool open,
                                const IsReversed& is_reversed) const {
        std::vector<Point> path(home ? 2 : 0, home.value_or(Point{}));
        for (const int stroke : route) {
            path.push_back((is_reversed(stroke) ? ends : starts)[stroke]);
            path.push_back((is_reversed(stroke) ? starts : ends)[stroke]);
        }
        if (!open) path.push_back(path[0]);
        double sum = 0;
        for (std::size_t i = 2; i < path.size(); i += 2)
            sum += std::hypot(path[i].x - path[i - 1].x, path[i].y - path[i - 1].y);
        return sum;
    }

    [[nodiscard]] double travel(const Solution& solution, bool open) const {
        return travel(solution.routes[0], open, [&](int stroke) {
            return std::ranges::count(solution.reversed, stroke) > 0;
        });
    }
};

Drawing draw_strokes(int size, unsigned seed, Rules& rules) {
    Drawing drawing{scatter(size, seed), scatter(size, seed + 1000), std::nullopt, seed % 2 == 0};
    if (seed % 3 == 0) drawing.home = Point{-50, 20};
    if (drawing.home) rules.shape.start.reset();
    if (!drawing.is_one_way) rules.fixed.clear();
    return drawing;
}

TEST(Strokes, AFewEqualBruteForceOverOrdersAndDirections) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = 1 + dice.below(5);
        Rules rules = dice.any_rules(size);
        const Drawing drawing = draw_strokes(size, seed, rules);
        const bool open = rules.shape.open;
        const auto is_allowed = [&](const Route& route) {
            return rules.allow(route, !open && !drawing.home, true);
        };
        const double optimum = least_over_orders(size, [&](const Route& route) {
            double least = kNone;
            for (int turned = 0; turned < (drawing.is_one_way ? 1 : 1 << size) && is_allowed(route);
                 ++turned)
                least = std::min(least, drawing.travel(route, open, [&](int stroke) {
                    return (turned >> stroke & 1) != 0;
                }));
            return least;
        });
        const auto solution = attempt([&] {
            return solve(rules.on(drawing.problem()),
                         {.compute_lower_bound = true, .backend = kCpu});
        });
        ASSERT_EQ(solution.has_value(), optimum < kNone);
        if (!solution) continue;
        EXPECT_TRUE(is_allowed(solution->routes[0]));
        EXPECT_NEAR(drawing.travel(*solution, open), optimum, 1e-9);
        EXPECT_NEAR(solution->length, optimum, 1e-9);
        EXPECT_NEAR(solution->lower_bound.value_or(-1), optimum, 1e-9);
    }
}

TEST_P(DirectedPipeline, StrokesComeCloseToTheProof) {
    const bool is_simulated = GetParam() != kCpu;
    for (unsigned seed = 0; seed < (is_simulated ? 3 : 30); ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = 20 + dice.below(20);
        Rules rules = dice.rules_of(dice.order(size));
        const Drawing drawing = draw_strokes(size, seed, rules);
        const Problem problem = rules.on(drawing.problem());
        const Solution solution = solve(
            problem,
            {.effort = is_simulated ? Effort::fast : Effort::balanced, .backend = GetParam()});
        EXPECT_NEAR(drawing.travel(solution, rules.shape.open), solution.length, 1e-8);
        EXPECT_EQ(problem.check_strokes(solution.routes[0], solution.reversed), solution.length);
        EXPECT_TRUE(!drawing.is_one_way || solution.reversed.empty());
        const double optimum = proven_optimum(problem);
        EXPECT_GE(solution.length, optimum * (1 - 1e-9));
        EXPECT_LE(solution.length, optimum * (is_simulated ? 1.15 : 1.02));
    }
}

}  // namespace
}  // namespace gputsp::test
