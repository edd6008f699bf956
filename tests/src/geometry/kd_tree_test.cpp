#include "geometry/centroid_set.hpp"
#include "geometry/nearest_left.hpp"
#include "geometry/neighbor_search.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

TEST(Geometry, TheNearestLeftIsThatOfAScanUntilNoneIsLeft) {
    for (const int size : {1, 2, 3, 8, 9, 200}) {
        const auto stops = stops_of(scatter_whole(size, size, 12), Metric::euclidean);
        const detail::Places places(stops.view());
        detail::NearestLeft tree(places.at, identity(size));
        for (Route left = identity(size); !left.empty();) {
            const int from = static_cast<int>(left.size()) * 7 % size;
            const auto apart = [&](int stop) { return places.squared_distance(from, stop); };
            const int taken = tree.take_nearest_to(places.at[from]);
            EXPECT_EQ(apart(taken), apart(std::ranges::min(left, {}, apart)));
            ASSERT_EQ(std::erase(left, taken), 1);
        }
    }
}

TEST(Geometry, TheCheapestEdgesAreThoseOfAScanInEveryMetricAndUnderPenalties) {
    std::vector<double> penalties;
    for (const Point draw : scatter(150, 1, 6)) penalties.push_back(draw.x - 3);
    for (int metric = 0; metric < static_cast<int>(Metric::matrix); ++metric) {
        const auto stops = stops_of(scatter_whole(150, metric, 40), static_cast<Metric>(metric));
        detail::NeighborSearch search(stops.view());
        search.set_penalties(penalties);
        const detail::Lists cheapest = search.cheapest(5, detail::Deadline());
        for (int stop = 0; stop < 150; ++stop) {
            const auto cost = [&](int other) {
                return stops.view().distance(stop, other) + penalties[stop] + penalties[other];
            };
            Route others = identity(150);
            std::erase(others, stop);
            std::ranges::sort(others, {}, cost);
            for (int i = 0; i < 5; ++i)
                ASSERT_EQ(cost(cheapest[stop][i]), cost(others[i])) << metric;
        }
    }
}

TEST(Geometry, TheOrderIsTheSameForAnyLeafSize) {
    const detail::Places places(stops_of(scatter_whole(500, 1, 15), Metric::euclidean).view());
    const Route order = detail::spatial_order(places.at, identity(500));
    EXPECT_TRUE(is_permutation(order, 500));
    for (const int leaf_size : {1, 7, 64}) {
        const detail::KdTree tree(places.at, identity(500), leaf_size);
        EXPECT_EQ(tree.order(), order);
    }
}

TEST(Geometry, ATreeThatTheDeadlineLeftUncutStillFindsTheCheapestEdges) {
    const auto stops = stops_of(scatter(9000, 1), Metric::euclidean);
    const detail::Deadline passed(0);
    const detail::Places places(stops.view());
    EXPECT_EQ(detail::spatial_order(places.at, identity(9000), passed), identity(9000));
    const auto nearest = [&](const detail::NeighborSearch& search, int stop) {
        double limit = HUGE_VAL;
        search.search(
            stop, limit, [](int) { return true; }, [&](int, double cost) { limit = cost; });
        return limit;
    };
    const detail::NeighborSearch uncut(stops.view(), passed);
    const detail::NeighborSearch whole(stops.view());
    for (int stop = 0; stop < 9000; stop += 450)
        EXPECT_EQ(nearest(uncut, stop), nearest(whole, stop));
}

TEST(Geometry, CentroidsThatTheDeadlineLeftUnmeasuredAreNotMeasuredForTheFirstPair) {
    // The closest pair comes last. To name it would take all of the quadratic work.
    const std::vector<detail::Vector3> places{{0, 0, 0}, {9, 0, 0}, {50, 0, 0}, {51, 0, 0}};
    const std::vector weights(4, 1.0);
    EXPECT_EQ(detail::CentroidSet(places, weights, detail::Deadline()).closest_pair(),
              std::pair(2, 3));
    EXPECT_EQ(detail::CentroidSet(places, weights, detail::Deadline(0)).closest_pair(),
              std::pair(0, 1));
}

}  // namespace
}  // namespace gputsp::test
