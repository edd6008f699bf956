#include "cost/choose_cost.hpp"
#include "cpu/host_executor.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

void expect_exact_weights(detail::Stops stops, double tolerance) {
    stops.add_free_end(0);  // Then no plane is plain.
    detail::HostExecutor executor;
    const detail::Geometry geometry = stops.view();
    const auto cost = std::get<detail::GeneralCost>(detail::choose_cost(executor, geometry));
    int wrong = 0;
    for (int a = 0; a + 1 < geometry.size; ++a) {
        for (int b = 0; b < a; ++b) {
            const detail::Weight weight = cost(cost.site(geometry, a), cost.site(geometry, b));
            ASSERT_EQ(weight, cost(cost.site(geometry, b), cost.site(geometry, a)));
            const double error =
                std::abs(static_cast<double>(weight) / cost.scale - geometry.distance(a, b));
            ASSERT_LE(error, detail::is_rounded(stops.metric) ? 1 : tolerance);
            wrong += error > tolerance ? 1 : 0;
        }
    }
    EXPECT_LT(wrong, geometry.size * geometry.size / 1000);  // Floats can round the other way.
}

TEST(KernelCost, SinglePrecisionGivesEveryMetricsDistances) {
    for (const Metric metric :
         {Metric::euclidean, Metric::tsplib_euc, Metric::tsplib_ceil, Metric::tsplib_floor,
          Metric::tsplib_att, Metric::tsplib_man, Metric::tsplib_max, Metric::dimacs})
        expect_exact_weights(stops_of(scatter(200, 1), metric), 1e-3);
    for (const double degrees : {0.01, 5.0, 89.0}) {
        expect_exact_weights(stops_of(scatter(200, 2, degrees), Metric::haversine), 1e-4 * degrees);
        expect_exact_weights(stops_of(scatter(200, 2, degrees), Metric::tsplib_geo), 0);
    }
}

TEST(KernelCost, NeitherAnOffsetNorAFarPatchBlursAWeight) {
    std::vector<Point> points = scatter(200, 3);
    for (Point& point : points) point.y -= 1e14;
    expect_exact_weights(stops_of(points, Metric::euclidean), 1e-3);
    for (int i = 0; i < 100; ++i) points[i].x += 1e10;
    expect_exact_weights(stops_of(points, Metric::euclidean), 1e-3);
}

}  // namespace
}  // namespace gputsp::test
