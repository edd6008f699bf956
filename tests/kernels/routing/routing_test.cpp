// The routing search's jobs, on each backend.
#include "support/day.hpp"
#include "support/haulage.hpp"
#include "support/kernels.hpp"
#include "support/opened.hpp"
#include "vrp/dispatch.hpp"
#include "vrp/serve.hpp"

namespace gputsp::test {
namespace {

class KernelRouting : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelRouting);

TEST(Elementary, TheExponentialAndTheLogarithmHaveSixDigits) {
    for (int step = -6000; step <= 6000; ++step) {
        const double x = step / 9.7;
        EXPECT_NEAR(detail::exponential(x) / std::exp(x), 1, 1e-7);
        EXPECT_NEAR(detail::logarithm(std::exp(x)), x, 2e-6);
    }
    EXPECT_EQ(detail::logarithm(1), 0);
}

TEST(RoutingRuler, NoLegIsShorterThanInTheProblemNorMuchLonger) {
    for (const Metric metric :
         {Metric::euclidean, Metric::manhattan, Metric::haversine, Metric::tsplib_euc,
          Metric::tsplib_ceil, Metric::tsplib_att, Metric::dimacs}) {
        const Opened opened(Problem(scatter(30, 1, 89), metric),
                            {.depots = {{}}, .service_times = std::vector(30, 1e3), .speed = 0.7});
        const detail::Geometry& geometry = opened.fleet.geometry;
        const detail::Units units(opened.fleet);
        for (int pair = 0; pair < 30 * 30; ++pair) {
            const double exact = geometry.distance(pair / 30, pair % 30);
            const auto [length, time] =
                units.ruler.leg(units.site(geometry, pair / 30), units.site(geometry, pair % 30));
            EXPECT_GE(units.length.restore(static_cast<double>(length)), exact * (1 - 1e-13));
            EXPECT_NEAR(units.length.restore(static_cast<double>(length)), exact, 1e-12 * exact);
            EXPECT_NEAR(units.time.restore(static_cast<double>(time)), exact / 0.7, 1e-10);
        }
    }
}

/// The routes of two chains after a short run, and whether they are better than the first ones.
std::pair<std::vector<detail::Routes>, bool> annealed(detail::ComputeBackend& backend,
                                                      const detail::FleetProblem& fleet,
                                                      unsigned seed) {
    Searcher searcher(backend, fleet, seed % 2 == 0);
    const detail::Plan start =
        fleet.is_rich ? detail::construct(searcher.sweeper, seed)
                      : searcher.sweeper.measure(detail::dispatch(fleet, searcher.deadline));
    const std::vector<detail::Plan> plans =
        detail::anneal(searcher.sweeper, std::array{&start, &start},
                       {.iterations = 130,
                        .heat = 0.3,
                        .parts = seed % 4 == 2 ? 2 : 1,
                        .is_partly_lenient = true,
                        .seed = seed})
            .plans;
    return {
        {detail::routes_of(searcher.network, plans[0]),
         detail::routes_of(searcher.network, plans[1])},
        detail::score_of(searcher.network, plans[0]) < detail::score_of(searcher.network, start)};
}

TEST_P(KernelRouting, AWarpFindsTheRoutesOfAThread) {
    constexpr int kCases = 40;
    int improved = 0;
    for (unsigned seed = 0; seed < kCases; ++seed) {
        SCOPED_TRACE(seed);
        const int size = 20 + 3 * static_cast<int>(seed % 16);
        const Problem problem = seed < 16 ? draw_haulage(seed, size, 1.1).problem()
                                          : draw_day(seed, size, 20).problem();
        const Opened opened(problem, problem.fleet());
        const auto on_host = annealed(*detail::make_cpu_backend(), opened.fleet, seed);
        improved += on_host.second ? 1 : 0;
        with_backend([&](detail::ComputeBackend& backend) {
            EXPECT_TRUE(annealed(backend, opened.fleet, seed) == on_host);
        });
    }
    EXPECT_GT(improved, kCases / 2);
}

}  // namespace
}  // namespace gputsp::test
