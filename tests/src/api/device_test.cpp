// The API that CUDA applications use, through the exported symbols alone.
#include <cuda_runtime_api.h>

#include <cmath>
#include <future>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

void must(cudaError_t status) {
    if (status != cudaSuccess) throw std::runtime_error(cudaGetErrorString(status));
}

/// Counts, and refuses what would take it past its budget.
class BudgetAllocator final : public DeviceAllocator {
public:
    void* allocate(std::size_t bytes, Stream stream) override {
        if (used + bytes > budget) return nullptr;
        void* data = nullptr;
        must(cudaMallocAsync(&data, bytes, stream));
        sizes.push_back(bytes);
        used += bytes;
        largest = std::max(largest, bytes);
        peak = std::max(peak, used);
        return data;
    }
    void deallocate(void* data, std::size_t bytes, Stream stream) noexcept override {
        EXPECT_EQ(cudaFreeAsync(data, stream), cudaSuccess);
        used -= bytes;
    }

    std::size_t budget = SIZE_MAX, used = 0, peak = 0, largest = 0;
    std::vector<std::size_t> sizes;  ///< Of all allocations so far.
};

class Device : public testing::Test {
protected:
    void SetUp() override { must(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking)); }
    void TearDown() override {
        for (void* array : arrays) must(cudaFreeAsync(array, stream));
        must(cudaStreamDestroy(stream));
    }

    template <class T>
    T* upload(const std::vector<T>& values) {
        must(cudaMallocAsync(&arrays.emplace_back(), values.size() * sizeof(T), stream));
        must(cudaMemcpyAsync(arrays.back(), values.data(), values.size() * sizeof(T),
                             cudaMemcpyHostToDevice, stream));
        must(cudaStreamSynchronize(stream));
        return static_cast<T*>(arrays.back());
    }

    template <class T>
    std::vector<T> download(const T* values, std::size_t size) {
        std::vector<T> copy(size);
        must(
            cudaMemcpyAsync(copy.data(), values, size * sizeof(T), cudaMemcpyDeviceToHost, stream));
        must(cudaStreamSynchronize(stream));
        return copy;
    }

    template <class Real>
    Route solve_points(const std::vector<Point>& points, Context& context) {
        std::vector<Real> flat;
        for (const Point point : points)
            flat.insert(flat.end(), {static_cast<Real>(point.x), static_cast<Real>(point.y)});
        Route tour(points.size());
        int* const on_device = upload(tour);
        const auto size = static_cast<int>(points.size());
        const DeviceSolution solution = solve_on_device(
            {upload(flat), size}, on_device, {.effort = Effort::fast, .context = &context});
        tour = download(on_device, size);
        EXPECT_TRUE(is_permutation(tour, size));
        EXPECT_NEAR(solution.length, plain_length(points, tour), 1e-9 * solution.length);
        return tour;
    }

    cudaStream_t stream = nullptr;
    std::vector<void*> arrays;
    std::shared_ptr<BudgetAllocator> allocator = std::make_shared<BudgetAllocator>();
};

TEST_F(Device, ThePointsOwnOrderIsKeptWhereItIsShorter) {
    const std::vector<Point> points = scatter_whole(300, 2);
    std::vector<Point> ordered;
    const Solution good = solve(Problem(points), {.backend = kCpu});
    for (const int stop : good.routes[0]) ordered.push_back(points[stop]);
    Context context({.stream = stream});
    EXPECT_EQ(solve_points<float>(ordered, context), identity(300));
}

TEST_F(Device, FloatsAndDoublesGiveTheSameTour) {
    Context context({.stream = stream});
    for (const int size : {1, 2, 3, 4, 33, 150}) {
        const std::vector<Point> points = scatter_whole(size, size, 30);
        const Route tour = solve_points<float>(points, context);
        EXPECT_EQ(solve_points<double>(points, context), tour);
        EXPECT_LE(plain_length(points, tour),
                  1.04 * solve(Problem(points), {.backend = Backend::cpu}).length);
    }
}

TEST_F(Device, AContextIsReusedWithoutAllocatingAndLeaksNothing) {
    {
        Context context({.stream = stream, .allocator = allocator});
        solve_points<float>(scatter_whole(100, 1), context);
        const std::size_t allocations = allocator->sizes.size();
        EXPECT_GT(allocations, 0);
        solve_points<float>(scatter_whole(100, 1), context);
        EXPECT_EQ(allocator->sizes.size(), allocations);
    }
    EXPECT_EQ(allocator->used, 0);
}

TEST_F(Device, WithExactMemoryNothingIsRoundedOrKept) {
    const std::vector<Point> points = scatter_whole(100, 1);
    Context usual({.stream = stream});
    setenv("GPUTSP_EXACT_MEMORY", "1", 1);
    Context exact({.stream = stream, .allocator = allocator});
    unsetenv("GPUTSP_EXACT_MEMORY");
    EXPECT_EQ(solve_points<float>(points, exact), solve_points<float>(points, usual));
    EXPECT_EQ(allocator->used, 0);
    EXPECT_THAT(allocator->sizes, testing::Contains(100 * sizeof(int)));
}

TEST_F(Device, KernelsAreTimedOnRequestAndWithinTheCall) {
    Context context({.stream = stream});
    const Problem problem(scatter(100, 1));
    Options options{.effort = Effort::fast, .context = &context, .time_kernels = true};
    const Solution timed = solve(problem, options);
    const std::vector<KernelTime>& kernels = timed.report.kernels;
    double seconds = 0;
    for (const KernelTime& kernel : kernels) seconds += kernel.seconds;
    EXPECT_GT(seconds, 0);
    EXPECT_LE(seconds, timed.report.seconds);
    EXPECT_TRUE(std::ranges::is_sorted(kernels, std::greater(), &KernelTime::seconds));
    for (const char* name : {"SearchEpoch<PlaneCost>", "rounds.hpp: solve_clusters"})
        EXPECT_THAT(kernels, testing::Contains(testing::Field(&KernelTime::name, name)));
    options.time_kernels = false;
    const Solution plain = solve(problem, options);
    EXPECT_EQ(plain.routes, timed.routes);
    EXPECT_THAT(plain.report.kernels, testing::IsEmpty());
}

TEST_F(Device, ScarceMemoryShrinksTheBatchAndThenIsATypedError) {
    std::vector<Problem> problems;
    problems.reserve(40);
    for (unsigned seed = 0; seed < 40; ++seed) problems.emplace_back(scatter(12, seed));
    const auto solve_within = [&](std::size_t budget, Backend backend) {
        *allocator = {};
        allocator->budget = budget;
        Context context({.stream = stream, .allocator = allocator});
        return solve_batch(problems,
                           {.effort = Effort::fast, .backend = backend, .context = &context})
            .back();
    };
    const Solution roomy = solve_within(SIZE_MAX, Backend::cuda);
    EXPECT_EQ(solve_within(allocator->largest, Backend::cuda).routes, roomy.routes);
    for (const std::size_t budget : {0, 5000, 20'000}) {
        EXPECT_THROW(solve_within(budget, Backend::cuda), OutOfDeviceMemory);
        EXPECT_EQ(allocator->used, 0);
    }
    const Solution fallen_back = solve_within(5000, Backend::automatic);
    EXPECT_EQ(fallen_back.report.backend, Backend::cpu);
    EXPECT_THAT(fallen_back.report.fallback, testing::HasSubstr("no room"));
}

TEST_F(Device, ContextsWorkConcurrentlyAndRestoreTheCurrentDevice) {
    int count = 0;
    must(cudaGetDeviceCount(&count));
    const Problem problem(scatter(60, 2));
    const auto solve_on_last = [&] {
        Context context({.device = count - 1});
        const Solution solution = solve(problem, {.effort = Effort::fast, .context = &context});
        int current = -1;
        must(cudaGetDevice(&current));
        EXPECT_EQ(current, 0);
        EXPECT_EQ(solution.report.backend, Backend::cuda);
        return solution.routes;
    };
    auto other = std::async(std::launch::async, solve_on_last);
    EXPECT_EQ(solve_on_last(), other.get());
    EXPECT_THROW(Context({.device = count}), DeviceError);
}

/// A problem whose coordinates are appended to `flat`.
Problem add_problem(int size, int axes, const Shape& shape, std::vector<double>& flat) {
    const std::vector<Point> points = scatter_whole(size, size, size == 20 ? 3 : 100);
    std::vector<double> heights;
    for (const Point point : points) {
        flat.insert(flat.end(), {point.x, point.y});
        if (axes == 3) flat.push_back(heights.emplace_back(std::fmod(point.x * point.y, 97)));
    }
    return Problem(points, Metric::euclidean, heights).set_shape(shape);
}

void expect_good_route(const Problem& problem, const Route& route, double length) {
    EXPECT_NEAR(problem.check({route})[0], length, 1e-9 * length);
    EXPECT_EQ(route.front(),
              problem.shape().start.value_or(problem.shape().open ? route.front() : 0));
    EXPECT_EQ(route.back(), problem.shape().end.value_or(route.back()));
    EXPECT_LE(length, 1.08 * solve(problem, {.backend = kCpu}).length);
}

const Shape kShapes[] = {{},
                         {.start = 1},
                         {.open = true},
                         {.open = true, .start = 1},
                         {.open = true, .end = 0},
                         {.open = true, .start = 1, .end = 0}};

TEST_F(Device, ARouteHasAnyShapeInTwoAxesOrThree) {
    Context context({.stream = stream});
    for (int axes = 2; const Shape& shape : kShapes) {
        for (const int size : {2, 3, 40}) {
            std::vector<double> flat;
            const Problem problem = add_problem(size, axes, shape, flat);
            int* const tour = upload(Route(size));
            const DeviceSolution solution =
                solve_on_device({upload(flat), size, Metric::euclidean, axes, shape}, tour,
                                {.effort = Effort::fast, .context = &context});
            expect_good_route(problem, download(tour, size), solution.length);
        }
        axes = 5 - axes;
    }
}

TEST_F(Device, ABatchGoesFromDeviceMemoryIntoDeviceMemory) {
    Context context({.stream = stream});
    for (int axes = 3; const Shape& shape : kShapes) {
        const bool are_equal = shape.start.has_value() && !shape.open;
        std::vector<double> flat;
        std::vector<Problem> problems;
        std::vector offsets{0};
        for (const int size : are_equal ? std::vector{33, 33} : std::vector{2, 33, 3, 20, 4}) {
            problems.push_back(add_problem(size, axes, shape, flat));
            offsets.push_back(offsets.back() + size);
        }
        DeviceBatch batch{
            upload(flat), static_cast<int>(problems.size()), 33, Metric::euclidean, axes, shape};
        if (!are_equal) batch.sizes = upload(offsets);
        int* const tours = upload(Route(offsets.back()));
        double* const lengths = upload(std::vector<double>(problems.size()));
        double left = solve_batch_on_device(batch, tours, lengths, {.context = &context}).length;
        for (std::size_t i = 0; i < problems.size(); ++i) {
            const double length = download(lengths + i, 1)[0];
            expect_good_route(problems[i], download(tours + offsets[i], problems[i].size()),
                              length);
            left -= length;
        }
        EXPECT_NEAR(left, 0, 1e-9);
        axes = 5 - axes;
    }
}

TEST_F(Device, AFaultyBatchIsRefusedWithThePlace) {
    const float* const points =
        upload(std::vector<float>{0, 0, 1, 1, 2, 2, 3, 3, INFINITY, 4, 5, 5});
    int* const tours = upload(Route(6));
    const auto fault = [&](const DeviceBatch& batch) {
        return refusal([&] { solve_batch_on_device(batch, tours, nullptr); });
    };
    using testing::HasSubstr;
    EXPECT_EQ(fault({points, 0, 3}), "accepted");
    EXPECT_EQ(fault({points, 2, 2}), "accepted");
    EXPECT_THAT(fault({points, 2, 3}), HasSubstr("problem 1: stop 1 has a coordinate"));
    EXPECT_THAT(fault({points, 2, upload(Route{0, 3, 3})}), HasSubstr("problem 1 has no points"));
    EXPECT_THAT(fault({points, 1, upload(Route{1, 3})}), HasSubstr("rise from 0"));
    EXPECT_THAT(fault({points, 1, Route{0, 3}.data()}), HasSubstr("array of offsets"));
    EXPECT_THAT(fault({points, 1, 70'000}), HasSubstr("at most 65000 points"));
    EXPECT_THAT(fault({points, 100'000, 60'000}), HasSubstr("a batch has at most"));
    EXPECT_THAT(fault({points, -1, 3}), HasSubstr("cannot have -1"));
    EXPECT_THAT(fault({.points = points, .count = 1, .sizes = 2, .axes = 4}),
                HasSubstr("2 or 3 axes"));
    EXPECT_THAT(fault({points, 1, 2, Metric::haversine, 3}), HasSubstr("no third"));
    EXPECT_THAT(
        fault(
            {.points = points, .count = 2, .sizes = upload(Route{0, 3, 4}), .shape = {.start = 2}}),
        HasSubstr("the start"));
}

TEST_F(Device, WithoutAContextASolveWaitsForThePointsOnAnyStream) {
    const float* const square = upload(std::vector<float>{0, 0, 1, 1, 0, 1, 1, 0});
    float* const points = upload(std::vector<float>(8));
    int* const tour = upload(Route(4));
    must(cudaMemcpyAsync(points, square, 8 * sizeof(float), cudaMemcpyDeviceToDevice, stream));
    EXPECT_EQ(solve_on_device({points, 4}, tour).length, 4);
}

TEST_F(Device, AnErrorThatAnEarlierCallLeftIsNotTakenForOurs) {
    Context context({.stream = stream});
    ASSERT_NE(cudaSetDevice(1000), cudaSuccess);
    EXPECT_NO_THROW(std::ignore = solve(Problem(scatter(20, 1)),
                                        {.effort = Effort::fast, .context = &context}));
}

TEST_F(Device, BadRequestsAreRefused) {
    const std::vector<float> points{0, 0, 1, NAN};
    int* const tour = upload(Route(2));
    const auto fault = [&](const float* array, int count, const Options& options = {}) {
        return refusal([&] { std::ignore = solve_on_device({array, count}, tour, options); });
    };
    EXPECT_THAT(fault(points.data(), 2),
                testing::HasSubstr("not in memory that the device can reach"));
    EXPECT_THAT(fault(upload(points), 2), testing::HasSubstr("stop 1"));
    EXPECT_THAT(fault(upload(points), 0), testing::HasSubstr("at least one"));
    EXPECT_THAT(fault(upload(points), 1, {.compute_lower_bound = true}),
                testing::HasSubstr("does not take"));
    const DeviceProblem out_of_range{upload(std::vector{0.0, 0.0, 40.0, 120.0}), 2,
                                     Metric::haversine};
    EXPECT_THAT(refusal([&] { std::ignore = solve_on_device(out_of_range, tour); }),
                testing::HasSubstr("stop 1 is no geographic position"));
}

TEST_F(Device, AContextThatIsBusyOrMovedFromIsRefused) {
    const Problem problem(scatter(20, 1));
    std::vector<Context> contexts(1);
    Options options{.effort = Effort::fast, .context = contexts.data()};
    const auto attempt = [&] { return refusal([&] { std::ignore = solve(problem, options); }); };
    options.on_progress = [&](const Progress&) { std::ignore = solve(problem, options); };
    EXPECT_THAT(attempt(), testing::HasSubstr("another call"));
    options.on_progress = nullptr;
    EXPECT_EQ(attempt(), "accepted");
    options.backend = Backend::cpu;
    EXPECT_THAT(attempt(), testing::HasSubstr("a context is for a GPU"));
    options.backend = Backend::cuda;
    const Context heir = std::move(contexts[0]);
    EXPECT_THAT(attempt(), testing::HasSubstr("moved from"));
}

TEST_F(Device, FewDistinctSitesEvolveWithAlphaCandidates) {
    const Problem problem(scatter_whole(40, 1, 3));
    const Options options{.effort = Effort::fast,
                          .backend = Backend::cuda,
                          .solver = Solver::eax,
                          .candidates = Candidates::alpha};
    EXPECT_NEAR(solve(problem, options).length, 8 + std::sqrt(2), 1e-9);
}

}  // namespace
}  // namespace gputsp::test
