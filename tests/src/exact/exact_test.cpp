#include <cmath>
#include <set>

#include "exact/branch_and_cut.hpp"
#include "exact/held_karp.hpp"
#include "exact/subsets.hpp"
#include "support/instances.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::test {
namespace {

/// Rules that may allow no route.
struct Rules {
    Problem shaped;
    std::vector<int> labels;
    std::vector<Edge> edges;

    /// Nothing if the setters refuse them.
    [[nodiscard]] std::optional<Problem> problem() const {
        try {
            return Problem(shaped).set_groups(labels).set_fixed_edges(edges);
        } catch (const InvalidInput&) {
            return std::nullopt;
        }
    }

    [[nodiscard]] bool allow(const Route& route) const {
        const bool open = shaped.shape().open;
        std::size_t changes = 0;
        std::size_t fixed = 0;
        for (std::size_t i = open ? 1 : 0; i < route.size(); ++i) {
            const auto leg = std::minmax(route[i], route[(i + route.size() - 1) % route.size()]);
            changes += !labels.empty() && labels[leg.first] != labels[leg.second];
            fixed += std::ranges::count(
                edges, leg, [](const Edge& edge) { return std::minmax(edge.a, edge.b); });
        }
        const std::size_t groups =
            std::max<std::size_t>(1, std::set(labels.begin(), labels.end()).size());
        return changes <= groups - (open ? 1 : 0) && fixed == edges.size() &&
               refusal([&] { std::ignore = shaped.check({route}); }) == "accepted";
    }
};

/// A random metric, shape, groups and fixed edges.
Rules draw_rules(int size, unsigned seed) {
    std::mt19937 random(seed);
    const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
    Problem problem(scatter_whole(size, seed, seed % 3 == 0 ? 8 : 80),
                    std::array{Metric::euclidean, Metric::tsplib_euc, Metric::tsplib_man,
                               Metric::haversine}[below(4)]);
    const int shape = below(8);
    if (shape < 4)
        problem.set_shape({true, shape % 2 == 1 ? std::optional(1) : std::nullopt,
                           shape / 2 == 1 ? std::optional(2) : std::nullopt});
    std::vector<int> labels(below(2) == 0 ? size : 0);
    const int groups = 1 + below(4);
    for (int& label : labels) label = below(groups);
    if (below(3) != 0) return {problem, labels, {}};
    return {problem, labels, {{0, 1 + below(3)}, {4, below(4)}}};
}

TEST(Exact, TinyProblemsAgreeWithBruteForceUnderEveryRule) {
    int impossible = 0;
    for (unsigned seed = 0; seed < 150; ++seed) {
        const Rules rules = draw_rules(6, seed);
        const std::optional<Problem> accepted = rules.problem();
        if (!accepted) {
            Route route = identity(6);
            do {
                ASSERT_FALSE(rules.allow(route)) << seed;
            } while (std::ranges::next_permutation(route).found);
            ++impossible;
            continue;
        }
        const Problem& problem = *accepted;
        const double optimum = brute_force(problem);
        ASSERT_LT(optimum, HUGE_VAL) << seed;
        EXPECT_TRUE(rules.allow(solve(problem).routes[0])) << seed;
        EXPECT_NEAR(solve(problem).length, optimum, 1e-9 * optimum) << seed;
        EXPECT_TRUE(solve(problem, {.solver = Solver::exact}).optimal);
    }
    EXPECT_GT(impossible, 0);
}

// The dynamic program, checked above, judges branch and cut. That starts from a poor tour here, so
// that it must find the optimum and not only confirm it.
TEST(Exact, BranchAndCutAndTheBoundAgreeWithTheDynamicProgram) {
    for (unsigned seed = 0; seed < 80; ++seed) {
        const std::optional<Problem> accepted = draw_rules(14, seed).problem();
        if (!accepted) continue;
        const Problem& problem = *accepted;
        const detail::CycleProblem reduced(detail::ProblemData::of(problem));
        const detail::Cycle cycle = reduced.cycle();
        const double optimum =
            problem.check({reduced.to_route(detail::solve_by_subsets(cycle))})[0];
        const detail::Proof proof = detail::branch_and_cut(
            cycle, detail::repair(cycle, identity(cycle.geometry.size)), {}, detail::Deadline());
        EXPECT_TRUE(proof.optimal);
        EXPECT_NEAR(problem.check({reduced.to_route(proof.tour)})[0], optimum, 1e-8 * optimum)
            << seed;

        const Solution bounded = solve(problem, {.compute_lower_bound = true,
                                                 .backend = kCpu,
                                                 .solver = Solver::nearest_neighbor,
                                                 .refine = false});
        EXPECT_LE(bounded.lower_bound.value_or(HUGE_VAL), optimum * (1 + 1e-12)) << seed;
        EXPECT_GT(bounded.lower_bound.value_or(0), 0.7 * optimum) << seed;
    }
}

TEST(Exact, BranchingFromAPoorTourReachesTheHeuristicsBest) {
    for (unsigned seed = 0; seed < 4; ++seed) {
        const Problem problem(scatter_whole(70, seed), Metric::tsplib_euc);
        const detail::Cycle cycle{detail::ProblemData::of(problem).geometry()};
        const Route poor =
            solve(problem, {.backend = kCpu, .solver = Solver::two_opt, .refine = false}).routes[0];
        const detail::Proof proof = detail::branch_and_cut(cycle, poor, {}, detail::Deadline());
        EXPECT_TRUE(proof.optimal);
        EXPECT_EQ(proof.lower_bound,
                  solve(problem, {.effort = Effort::best, .backend = kCpu}).length);
    }
}

TEST(Exact, TheBoundHoldsWhereCandidatesMissTheLinksBetweenPatches) {
    const Solution solution =
        solve(Problem(patches(600, 6, 1)), {.compute_lower_bound = true, .backend = kCpu});
    EXPECT_LT(solution.lower_bound.value_or(HUGE_VAL), solution.length);
    EXPECT_GT(solution.lower_bound.value_or(0), 0.97 * solution.length);
}

TEST(Exact, WithoutAProofNothingIsCalledOptimal) {
    const Solution solution =
        solve(Problem(scatter(300, 1)), {.time_limit = 0, .solver = Solver::exact});
    EXPECT_FALSE(solution.optimal);
    EXPECT_LT(solution.lower_bound.value_or(HUGE_VAL), solution.length);
}

TEST(Exact, TheAscentComesCloseToTheOptimumAndItsCandidatesHoldTheOptimalEdges) {
    const Problem problem(scatter(120, 2));
    const Solution optimal = solve(problem, {.backend = kCpu, .solver = Solver::exact});
    ASSERT_TRUE(optimal.optimal);
    const detail::Ascent ascent({detail::ProblemData::of(problem).geometry()}, 1,
                                detail::Deadline());
    EXPECT_LE(ascent.bound(), optimal.length * (1 + 1e-12));
    EXPECT_GT(ascent.bound(), 0.985 * optimal.length);
    const std::vector<int> nearest = ascent.alpha_nearest(4);
    int held = 0;
    for (int i = 0; i < 120; ++i) {
        const auto list = nearest.begin() + 4 * optimal.routes[0][i];
        held += static_cast<int>(std::count(list, list + 4, optimal.routes[0][(i + 1) % 120]));
    }
    EXPECT_GE(held, 115);
}

}  // namespace
}  // namespace gputsp::test
