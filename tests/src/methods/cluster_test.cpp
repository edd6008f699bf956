#include <cmath>

#include "methods/cluster/transport.hpp"
#include "support/instances.hpp"

namespace gputsp::test {
namespace {

using testing::HasSubstr;

Clustering cluster_by(const Problem& problem, const ClusterOptions& options) {
    return cluster(problem, {.backend = kCpu, .clustering = options});
}

std::vector<int> sizes_of(const Clustering& clustering) {
    std::vector<int> sizes(clustering.count);
    for (const int label : clustering.labels) ++sizes.at(label);
    return sizes;
}

TEST(Cluster, EveryMethodFindsPlainPatchesAndReportsTheirFigures) {
    const std::vector<Point> points = patches(400, 4, 1);
    std::vector<int> expected = identity(400);
    std::vector<Point> means(4);
    for (int i = 0; i < 400; ++i)
        means[expected[i] %= 4] = {means[i % 4].x + points[i].x / 100,
                                   means[i % 4].y + points[i].y / 100};
    double sse = 0;
    for (int i = 0; i < 400; ++i)
        sse +=
            std::pow(points[i].x - means[i % 4].x, 2) + std::pow(points[i].y - means[i % 4].y, 2);
    for (const ClusterOptions& options :
         std::vector<ClusterOptions>{{ClusterMethod::kmeans, 4},
                                     {ClusterMethod::kmeans, 4, Seeding::random, 60},
                                     {ClusterMethod::bisect, 4, Seeding::plus_plus, 10},
                                     {ClusterMethod::hierarchical, 4},
                                     {.method = ClusterMethod::hierarchical, .distance = 100},
                                     {.method = ClusterMethod::affinity, .preference = -1e4},
                                     {ClusterMethod::factor, 4}}) {
        const Clustering clustering = cluster_by(Problem(points), options);
        EXPECT_EQ(clustering.labels, expected) << static_cast<int>(options.method);
        EXPECT_NEAR(clustering.sse, sse, 1e-6 * sse);
        EXPECT_EQ(clustering.size_deviation, 0);
    }
}

TEST(Cluster, NoClusterIsEmptyEvenAmongDuplicates) {
    for (const int side : {1, 3}) {
        const Problem problem(scatter_whole(60, 2, side));
        for (const ClusterMethod method : {ClusterMethod::automatic, ClusterMethod::kmeans,
                                           ClusterMethod::bisect, ClusterMethod::hierarchical}) {
            for (const int count : {1, 7, 60})
                EXPECT_EQ(cluster_by(problem, {method, count}).count, count);
        }
        for (const ClusterMethod method :
             {ClusterMethod::affinity, ClusterMethod::lattice, ClusterMethod::factor}) {
            EXPECT_GT(std::ranges::min(sizes_of(cluster_by(problem, {method}))), 0);
        }
    }
}

TEST(Cluster, TheLatticeCutsEqualCells) {
    const Clustering clustering = cluster_by(Problem(lattice(40, 20)), {ClusterMethod::lattice, 8});
    EXPECT_EQ(sizes_of(clustering), std::vector(8, 100));
    EXPECT_NEAR(clustering.sse, 800 * 2 * 99.0 / 12, 1e-6);
}

/// The definition: merge the closest two clusters, in cubic time.
std::vector<Route> plain_linkage(const std::vector<Point>& points, Linkage linkage,
                                 std::size_t count) {
    std::vector<Route> clusters;
    for (const int stop : identity(static_cast<int>(points.size()))) clusters.push_back({stop});
    const auto apart = [&](const Route& a, const Route& b) {
        std::vector<double> all;
        Point offset;
        for (const int i : a) {
            for (const int j : b) {
                all.push_back(plain_length(points, {i, j}, true));
                offset = {offset.x + points[i].x - points[j].x,
                          offset.y + points[i].y - points[j].y};
            }
        }
        if (linkage == Linkage::single || linkage == Linkage::complete)
            return linkage == Linkage::single ? std::ranges::min(all) : std::ranges::max(all);
        return (linkage == Linkage::average ? std::accumulate(all.begin(), all.end(), 0.0)
                                            : std::hypot(offset.x, offset.y)) /
               static_cast<double>(all.size());
    };
    while (clusters.size() > count) {
        std::tuple<double, std::size_t, std::size_t> best{HUGE_VAL, 0, 0};
        for (std::size_t b = 0; b < clusters.size(); ++b) {
            for (std::size_t a = 0; a < b; ++a)
                best = std::min(best, {apart(clusters[a], clusters[b]), a, b});
        }
        std::ranges::copy(clusters[std::get<2>(best)],
                          std::back_inserter(clusters[std::get<1>(best)]));
        clusters.erase(clusters.begin() + static_cast<int>(std::get<2>(best)));
    }
    return clusters;
}

TEST(Cluster, LinkagesMatchTheirDefinitions) {
    for (unsigned seed = 0; seed < 3; ++seed) {
        const std::vector<Point> points = scatter(50, seed);
        for (const Linkage linkage :
             {Linkage::single, Linkage::complete, Linkage::average, Linkage::centroid}) {
            std::vector<int> expected(50);
            int label = 0;
            for (const Route& members : plain_linkage(points, linkage, 5)) {
                for (const int stop : members) expected[stop] = label;
                ++label;
            }
            EXPECT_EQ(
                cluster_by(Problem(points),
                           {.method = ClusterMethod::hierarchical, .count = 5, .linkage = linkage})
                    .labels,
                expected);
        }
    }
}

TEST(Cluster, AffinityFlagsARunThatDidNotConverge) {
    const Problem problem(scatter(100, 3));
    const Clustering cut_short =
        cluster_by(problem, {.method = ClusterMethod::affinity, .max_iterations = 2});
    EXPECT_FALSE(cut_short.converged);
    EXPECT_EQ(cut_short.exemplars.size(), cut_short.count);
    EXPECT_TRUE(cluster_by(problem, {ClusterMethod::affinity}).converged);
}

TEST(Cluster, AffinityWorksInTwoLevelsBeyondTheDenseSize) {
    const Clustering clustering =
        cluster_by(Problem(patches(8200, 5, 4)),
                   {.method = ClusterMethod::affinity, .damping = 0.8, .preference = -1e6});
    EXPECT_EQ(sizes_of(clustering), std::vector(5, 1640));
}

// Table 2 of Hamdan, Bashir and Cheaitou.
TEST(Cluster, FactorsGroupThePapersNineCities) {
    const std::vector<double> below{2396, 2215, 1571, 991,  1505, 1324, 3608, 1212, 2671,
                                    2717, 1882, 588,  2159, 1769, 1726, 1366, 3762, 3581,
                                    2257, 4974, 3248, 1972, 1308, 2879, 2489, 1636, 720,
                                    3338, 1535, 3205, 3024, 1700, 4417, 2691, 557,  3033};
    std::vector<double> matrix(81);
    for (int a = 1, i = 0; a < 9; ++a) {
        for (int b = 0; b < a; ++b) matrix[9 * a + b] = matrix[9 * b + a] = below[i++];
    }
    EXPECT_EQ(cluster_by(Problem::from_matrix(9, matrix), {ClusterMethod::factor, 2}).labels,
              (std::vector{0, 1, 1, 0, 1, 1, 0, 1, 0}));
    EXPECT_EQ(sizes_of(cluster_by(Problem(scatter(200, 5)),
                                  {.method = ClusterMethod::factor, .count = 5, .max_size = 40})),
              std::vector(5, 40));
}

TEST(Cluster, TheCappedAssignmentIsOptimal) {
    constexpr int kItems = 8;
    for (unsigned seed = 0; seed < 20; ++seed) {
        const std::vector<Point> draws = scatter(3 * kItems, seed);
        const auto cost = [&](int item, int label) {
            return draws[3 * item + label].x + 300 * label;
        };
        const auto total = [&](const std::vector<int>& labels) {
            double sum = 0;
            for (int item = 0; item < kItems; ++item)
                sum += std::ranges::count(labels, labels[item]) > 3 ? HUGE_VAL
                                                                    : cost(item, labels[item]);
            return sum;
        };
        double best = HUGE_VAL;
        for (std::vector<int> places{0, 0, 0, 1, 1, 1, 2, 2, 2};
             best = std::min(best, total(places)), std::ranges::next_permutation(places).found;) {
        }
        EXPECT_NEAR(
            total(detail::assign_within_limits(kItems, {3, 0, 3}, cost, detail::Deadline())), best,
            1e-9);
    }
}

TEST(Cluster, TheCappedAssignmentHoldsUpWhereItemsKnowOnlyTheirCheapestLabels) {
    // On a line the optimum keeps the items' order. The narrower the crowd, the farther it must
    // spread.
    constexpr int kLabels = 80;
    constexpr int kEach = 5;
    for (const auto& [width, excess] : {std::pair(0.8, 1e-9), {0.1, 0.15}}) {
        std::vector<double> places;
        for (const Point at : scatter(kLabels * kEach, 1, kLabels))
            places.push_back((1 - width) * kLabels / 2 + width * at.x);
        std::ranges::sort(places);
        const auto cost = [&](int item, int label) { return std::pow(places[item] - label, 2); };
        const std::vector<int> labels = detail::assign_within_limits(
            kLabels * kEach, {kLabels, 0, kEach}, cost, detail::Deadline());
        double total = 0;
        double best = 0;
        for (int item = 0; item < kLabels * kEach; ++item) {
            total += cost(item, labels[item]);
            best += cost(item, item / kEach);
            EXPECT_EQ(std::ranges::count(labels, labels[item]), kEach);
        }
        EXPECT_NEAR(total, best, excess * best) << width;
    }
}

TEST(Cluster, WhatAMethodCannotDoIsRefusedWithAnAlternative) {
    const Problem small(scatter(10, 1));
    const Problem large(scatter(60'000, 1));
    const auto fault = [](const Problem& problem, const ClusterOptions& options) {
        return refusal([&] { cluster_by(problem, options); });
    };
    EXPECT_THAT(fault(small, {ClusterMethod::affinity, 3}),
                HasSubstr("takes no number of clusters"));
    EXPECT_THAT(fault(small, {.method = ClusterMethod::kmeans, .damping = 0.9}),
                HasSubstr("takes no damping"));
    EXPECT_THAT(fault(small, {.method = ClusterMethod::affinity, .damping = 1}),
                HasSubstr("from 0.5 up to 1"));
    EXPECT_THAT(fault(small, {ClusterMethod::kmeans, 11}), HasSubstr("cannot make 11"));
    EXPECT_THAT(fault(small, {.method = ClusterMethod::factor, .count = 3, .max_size = 3}),
                HasSubstr("hold 9 stops"));
    EXPECT_THAT(fault(large, {ClusterMethod::hierarchical}), HasSubstr("use single or centroid"));
    EXPECT_THAT(fault(large, {ClusterMethod::factor}), HasSubstr("kmeans and bisect"));
    EXPECT_THAT(fault(Problem::from_matrix(1, std::vector{0.0}), {ClusterMethod::kmeans}),
                HasSubstr("needs coordinates"));
}

TEST(Cluster, KMeansPlusPlusFindsFarStopsThatUniformSeedsMiss) {
    std::vector<Point> points = scatter(2000, 1, 1);
    for (int i = 1; i <= 9; ++i) points.push_back({1e4 * i, 1e4 * (i % 3)});
    const auto largest = [&](Seeding seeding) {
        const ClusterOptions options{
            .method = ClusterMethod::kmeans, .count = 10, .seeding = seeding, .max_iterations = 1};
        return std::ranges::max(sizes_of(cluster_by(Problem(points), options)));
    };
    EXPECT_EQ(largest(Seeding::plus_plus), 2000);
    EXPECT_LT(largest(Seeding::random), 1000);
}

}  // namespace
}  // namespace gputsp::test
