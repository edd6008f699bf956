// The device's way to search, run on the CPU. rounds_test.cpp shows that a device does the same.
#include "base/parallel.hpp"
#include "search/segments.hpp"
#include "support/clock.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::Local;
using detail::LocalLink;

std::vector<LocalLink> links_along(const std::vector<Route>& cycles, int size) {
    std::vector<LocalLink> links(size);
    for (const Route& cycle : cycles) {
        for (std::size_t i = 0; i < cycle.size(); ++i)
            links[cycle[(i + 1) % cycle.size()]] =
                LocalLink::of(cycle[i], cycle[(i + 2) % cycle.size()]);
    }
    return links;
}

TEST(KernelWarpGroup, ASpliceMakesAnyChangeThatLeavesOneTourAndNoOther) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const int size = 6 + trial % 40;
        Route tour = identity(size);
        std::ranges::shuffle(tour, random);
        Route other = tour;
        for (int flips = 1 + trial % 7; flips > 0; --flips) {
            std::ranges::rotate(other, other.begin() + static_cast<int>(random() % size));
            std::reverse(other.begin(),
                         other.begin() + 2 + static_cast<int>(random() % (size - 3)));
        }
        const bool is_whole = trial % 3 != 0;
        const auto before = links_along({tour}, size);
        const auto after =
            is_whole
                ? links_along({other}, size)
                : links_along(
                      {{other.begin(), other.begin() + 3}, {other.begin() + 3, other.end()}}, size);
        std::vector<detail::NewEdge> edges;
        for (int a = 0; a < size; ++a) {
            for (const int b : after[a].to) {
                if (a > b || before[a].has(b)) continue;
                edges.push_back({{detail::EdgeEnd::of(a, b, before[a], after[a]),
                                  detail::EdgeEnd::of(b, a, before[b], after[b])}});
            }
        }
        if (edges.empty()) continue;

        std::vector<Local> cities(tour.begin(), tour.end());
        std::vector<Local> positions(size);
        for (int i = 0; i < size; ++i) positions[cities[i]] = static_cast<Local>(i);
        std::vector<std::byte> memory(4096);
        detail::Arena arena(memory.data());
        detail::Segments<detail::SoloTeam> segments(arena, size, size);
        const auto cut = [&] {
            return segments.cut(positions.data(), edges.data(), static_cast<int>(edges.size()));
        };
        ASSERT_TRUE(cut());
        ASSERT_EQ(segments.splice({cities.data(), positions.data()}, arena.take<Local>(size)),
                  is_whole);
        const auto made = links_along({{cities.begin(), cities.end()}}, size);
        for (int city = 0; city < size; ++city) {
            ASSERT_THAT(made[city].to,
                        testing::ElementsAreArray((is_whole ? after : before)[city].to));
            ASSERT_EQ(cities[positions[city]], city);
        }
        EXPECT_EQ(cut(), !is_whole);  // Once it is made, its edges to drop are gone.
    }
}

TEST(KernelWarpGroup, AWarpGroupSearchesNearlyAsWellAsOneThreadWhateverTheThreadsThatRunIt) {
    const std::vector<Point> points = scatter(1500, 1);
    const auto search = [&](bool is_wide, float kicks, int threads) {
        detail::Lists tours = lists_of({1500});
        detail::with_threads(threads, [&] {
            detail::make_cpu_backend({is_wide})->search_lists(
                stops_of(points, Metric::euclidean).view(), tours, {},
                {.construct = true, .kicks_per_city = kicks, .is_draft = true}, detail::Deadline());
        });
        EXPECT_TRUE(is_permutation(tours.items, 1500));
        return plain_length(points, tours.items);
    };
    const double kicked = search(true, 0.2F, 2);
    EXPECT_EQ(kicked, search(true, 0.2F, 1));
    EXPECT_LT(kicked, 0.995 * search(true, 0, 2));
    EXPECT_LT(kicked, 1.005 * search(false, 0.2F, 2));
}

// Which tours share a wave depends on the memory that is free.
TEST(KernelWarpGroup, AWarpGroupEndsItsDescentWhateverTheOthersOfItsWaveHaveLeft) {
    constexpr int kSize = 1000;
    std::vector<Point> points = scatter_whole(kSize, 1, 10'000);
    for (const Point& point : lattice(9 * kSize, 1)) points.push_back(point);
    const auto first_tour = [&](int count, bool is_diverse) {
        detail::Lists tours = lists_of(std::vector(count, kSize));
        detail::make_cpu_backend({.is_wide = true})
            ->search_lists(stops_of(points, Metric::tsplib_euc).view(), tours, {},
                           {.construct = true, .is_diverse = is_diverse, .is_draft = !is_diverse},
                           detail::Deadline());
        return Route(tours[0].begin(), tours[0].end());
    };
    // The others lie on a line, so they have nothing left at once.
    for (const bool is_diverse : {false, true})
        EXPECT_EQ(first_tour(10, is_diverse), first_tour(1, is_diverse));
}

TEST(KernelWarpGroup, AnEndlessSearchHeedsTheDeadlineBetweenItsEpochs) {
    for (const int size : {40, 200}) {
        const std::vector<Point> points = scatter(size, 1);
        const TestClock clock(1);
        detail::Lists tours = lists_of({size});
        detail::make_cpu_backend({.is_wide = true})
            ->search_lists(stops_of(points, Metric::euclidean).view(), tours, {},
                           {.kicks_per_city = 1e5F}, detail::Deadline(12, nullptr, clock));
        EXPECT_LT(plain_length(points, tours.items), plain_length(points, identity(size)) / 3);
    }
}

/// The deadline passes at each of the clock's readings in turn, so also between any two launches.
TEST(KernelWarpGroup, OnASmallGpuTheDeadlineEndsAnEpochBetweenItsWaves) {
    constexpr int kTours = 2000;
    constexpr int kSize = 30;
    const std::vector<Point> points = scatter(kTours * kSize, 1);
    const detail::Lists given = lists_of(std::vector(kTours, kSize));
    int searched = 0;
    for (int readings = 1; searched == 0; ++readings) {
        const TestClock clock(1);
        detail::Lists tours = given;
        detail::with_threads(1, [&] {
            detail::make_cpu_backend({.is_wide = true})
                ->search_lists(
                    stops_of(points, Metric::euclidean).view(), tours, {},
                    {.moves = detail::Moves::two_opt, .kicks_per_city = 1, .is_draft = true},
                    detail::Deadline(readings, nullptr, clock));
        });
        for (int tour = 0; tour < kTours; ++tour) {
            ASSERT_TRUE(std::ranges::is_permutation(tours[tour], given[tour]));
            searched += std::ranges::equal(tours[tour], given[tour]) ? 0 : 1;
        }
    }
    EXPECT_LT(searched, kTours);
}

}  // namespace
}  // namespace gputsp::test
