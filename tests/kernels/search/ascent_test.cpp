#include "search/ascent.hpp"

#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using Edge = detail::TreeEdge<int>;

/// The cheapest forest's edges, by Kruskal's algorithm.
std::vector<Edge> kruskal(std::vector<Edge> edges, const std::vector<float>& potentials) {
    std::ranges::stable_sort(edges, {}, [&](const Edge& edge) {
        return edge.weight + potentials[edge.a] + potentials[edge.b];
    });
    Route trees = identity(static_cast<int>(potentials.size()));
    std::vector<Edge> forest;
    for (const Edge& edge : edges) {
        if (trees[edge.a] == trees[edge.b]) continue;
        std::ranges::replace(trees, int{trees[edge.a]}, int{trees[edge.b]});
        forest.push_back(edge);
    }
    return forest;
}

/// One that works in `memory`.
template <class Worker, class... More>
Worker carve(std::vector<std::byte>& memory, int size, int edges, More... more) {
    detail::Arena counter;
    static_cast<void>(Worker(counter, size, edges, more...));
    memory.resize(counter.bytes());
    detail::Arena arena(memory.data());
    return Worker(arena, size, edges, more...);
}

TEST(KernelAscent, TheLevelsSpanKruskalsForestWithTiesNegativePricesAndLoneCities) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const int size = 2 + trial;
        const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
        std::vector<Edge> edges(size * (1 + trial % 4) / 2);
        for (Edge& edge : edges) {
            const int a = below(size);
            edge = {static_cast<float>(below(9)), a, (a + 1 + below(size - 1)) % size};
        }
        std::vector<float> potentials(size);
        for (float& potential : potentials) potential = static_cast<float>(below(7) - 5);
        std::vector<int> degrees(size);
        for (const Edge& edge : kruskal(edges, potentials)) {
            ++degrees[edge.a];
            ++degrees[edge.b];
        }

        std::vector<std::byte> memory;
        const auto count = static_cast<int>(edges.size());
        auto forest = carve<detail::SpanningLevels<int, detail::SoloTeam>>(memory, size, count);
        forest.span(edges.data(), count, potentials.data());
        for (int city = 0; city < size; ++city) ASSERT_EQ(forest.degree_of(city), degrees[city]);
    }
}

// The patches lie in a star. The tree gives the middle one four edges, and a path can use only two.
TEST(KernelAscent, AFewStepsMoveWholePatchesAndBringTheBoundNearTheOptimum) {
    constexpr int kSize = 150;
    const std::array<Point, 5> middles{{{0, 0}, {1000, 0}, {0, 1000}, {-1000, 0}, {0, -1000}}};
    std::vector<Point> points = scatter(kSize, 1, 10);
    std::vector<Edge> edges;
    for (int a = 0; a < kSize; ++a) {
        points[a] = {points[a].x + middles[a % 5].x, points[a].y + middles[a % 5].y};
        for (int b = 0; b < a; ++b)
            edges.push_back({static_cast<float>(plain_length(points, {a, b}, true)), a, b});
    }
    std::vector<float> potentials(kSize);
    const auto bound_on_paths = [&] {
        double bound = 2 * std::ranges::min(potentials);
        for (const Edge& edge : kruskal(edges, potentials))
            bound += edge.weight + potentials[edge.a] + potentials[edge.b];
        return bound - 2 * std::accumulate(potentials.begin(), potentials.end(), 0.0);
    };
    const double shortest_path = solve(Problem(points).set_shape({.open = true})).length;
    EXPECT_LT(bound_on_paths(), 0.85 * shortest_path);

    std::vector<std::byte> memory;
    const auto count = static_cast<int>(edges.size());
    auto climber = carve<detail::Climber<int, detail::SoloTeam>>(memory, kSize, count, 0.3F);
    const std::vector<float> spacings(kSize, 2);
    climber.begin();
    for (int left = 20; left > 0; --left) {
        climber.climb(
            edges.data(), count, [](const Edge& edge) { return edge.weight; }, spacings.data(),
            0.01F * static_cast<float>(left), potentials.data());
    }
    EXPECT_GT(bound_on_paths(), 0.95 * shortest_path);
    EXPECT_LE(bound_on_paths(), shortest_path);
}

TEST(KernelAscent, WithPotentialsTheSameSearchEndsShorter) {
    const std::vector<Point> points = scatter(20'000, 1);
    const auto length_after = [&](int steps) {
        detail::Lists tours = lists_of(std::vector(20, 1000));
        detail::make_cpu_backend()->search_lists(
            stops_of(points, Metric::euclidean).view(), tours, {},
            {.construct = true, .ascent_steps = steps, .kicks_per_city = 0.03F},
            detail::Deadline());
        double length = 0;
        for (int i = 0; i < 20; ++i)
            length += plain_length(points, {tours[i].begin(), tours[i].end()});
        return length;
    };
    EXPECT_LT(length_after(10), 0.999 * length_after(0));
}

TEST(KernelAscent, ALatticeGetsNoPotentials) {
    std::vector<Point> points;
    for (int row = 0; row < 50; ++row) {
        for (int column = 0; column < 50; ++column) points.push_back({1.0 * column, 1.0 * row});
    }
    const auto tour_after = [&](int steps) {
        detail::Lists tours = lists_of({2500});
        detail::make_cpu_backend()->search_lists(stops_of(points, Metric::euclidean).view(), tours,
                                                 {}, {.construct = true, .ascent_steps = steps},
                                                 detail::Deadline());
        return std::vector(tours[0].begin(), tours[0].end());
    };
    EXPECT_TRUE(tour_after(10) == tour_after(0));
}

}  // namespace
}  // namespace gputsp::test
