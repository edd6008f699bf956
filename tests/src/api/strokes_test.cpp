// Strokes, against references that share nothing with the library.
#include "api/with_clock.hpp"
#include "support/clock.hpp"
#include "support/dice.hpp"

namespace gputsp::test {
namespace {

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

Drawing draw_strokes(int size, unsigned seed, RouteConstraints& rules) {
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
        RouteConstraints rules = dice.any_rules(size);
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

class StrokesPipeline : public OnEachBackend {};
GPUTSP_ON_EACH_BACKEND(StrokesPipeline);

TEST_P(StrokesPipeline, StrokesComeCloseToTheProof) {
    const bool is_simulated = GetParam() != kCpu;
    for (unsigned seed = 0; seed < (is_simulated ? 3 : 30); ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int size = 20 + dice.below(20);
        RouteConstraints rules = dice.rules_of(dice.order(size));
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

TEST(Strokes, ALimitOrATargetGoesToTheBestWayRoundOfTheEnds) {
    for (unsigned seed = 0; seed < 4; ++seed) {
        const Problem problem = Problem::from_strokes(scatter(30, seed), scatter(30, seed + 9))
                                    .set_shape({.open = true, .start = 0, .end = 1});
        const Solution plain = solve(problem, {.compute_lower_bound = true, .backend = kCpu});
        Options options{
            .time_limit = 1, .compute_lower_bound = true, .backend = kCpu, .threads = 1};
        const Solution limited = detail::solve(problem, options, TestClock(2e-4));
        EXPECT_LE(limited.length, plain.length * (1 + 1e-12)) << seed;
        EXPECT_GT(limited.lower_bound, 0.7 * plain.length) << seed;
        options.target_length = plain.length;
        const Report report = detail::solve(problem, options, TestClock(1e-5)).report;
        EXPECT_EQ(report.stopped, Stopped::target) << seed;
        EXPECT_LT(report.seconds, 0.9) << seed;
    }
}

}  // namespace
}  // namespace gputsp::test
