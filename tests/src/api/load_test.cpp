// Whole solves that fill a real GPU. A race or a wrong launch there changes a tour, so each must
// equal the one that the device's schedule finds on the CPU.
#include <future>

#include "api/batch.hpp"
#include "api/device_schedule.hpp"
#include "api/solve_problem.hpp"
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

/// The simulator takes the second size. So does a sanitizer, if GPUTSP_SMALL_TESTS is set.
int sized(int on_a_gpu, int otherwise) {
    return is_simulated() || std::getenv("GPUTSP_SMALL_TESTS") != nullptr ? otherwise : on_a_gpu;
}

/// Whole coordinates, with many ties and some stops that coincide.
Problem uniform(int size, unsigned seed = 1) {
    return Problem(scatter_whole(size, seed, 100'000), Metric::tsplib_euc);
}

/// Towns of very different sizes and densities.
Problem towns(int size) {
    const std::vector<Point> centers = scatter(size / 100 + 2, 2, 1e6);
    std::vector<Point> points = scatter(size, 3, 1);
    std::mt19937 random(4);
    for (Point& point : points) {
        const std::size_t town = random() % (1 + random() % centers.size());
        const auto side = static_cast<double>(100 + town % 7 * 1000);
        point = {centers[town].x + side * point.x, centers[town].y + side * point.y};
    }
    return Problem(points);
}

/// Only the first difference, since a million stops would bury it.
testing::AssertionResult are_equal(const Solution& found, const Solution& expected) {
    const Route& route = found.routes.at(0);
    const auto place = std::ranges::mismatch(route, expected.routes.at(0)).in1;
    if (place == route.end()) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the tours of " << route.size() << " stops part at "
                                       << place - route.begin() << "; ours is " << found.length;
}

void expect_the_processors_tour(const Problem& problem, Effort effort) {
    const Solution found = solve(problem, {.effort = effort, .backend = Backend::cuda});
    const Solution expected = detail::with_device_schedule([&](const detail::Job& job) {
        return detail::solve_problem(job, detail::ProblemData::of(problem), {.effort = effort});
    });
    EXPECT_TRUE(are_equal(found, expected));
}

class Load : public OnEachBackend {};
GPUTSP_ON_CUDA(Load);

TEST_P(Load, UniformCitiesGetTheProcessorsTour) {
    for (const int size : {sized(10'000, 130), sized(100'000, 1100)})
        expect_the_processors_tour(uniform(size), Effort::fast);
}

TEST_P(Load, AMillionCitiesGetTheProcessorsTour) {
    expect_the_processors_tour(uniform(sized(1'000'000, 200), 2), Effort::fast);
}

TEST_P(Load, ClusteredCitiesGetTheProcessorsTour) {
    expect_the_processors_tour(towns(sized(100'000, 300)), Effort::fast);
}

/// Even the second size is contracted, so the free end goes through the expansion.
TEST_P(Load, AClusteredPathGetsTheProcessorsTour) {
    expect_the_processors_tour(towns(sized(50'000, 1700)).set_shape({.open = true}), Effort::fast);
}

TEST_P(Load, ADirectedMatrixGetsTheProcessorsTour) {
    const int size = sized(3000, 320);
    const std::vector<Point> points = scatter(size, 5);
    std::mt19937 random(6);
    DistanceMatrix costs(size);
    for (int from = 0; from < size; ++from) {
        for (int to = 0; to < size; ++to) {
            const double straight =
                std::hypot(points[from].x - points[to].x, points[from].y - points[to].y);
            costs.set_from(from, to, straight * static_cast<double>(1000 + random() % 300));
        }
    }
    expect_the_processors_tour(Problem::from_distances(std::move(costs)), Effort::fast);
}

TEST_P(Load, LargeRegionsAndAnEvolutionGetTheProcessorsTour) {
    for (const int size : {sized(10'000, 40), sized(50'000, 20)})
        expect_the_processors_tour(uniform(size), Effort::balanced);
}

TEST_P(Load, APathAndGroupsGetTheProcessorsTour) {
    const int size = sized(50'000, 150);
    expect_the_processors_tour(uniform(size).set_shape({.open = true, .start = 3, .end = 5}),
                               Effort::fast);
    std::vector<int> groups(size);
    for (int stop = 0; stop < size; ++stop) groups[stop] = stop % 5;
    expect_the_processors_tour(uniform(size).set_groups(groups), Effort::fast);
}

TEST_P(Load, ABatchGetsTheProcessorsTours) {
    for (const auto& [effort, count] :
         {std::pair(Effort::balanced, sized(20'000, 12)), {Effort::best, sized(1000, 3)}}) {
        std::vector<Problem> problems;
        problems.reserve(count);
        for (int i = 0; i < count; ++i) problems.push_back(uniform(sized(100, 25) + i % 7, i));
        const std::vector<Solution> found =
            solve_batch(problems, {.effort = effort, .backend = Backend::cuda});
        const std::vector<Solution> expected =
            detail::with_device_schedule([&, own = effort](const detail::Job& job) {
                return detail::solve_problems(job, problems, {.effort = own});
            });
        for (int i = 0; i < count; ++i) ASSERT_TRUE(are_equal(found[i], expected[i])) << i;
    }
}

/// Each context takes turns between two sizes, so it also reuses blocks that hold other data.
TEST_P(Load, RepeatsOnFourContextsAtOnceGiveOneTour) {
    const std::array problems{uniform(sized(10'000, 60)), towns(sized(7000, 40))};
    const auto solve_in = [&](Context& context, int turn) {
        return solve(problems[turn % 2], {.effort = Effort::fast, .context = &context});
    };
    Context alone;
    const std::array expected{solve_in(alone, 0), solve_in(alone, 1)};
    const auto repeat = [&](int first) {
        Context context;
        for (int turn = first; turn < first + sized(100, 3); ++turn)
            ASSERT_TRUE(are_equal(solve_in(context, turn), expected[turn % 2])) << turn;
    };
    std::array<std::future<void>, 4> threads;
    for (int first = 0; auto& thread : threads)
        thread = std::async(std::launch::async, repeat, first++);
    for (auto& thread : threads) thread.get();
}

}  // namespace
}  // namespace gputsp::test
