#include "api/choose_backend.hpp"

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

constexpr detail::Gpu kSmallGpu{40, 64 << 10, 1.59e9};
constexpr detail::Gpu kLargeGpu{128, 100 << 10, 2.52e9};

bool takes(const detail::Gpu& gpu, const Problem& problem, const Options& options, int cores = 4) {
    return detail::is_clearly_ahead(gpu, cores,
                                    detail::demand_of(detail::ProblemData::of(problem), options));
}

TEST(ChooseBackend, AGpuMustBeatTheCpusOwnSearchOnTheMachinesCores) {
    const Problem large(lattice(1000, 1000));
    // The CPU's fast effort makes no kicks here. With a device's, 16 cores would lose.
    EXPECT_TRUE(takes(kLargeGpu, large, {.effort = Effort::fast}, 2));
    EXPECT_FALSE(takes(kLargeGpu, large, {.effort = Effort::fast}, 16));
    EXPECT_TRUE(takes(kLargeGpu, large, {}, 16));
    EXPECT_TRUE(takes(kSmallGpu, large, {.time_limit = 20}, 2));
    EXPECT_FALSE(takes(kSmallGpu, large, {.time_limit = 5}, 64));
    for (const int threads : {1, 1000}) {
        EXPECT_TRUE(takes(kLargeGpu, large, {.effort = Effort::fast, .threads = threads}, 2));
        EXPECT_FALSE(takes(kLargeGpu, large, {.effort = Effort::fast, .threads = threads}, 16));
    }
}

TEST(ChooseBackend, AGpuNeedsWorkEnoughToPayForItsStartAndALargeOneNeedsLess) {
    const Options fast{.effort = Effort::fast};
    const Problem small(lattice(100, 100));
    const Problem large(lattice(1000, 500));
    EXPECT_FALSE(takes(detail::kIdealGpu, small, fast));
    EXPECT_FALSE(takes(kLargeGpu, small, {}));
    EXPECT_TRUE(takes(kLargeGpu, small, {.effort = Effort::best}));
    EXPECT_FALSE(takes(kSmallGpu, large, fast, 2));
    EXPECT_TRUE(takes(kLargeGpu, large, fast, 2));

    EXPECT_FALSE(takes(kLargeGpu, large, {.time_limit = 1}));
    EXPECT_TRUE(takes(kLargeGpu, large, {.time_limit = 20}));
    EXPECT_FALSE(takes(kLargeGpu, Problem(lattice(10, 10)), {.time_limit = 20}));
    EXPECT_FALSE(takes(kLargeGpu, large, {.solver = Solver::genetic}));
    EXPECT_FALSE(takes(kLargeGpu, Problem(large).set_fleet({.depots = {{.salesmen = 2}}}), {}));
}

TEST(ChooseBackend, ABatchCountsByAllOfItsStops) {
    const Problem member(scatter(100, 1));
    const auto takes_batch = [&](int count, Effort effort) {
        return detail::is_clearly_ahead(
            kLargeGpu, 4, detail::demand_of(std::vector(count, member), {.effort = effort}));
    };
    EXPECT_FALSE(takes_batch(0, Effort::best));
    EXPECT_FALSE(takes_batch(1000, Effort::fast));
    EXPECT_TRUE(takes_batch(1000, Effort::best));
    EXPECT_TRUE(takes_batch(50'000, Effort::fast));
}

}  // namespace
}  // namespace gputsp::test
