#include "base/parallel.hpp"
#include "support/clock.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

struct Evolved {
    double length;
    double work;  ///< In readings of the clock.
};

Evolved evolve_within(const std::vector<Point>& points, int population, double work) {
    const TestClock clock(1);
    const detail::Deadline far(1e12, nullptr, clock);
    detail::Lists tours = lists_of({static_cast<int>(points.size())});
    detail::with_threads(1, [&] {
        detail::make_cpu_backend()->search_lists(stops_of(points, Metric::euclidean).view(), tours,
                                                 {}, {.population = population, .seconds = work},
                                                 far);
    });
    return {plain_length(points, tours.items), far.elapsed()};
}

TEST(KernelEax, APopulationComesCloserToTheBoundThanKicksDo) {
    const std::vector<Point> points = scatter(1500, 1);
    const Solution kicked = solve(
        Problem(points), {.effort = Effort::fast, .compute_lower_bound = true, .backend = kCpu});
    const double length = evolve_within(points, 30, HUGE_VAL).length;
    EXPECT_LT(length, kicked.length);
    EXPECT_LT(length, 1.009 * kicked.lower_bound.value_or(0));
}

TEST(KernelEax, ALatePopulationIsHalvedAndStillConverges) {
    const std::vector<Point> points = scatter(1000, 2);
    const Evolved unhurried = evolve_within(points, 40, HUGE_VAL);
    const Evolved late = evolve_within(points, 40, 0.3 * unhurried.work);
    EXPECT_LT(late.work, 0.52 * unhurried.work);
    EXPECT_LT(late.length, 1.003 * unhurried.length);
}

class KernelEvolution : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelEvolution);

TEST_P(KernelEvolution, ToursOfAllSizesEvolveInStepToTheirOptimaAsTheyDoOnTheProcessor) {
    const detail::Lists given = lists_of({1, 4, 5, 33, 110});
    std::vector<std::uint8_t> fixed_after(given.items.size());
    fixed_after.back() = 1;
    for (const Metric metric : {Metric::tsplib_euc, Metric::tsplib_man}) {
        const auto stops = stops_of(scatter_whole(given.offsets.back(), 1), metric);
        const auto evolve_on = [&](detail::ComputeBackend& backend) {
            detail::Lists tours = given;
            backend.search_lists(stops.view(), tours, fixed_after, {.population = 8},
                                 detail::Deadline());
            return tours;
        };
        const detail::Lists expected = evolve_on(*detail::make_cpu_backend({.is_wide = true}));
        with_backend([&](detail::ComputeBackend& backend) {
            if (backend.profile().is_wide) {
                EXPECT_EQ(evolve_on(backend).items, expected.items);
            }
        });
        for (const int tour : {2, 3, 4}) {
            Problem problem({stops.points.begin() + given.offsets[tour],
                             stops.points.begin() + given.offsets[tour + 1]},
                            metric);
            if (tour == 4) problem.set_fixed_edges({{0, 109}});
            Route route(expected[tour].begin(), expected[tour].end());
            for (int& stop : route) stop -= given.offsets[tour];
            EXPECT_LE(problem.check({route})[0], 1.005 * proven_optimum(problem));
        }
    }
}

/// It has four territories, and blocks build and splice its tours.
TEST_P(KernelEvolution, ALargeTourTakesSeveralOffspringAtOnceAsItDoesOnTheProcessor) {
    const std::vector<Point> points = scatter(3000, 1);
    const auto evolve_on = [&](detail::ComputeBackend& backend, int population) {
        detail::Lists tours = lists_of({3000});
        backend.search_lists(
            stops_of(points, Metric::euclidean).view(), tours, {},
            {.construct = true, .moves = detail::Moves::none, .depth = 1, .population = population},
            detail::Deadline());
        EXPECT_TRUE(is_permutation(tours.items, 3000));
        return tours.items;
    };
    const auto wide = detail::make_cpu_backend({.is_wide = true});
    with_backend([&](detail::ComputeBackend& backend) {
        if (backend.profile().is_wide) {
            EXPECT_EQ(evolve_on(backend, 2), evolve_on(*wide, 2));
        } else {
            EXPECT_LT(plain_length(points, evolve_on(*wide, 20)),
                      1.002 * plain_length(points, evolve_on(backend, 20)));
        }
    });
}

TEST(KernelEax, WithNoTimeOnlyTheSmallestPopulationIsMade) {
    const std::vector<Point> points = scatter(300, 3);
    EXPECT_EQ(evolve_within(points, 200, 0).length, evolve_within(points, 5, HUGE_VAL).length);
}

}  // namespace
}  // namespace gputsp::test
