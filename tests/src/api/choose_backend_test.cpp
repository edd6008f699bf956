#include "api/choose_backend.hpp"

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

constexpr detail::Gpu kSmallGpu{40, 64 << 10, 1.59e9};
constexpr detail::Gpu kH100{132, 228 << 10, 1.98e9};

bool takes(const detail::Gpu& gpu, const Problem& problem, const Options& options, int cores = 4) {
    return detail::is_clearly_ahead(gpu, cores,
                                    detail::demand_of(detail::ProblemData::of(problem), options));
}

/// The seconds are those that the bundle has measured on an H100, and on its host.
TEST(ChooseBackend, TheForecastIsWithinHalfAgainOfTheMeasuredTimes) {
    const auto expect_near = [](double forecast, double measured) {
        EXPECT_LT(std::max(forecast / measured, measured / forecast), 1.5)
            << forecast << " for " << measured;
    };
    const auto on_h100 = [](int size, Effort effort) {
        const detail::Demand demand = detail::demand_of(
            detail::ProblemData::of(Problem(scatter(size, 1))), {.effort = effort});
        return detail::seconds_on(kH100, demand.cities, demand.on_device);
    };
    expect_near(on_h100(10'000, Effort::fast), 0.012);
    expect_near(on_h100(100'000, Effort::fast), 0.025);
    expect_near(on_h100(10'000, Effort::balanced), 0.097);

    const detail::Demand batch =
        detail::demand_of(std::vector(50'000, Problem(scatter(100, 1))), {});
    expect_near(detail::seconds_on(kH100, batch.cities, batch.on_device), 0.38);
    expect_near(detail::seconds_on(4, batch.cities, batch.on_host), 5.1);
    expect_near(detail::seconds_on(16, batch.cities, batch.on_host), 1.6);
}

TEST(ChooseBackend, AGpuMustBeatTheCpusOwnSearchOnTheMachinesCores) {
    const Problem large(lattice(1000, 1000));
    // The CPU's fast effort makes no kicks here. With a device's, 16 cores would lose.
    EXPECT_TRUE(takes(kH100, large, {.effort = Effort::fast}, 2));
    EXPECT_FALSE(takes(kH100, large, {.effort = Effort::fast}, 16));
    EXPECT_TRUE(takes(kH100, large, {}, 16));
    EXPECT_TRUE(takes(kSmallGpu, large, {.time_limit = 20}, 2));
    EXPECT_FALSE(takes(kSmallGpu, large, {.time_limit = 5}, 64));
    for (const int threads : {1, 1000}) {
        EXPECT_TRUE(takes(kH100, large, {.effort = Effort::fast, .threads = threads}, 2));
        EXPECT_FALSE(takes(kH100, large, {.effort = Effort::fast, .threads = threads}, 16));
    }
}

TEST(ChooseBackend, AGpuNeedsWorkEnoughToPayForItsStartAndALargeOneNeedsLess) {
    const Options fast{.effort = Effort::fast};
    const Problem small(lattice(100, 100));
    const Problem large(lattice(1000, 900));
    EXPECT_FALSE(takes(detail::kIdealGpu, small, fast));
    EXPECT_FALSE(takes(kH100, small, {}));
    EXPECT_TRUE(takes(kH100, small, {.effort = Effort::best}));
    EXPECT_FALSE(takes(kSmallGpu, large, fast, 2));
    EXPECT_TRUE(takes(kH100, large, fast, 2));

    EXPECT_FALSE(takes(kH100, large, {.time_limit = 1}));
    EXPECT_TRUE(takes(kH100, large, {.time_limit = 20}));
    EXPECT_FALSE(takes(kH100, Problem(lattice(10, 10)), {.time_limit = 20}));
    EXPECT_FALSE(takes(kH100, large, {.solver = Solver::genetic}));
    EXPECT_FALSE(takes(kH100, Problem(large).set_fleet({.depots = {{.salesmen = 2}}}), {}));
}

TEST(ChooseBackend, ABatchCountsByAllOfItsStops) {
    const Problem member(scatter(100, 1));
    const auto takes_batch = [&](int count, Effort effort) {
        return detail::is_clearly_ahead(
            kH100, 4, detail::demand_of(std::vector(count, member), {.effort = effort}));
    };
    EXPECT_FALSE(takes_batch(0, Effort::best));
    EXPECT_FALSE(takes_batch(1000, Effort::fast));
    EXPECT_TRUE(takes_batch(1000, Effort::best));
    EXPECT_TRUE(takes_batch(50'000, Effort::fast));
}

}  // namespace
}  // namespace gputsp::test
