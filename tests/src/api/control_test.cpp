#include <oneapi/tbb/global_control.h>

#include <future>

#include "api/with_clock.hpp"
#include "support/clock.hpp"
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

Problem with_loads(Problem problem) {
    std::vector<double> demands(problem.size());
    for (int stop = 0; stop < problem.size(); ++stop) demands[stop] = 1 + stop % 5;
    return problem.set_fleet(
        {.depots = {{.salesmen = kAsNeeded, .capacity = 40}}, .demands = demands});
}

using testing::HasSubstr;

TEST(Control, TheThreadCountNeverChangesTheRoutes) {
    const tbb::global_control allow_more(tbb::global_control::max_allowed_parallelism, 8);
    const Problem large(scatter(12'500, 1));
    const Problem small(scatter(300, 1));
    const Fleet fleet{.depots = {{.salesmen = 6}}, .objective = Objective::min_max};
    const std::vector<std::pair<Problem, Options>> cases{
        {large, {.effort = Effort::fast}},
        {large, {.effort = Effort::fast, .clustering = {.method = ClusterMethod::kmeans}}},
        {small, {.effort = Effort::fast, .solver = Solver::eax}},
        {small, {.compute_lower_bound = true}},
        {Problem(small).set_fleet(fleet), {.effort = Effort::fast}},
        {Problem(large).set_fleet(fleet), {.effort = Effort::fast}},
        {with_loads(Problem(scatter(100, 1))), {.effort = Effort::fast}},
        {with_loads(Problem(scatter(2500, 1))), {.effort = Effort::fast}}};
    for (auto [problem, options] : cases) {
        options.backend = kCpu;
        options.threads = 1;
        const Solution first = solve(problem, options);
        options.threads = problem.size() < 1000 ? 2 : 8;
        const Solution again = solve(problem, options);
        EXPECT_EQ(again.routes, first.routes);
        EXPECT_EQ(again.lower_bound, first.lower_bound);
    }
    EXPECT_NE(solve(large, {.effort = Effort::fast, .backend = kCpu, .seed = 2}).routes,
              solve(large, {.effort = Effort::fast, .backend = kCpu}).routes);
}

TEST(Control, ConcurrentSolvesDoNotDisturbEachOther) {
    const Problem problem(scatter(200, 2));
    const Problem shared = Problem(problem).set_fleet({.depots = {{.salesmen = 3}}});
    const Problem tiny(scatter(40, 2));
    const auto solve_all = [&] {
        return std::vector{solve(problem, {.backend = kCpu}).routes,
                           solve(shared, {.effort = Effort::fast, .backend = kCpu}).routes,
                           solve(tiny, {.backend = kCpu, .solver = Solver::exact}).routes};
    };
    std::vector<std::future<std::vector<std::vector<Route>>>> results(4);
    for (auto& result : results) result = std::async(std::launch::async, solve_all);
    const auto expected = solve_all();
    for (auto& result : results) EXPECT_EQ(result.get(), expected);
}

/// Problems and options that between them pass through every stage.
std::vector<std::pair<Problem, Options>> every_stage() {
    const Problem problem(scatter(500, 3));
    std::vector<int> labels = identity(500);
    for (int& label : labels) label %= 7;
    std::vector<std::pair<Problem, Options>> cases{
        {problem, {.compute_lower_bound = true, .candidates = Candidates::alpha}},
        {problem, {.solver = Solver::exact}},
        {Problem(problem).set_groups(labels).set_shape({.open = true, .start = 3}), {}},
        {Problem(problem).set_fleet({.depots = {{.salesmen = 4}, {.stop = 9}},
                                     .objective = Objective::min_max,
                                     .max_stops = 110}),
         {.effort = Effort::fast}},
        {Problem(problem).set_fleet({.depots = {{DepotSite::centers, 0, 5}}, .min_stops = 90}),
         {.effort = Effort::fast}},
        {with_loads(problem), {.effort = Effort::fast}},
        {problem,
         {.effort = Effort::fast,
          .solver = Solver::nearest_insertion,
          .merge = Merge::serpentine}}};
    for (const ClusterMethod method :
         {ClusterMethod::kmeans, ClusterMethod::affinity, ClusterMethod::bisect,
          ClusterMethod::hierarchical, ClusterMethod::factor}) {
        cases.push_back(
            {problem,
             {.effort = Effort::fast, .clustering = {method}, .merge_order = MergeOrder::closest}});
    }
    return cases;
}

TEST(Control, NoTimeAtAllStillGivesValidRoutes) {
    for (auto [problem, options] : every_stage()) {
        options.time_limit = 0;
        options.backend = kCpu;
        const Solution solution = solve(problem, options);
        EXPECT_EQ(problem.check(solution.routes, solution.added_depots), solution.route_lengths);
        EXPECT_EQ(solution.report.stopped, Stopped::time_limit);
    }
}

/// What a reading of the clock counts for; see `TestClock`.
constexpr double kTick = 2e-4;

Solution solve_within(double seconds, const Problem& problem, Options options) {
    options.time_limit = seconds;
    options.backend = kCpu;
    options.threads = 1;
    return detail::solve(problem, options, TestClock(kTick));
}

TEST(Control, ALimitInAnyStageIsKeptAndGivesValidRoutes) {
    for (const auto& [problem, options] : every_stage()) {
        for (const int ticks : {8, 30, 120, 500}) {
            const double limit = ticks * kTick;
            const Solution solution = solve_within(limit, problem, options);
            EXPECT_EQ(problem.check(solution.routes, solution.added_depots),
                      solution.route_lengths);
            EXPECT_EQ(solution.report.stopped, Stopped::time_limit);
            EXPECT_GE(solution.report.seconds, limit);
            EXPECT_LT(solution.report.seconds, limit + 0.25);
            EXPECT_LE(solution.lower_bound.value_or(0), solution.length);
        }
    }
}

TEST(Control, ALongerLimitIsSpentOnShorterRoutes) {
    const Problem tour(scatter(2000, 3));
    for (const Problem& problem :
         {tour, Problem(tour).set_fleet({.depots = {{.salesmen = 5}}, .max_stops = 450})}) {
        const auto length = [&](int ticks) {
            return solve_within(ticks * kTick, problem, {.effort = Effort::fast}).length;
        };
        EXPECT_LT(length(2000), length(100));
        EXPECT_LT(length(100), length(5));
    }
}

TEST(Control, ALimitOnlyCutsShortABatchAClusteringOrAMerge) {
    const std::vector problems(20, Problem(scatter(200, 3)));
    std::vector<Route> cycles(50);
    for (const int stop : identity(200)) cycles[stop % 50].push_back(stop);
    for (const double limit : {0.01, 1e6}) {
        const Stopped stopped = limit < 1 ? Stopped::time_limit : Stopped::finished;
        const TestClock clock(0.01);
        Options options{.time_limit = limit, .backend = kCpu, .threads = 1};
        EXPECT_EQ(detail::solve_batch(problems, options, clock).back().report.stopped, stopped);
        options.merge_order = MergeOrder::closest;
        EXPECT_EQ(detail::merge(problems[0], cycles, options, clock).report.stopped, stopped);
        options.merge_order.reset();
        options.clustering = {ClusterMethod::hierarchical, 7};
        const Clustering clustering = detail::cluster(problems[0], options, clock);
        EXPECT_EQ(std::pair(clustering.report.stopped, clustering.count), std::pair(stopped, 7));
    }
}

TEST(Control, WithinTheGraceALateMergeIsTheSameAsAnyOther) {
    constexpr int kCycles = 9000;  // More than a late k-d tree puts in order.
    const Problem problem(scatter(kCycles, 3));
    std::vector<Route> cycles;
    for (const int stop : identity(kCycles)) cycles.push_back({stop});
    const TestClock halted;
    EXPECT_EQ(detail::merge(problem, cycles, {.time_limit = 0, .backend = kCpu}, halted).routes,
              merge(problem, cycles, {.backend = kCpu}).routes);
}

TEST(Control, WithNoTimeTheTourStillFollowsTheMap) {
    const Problem problem(lattice(64, 64));
    EXPECT_LT(solve(problem, {.time_limit = 0, .backend = kCpu}).length, 1.03 * 64 * 64);
}

TEST(Control, WithNoTimeNamedMethodsAndSalesmenFollowTheMapToo) {
    std::vector<Point> points = lattice(64, 64);
    std::ranges::shuffle(points, std::mt19937(1));
    const Problem problem(points);
    const Problem shared = Problem(problem).set_fleet({.depots = {{DepotSite::centers, 0, 4}}});
    for (const ClusterMethod method :
         {ClusterMethod::bisect, ClusterMethod::kmeans, ClusterMethod::automatic}) {
        const Options options{.time_limit = 0, .backend = kCpu, .clustering = {method, 4}};
        EXPECT_LT(solve(problem, options).length, 1.03 * 64 * 64);
        EXPECT_LT(solve(shared, options).length, 1.06 * 64 * 64);
        // Four squares of 32 a side.
        EXPECT_NEAR(cluster(problem, options).sse, 64 * 64 * (32 * 32 - 1) / 6.0, 1e-3);
    }
}

TEST(Control, CancellingInAnyStageGivesValidRoutes) {
    for (auto [problem, options] : every_stage()) {
        for (const int calls_allowed : {1, 2, 3, 5}) {
            std::atomic<bool> cancel = false;
            int calls = 0;
            options.interrupt = &cancel;
            options.backend = kCpu;
            options.target_length = 0;
            options.on_progress = [&](const Progress&) { cancel = ++calls >= calls_allowed; };
            const Solution solution = solve(problem, options);
            EXPECT_EQ(problem.check(solution.routes, solution.added_depots),
                      solution.route_lengths);
            EXPECT_EQ(solution.report.stopped, Stopped::interrupted);
        }
    }
}

TEST(Control, ATargetEndsTheSearchOnceItIsMet) {
    for (const Shape shape : {Shape{}, Shape{.open = true, .start = 0, .end = 1}}) {
        const Problem problem = Problem(scatter(2000, 4)).set_shape(shape);
        const double target =
            0.998 * solve(problem, {.effort = Effort::fast, .backend = kCpu}).length;
        const Solution solution =
            solve(problem, {.effort = Effort::fast, .target_length = target, .backend = kCpu});
        EXPECT_EQ(solution.report.stopped, Stopped::target);
        EXPECT_LE(solution.length, target);
    }
}

TEST(Control, InitialRoutesAreNeverMadeWorse) {
    const Problem tour(scatter_whole(400, 5, 40), Metric::tsplib_euc);
    for (const Problem& problem :
         {tour, Problem(tour).set_fleet({.depots = {{.salesmen = 2}, {.stop = 5}}})}) {
        const Solution good = solve(problem, {.backend = kCpu});
        for (Options options : {Options{.effort = Effort::fast}, Options{.time_limit = 0},
                                Options{.solver = Solver::nearest_neighbor, .refine = false}}) {
            options.initial_routes = {good.routes.rbegin(), good.routes.rend()};
            options.backend = kCpu;
            EXPECT_LE(solve(problem, options).length, good.length);
        }
    }
    EXPECT_THAT(refusal([&] { std::ignore = solve(tour, {.initial_routes = {{0, 1}}}); }),
                HasSubstr("initial routes"));
}

TEST(Control, ProgressNeverRisesAndItsExceptionsPassThrough) {
    const Problem problem(scatter(9000, 6));
    std::vector<double> lengths;
    const auto record = [&](const Progress& progress) {
        if (progress.length > 0) lengths.push_back(progress.length);
    };
    const Solution solution =
        solve(problem, {.effort = Effort::fast, .backend = kCpu, .on_progress = record});
    ASSERT_GT(lengths.size(), 3);
    EXPECT_TRUE(std::ranges::is_sorted(lengths, std::greater{}));
    EXPECT_NEAR(lengths.back(), solution.length, 1e-5 * solution.length);
    EXPECT_THROW(std::ignore = solve(
                     problem, {.backend = kCpu,
                               .on_progress = [](const Progress&) { throw std::logic_error(""); }}),
                 std::logic_error);
}

TEST(Control, AnOptionThatWouldBeIgnoredIsRefusedByName) {
    const std::vector problems{Problem(scatter(5, 1))};
    const Problem& problem = problems[0];
    EXPECT_THAT(refusal([&] { std::ignore = cluster(problem, {.compute_lower_bound = true}); }),
                HasSubstr("cluster does not take the option 'compute_lower_bound'"));
    EXPECT_THAT(
        refusal([&] { std::ignore = merge(problem, {identity(5)}, {.effort = Effort::best}); }),
        HasSubstr("'effort'"));
    EXPECT_THAT(refusal([&] { std::ignore = solve_batch(problems, {.clustering = {.count = 2}}); }),
                HasSubstr("'clustering'"));
    EXPECT_THAT(refusal([&] { std::ignore = solve_batch(problems, {.solver = Solver::eax}); }),
                HasSubstr("as its solver"));
    EXPECT_THAT(refusal([&] {
                    std::ignore =
                        solve(problem, {.refine = false, .candidates = Candidates::alpha});
                }),
                HasSubstr("turned off"));
}

TEST(Control, SenselessLimitsAreRefused) {
    for (const Options& options : {Options{.time_limit = -1}, Options{.time_limit = NAN},
                                   Options{.target_length = -1}, Options{.threads = -1}}) {
        EXPECT_THROW(std::ignore = solve(Problem(scatter(5, 1)), options), InvalidInput);
    }
}

TEST(Control, AnInterruptDuringTheBoundLeavesAGoodTour) {
    const Problem problem(scatter(2000, 1));
    std::atomic<bool> interrupt = false;
    Options options{.time_limit = 1000, .compute_lower_bound = true, .backend = kCpu};
    options.interrupt = &interrupt;
    options.on_progress = [&](const Progress& now) {
        interrupt = interrupt || now.stage == "bound";
    };
    EXPECT_LT(solve(problem, options).length,
              1.02 * solve(problem, {.effort = Effort::fast, .backend = kCpu}).length);
}

}  // namespace
}  // namespace gputsp::test
