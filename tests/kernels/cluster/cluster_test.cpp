#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::Cloud;
using detail::ComputeBackend;
using detail::Deadline;

class KernelClustering : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelClustering);

Cloud cloud_of(const std::vector<Point>& points, double unit) {
    Cloud cloud(static_cast<int>(points.size()));
    for (int i = 0; i < cloud.size; ++i) {
        cloud.at(0, i) = static_cast<float>(points[i].x / unit);
        cloud.at(1, i) = static_cast<float>(points[i].y / unit);
    }
    return cloud;
}

float squared(const Cloud& a, int i, const Cloud& b, int j) {
    const float dx = a.at(0, i) - b.at(0, j);
    const float dy = a.at(1, i) - b.at(1, j);
    return dx * dx + dy * dy;
}

void expect_one_lloyd_step(ComputeBackend& backend, const Cloud& points, const Cloud& before) {
    Cloud centers = before;
    const std::vector<int> labels = backend.run_lloyd(points, centers, 1, Deadline());
    std::vector<int> expected;
    std::vector<double> sums(before.size);
    for (int i = 0; i < points.size; ++i) {
        expected.push_back(std::ranges::min(identity(before.size), {}, [&](int center) {
            return squared(points, i, before, center);
        }));
        sums[expected.back()] += points.at(0, i);
    }
    ASSERT_EQ(labels, expected) << points.size << " points, " << before.size << " centers";
    for (int center = 0; center < before.size; ++center) {
        const auto members = static_cast<double>(std::ranges::count(labels, center));
        EXPECT_NEAR(centers.at(0, center),
                    members == 0 ? before.at(0, center) : sums[center] / members, 1e-6);
    }
}

TEST_P(KernelClustering, AssignsToTheFirstNearestCenterAndMovesItToTheMean) {
    with_backend([](ComputeBackend& backend) {
        for (const int size : kAwkwardSizes) {
            for (const int count : {1, 2, 33}) {
                for (const int side : {4, 1024}) {
                    expect_one_lloyd_step(backend, cloud_of(scatter_whole(size, size, side), side),
                                          cloud_of(scatter_whole(count, 7, side), side));
                }
            }
        }
    });
}

TEST_P(KernelClustering, FilteringCentersByBoxesChangesNoLabel) {
    std::vector<Point> points = scatter_whole(9000, 1, 256);
    std::ranges::sort(points, {}, [](Point at) { return std::pair(std::floor(at.x / 32), at.y); });
    with_backend([&](ComputeBackend& backend) {
        expect_one_lloyd_step(backend, cloud_of(points, 256),
                              cloud_of(scatter_whole(150, 2, 256), 256));
    });
}

/// Frey and Dueck's update rules, written out.
std::vector<int> plain_exemplars(const Cloud& points, double preference, int iterations) {
    const int size = points.size;
    const auto similarity = [&](int i, int k) {
        return i == k ? preference : -squared(points, i, points, k);
    };
    std::vector<std::vector<double>> r(size, std::vector<double>(size));
    auto a = r;
    for (int iteration = 0; iteration < iterations; ++iteration) {
        for (int i = 0; i < size; ++i) {
            for (int k = 0; k < size; ++k) {
                double rival = -HUGE_VAL;
                for (int other = 0; other < size; ++other)
                    rival =
                        other == k ? rival : std::max(rival, a[i][other] + similarity(i, other));
                r[i][k] = 0.7 * r[i][k] + 0.3 * (similarity(i, k) - rival);
            }
        }
        for (int k = 0; k < size; ++k) {
            double support = 0;
            for (int i = 0; i < size; ++i) support += i == k ? 0 : std::max(0.0, r[i][k]);
            for (int i = 0; i < size; ++i)
                a[i][k] =
                    0.7 * a[i][k] +
                    0.3 * (i == k ? support
                                  : std::min(0.0, r[k][k] + support - std::max(0.0, r[i][k])));
        }
    }
    std::vector<int> exemplars = identity(size);
    std::erase_if(exemplars, [&](int k) { return size > 1 && r[k][k] + a[k][k] <= 0; });
    return exemplars;
}

TEST_P(KernelClustering, MessagesElectTheExemplarsOfThePlainRules) {
    with_backend([](ComputeBackend& backend) {
        for (const int size : {0, 1, 31, 32, 33, 64, 65}) {
            const Cloud points = cloud_of(scatter(size, size), 1000);
            const detail::Exemplars exemplars =
                backend.propagate_affinity(points, {-0.3F, 0.7F, 25, 1000}, Deadline());
            EXPECT_EQ(exemplars.points, plain_exemplars(points, -0.3, 25)) << size;
            EXPECT_EQ(exemplars.converged, size < 2);
        }
    });
}

TEST_P(KernelClustering, MessagesBreakTiesAlikeOnEveryBackend) {
    with_backend([](ComputeBackend& backend) {
        for (const int size : {2, 3, 40, 129}) {
            const Cloud points = cloud_of(scatter_whole(size, 3, 8), 8);
            const detail::AffinitySettings settings{-0.01F, 0.9F, 150, 50};
            const std::vector<int> exemplars =
                backend.propagate_affinity(points, settings, Deadline()).points;
            EXPECT_FALSE(exemplars.empty());
            EXPECT_EQ(exemplars, detail::make_cpu_backend()
                                     ->propagate_affinity(points, settings, Deadline())
                                     .points);
        }
    });
}

}  // namespace
}  // namespace gputsp::test
