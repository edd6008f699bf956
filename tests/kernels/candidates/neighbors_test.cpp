#include "candidates/graph.hpp"
#include "candidates/groups.hpp"
#include "cost/choose_cost.hpp"
#include "cpu/host_executor.hpp"
#include "support/clock.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

template <class Cost>
void expect_lists_of_a_scan(const detail::Stops& stops, const Cost& cost) {
    const detail::Lists parts{identity(1500), {0, 1, 10, 20, 37, 70, 1500}};
    detail::HostExecutor executor;
    const auto graph =
        detail::build_graph(executor, cost, detail::make_sites(executor, cost, stops.view()).data(),
                            detail::sequence(executor, 1500),
                            {parts.offsets.data(), parts.count(), 1430}, detail::Deadline());
    const auto* const sites = graph.sites.data();
    const std::vector<int> found = graph.candidates.download();
    for (int city = parts.offsets[2]; city < 1500; ++city) {
        const int part = detail::range_of(parts.offsets.data(), parts.count(), city);
        const detail::Compass compass(cost, sites[city]);
        detail::Surroundings expected;
        for (const int other : parts[part]) {
            std::array<float, 3> to{};
            for (int axis = 0; axis < Cost::kAxes; ++axis)
                to[axis] = static_cast<float>(sites[other].at[axis] - sites[city].at[axis]);
            const float square = to[0] * to[0] + to[1] * to[1] + to[2] * to[2];
            const detail::Ranked ranked = detail::rank_by(square, other);
            if (other != city) expected.nearest.offer(ranked);
            const float dx = to[compass.east];
            const float dy = to[compass.north];
            if (dx == 0 && dy == 0) continue;
            expected.quadrants[dx > 0 && dy >= 0 ? 0 : dy > 0 ? 1 : dx < 0 ? 2 : 3].offer(ranked);
        }
        std::array<int, detail::kCandidates> list{};
        expected.write(list.data());
        ASSERT_TRUE(
            std::equal(list.begin(), list.end(), found.begin() + city * detail::kCandidates))
            << city;
    }
}

TEST(KernelNeighbors, TheQueryFindsWhatAScanOfThePartDoes) {
    for (const int side : {3, 40, 100'000}) {
        expect_lists_of_a_scan(stops_of(scatter_whole(1500, side, side), Metric::tsplib_euc),
                               detail::PlaneCost());
    }
}

TEST(KernelNeighbors, SoItDoesOnTheGlobeAndInSpace) {
    auto geographic = stops_of(scatter(1500, 1, 170), Metric::haversine);
    for (Point& point : geographic.points) point = {2 * point.x - 170, point.y - 85};
    auto space = stops_of(scatter_whole(1500, 2, 12), Metric::euclidean);
    for (const Point point : scatter_whole(1500, 3, 12)) space.z.push_back(point.x);
    for (const auto& stops : {geographic, space}) {
        detail::HostExecutor executor;
        expect_lists_of_a_scan(
            stops, std::get<detail::GeneralCost>(detail::choose_cost(executor, stops.view())));
    }
}

TEST(KernelNeighbors, WhereGroupsOverlapEachCityKnowsTheNearestOfItsOwn) {
    auto stops = stops_of(scatter(600, 1), Metric::euclidean);
    for (int stop = 0; stop < 600; ++stop) stops.groups.push_back(stop % 20);
    detail::HostExecutor executor;
    const detail::Deadline never;
    const auto cost = std::get<detail::GeneralCost>(detail::choose_cost(executor, stops.view()));
    const std::array whole{0, 600};
    auto graph =
        detail::build_graph(executor, cost, detail::make_sites(executor, cost, stops.view()).data(),
                            detail::sequence(executor, 600), {whole.data(), 1, 600}, never);
    detail::add_group_candidates(executor, graph, never);
    const std::vector<int> stop_of = graph.sources.download();
    const std::vector<int> lists = graph.candidates.download();
    for (int city = 0; city < 600; ++city) {
        const int nearest = std::ranges::min(identity(600), {}, [&](int other) {
            const bool is_mate = other != city && stop_of[other] % 20 == stop_of[city] % 20;
            return is_mate ? plain_length(stops.points, {stop_of[city], stop_of[other]}) : HUGE_VAL;
        });
        const auto list = lists.begin() + city * detail::kCandidates;
        ASSERT_EQ(std::count(list, list + detail::kCandidates, nearest), 1) << city;
    }
}

class KernelSites : public KernelTest {};
GPUTSP_ON_EACH_BACKEND(KernelSites);

TEST_P(KernelSites, EachStopIsGivenTheFirstOfItsPlaceAndGroupUnlessItHasAFixedEdge) {
    auto stops = stops_of(scatter_whole(300, 1, 6), Metric::euclidean);
    stops.points[0] = {-0.0, 0};
    for (int stop = 0; stop < 300; ++stop) stops.groups.push_back(stop % 2);
    std::vector<detail::Link> fixed(300, {{detail::kNoCity, detail::kNoCity}});
    fixed[1].to[0] = 200;
    fixed[200].to[0] = 1;
    std::vector<int> expected = identity(300);
    for (int& stop : expected) {
        stop = *std::ranges::find_if(expected, [&](int other) {
            const bool are_free = fixed[stop].to[0] < 0 && fixed[other].to[0] < 0;
            return other == stop ||
                   (are_free && other % 2 == stop % 2 && stops.points[other] == stops.points[stop]);
        });
    }
    with_backend([&](detail::ComputeBackend& backend) {
        EXPECT_EQ(backend.first_at_each_site(stops.view(), fixed), expected);
    });
}

// A row takes a hundred times as long as a query, and all of them can take many seconds.
TEST(KernelMatrix, ItsRowsAreReadWithAnEyeOnTheClock) {
    constexpr int kSize = 2100;
    const auto clock_readings = [](const detail::Stops& stops) {
        const TestClock clock(1);
        const detail::Deadline deadline(1e9, nullptr, clock);
        std::ignore = detail::make_cpu_backend()->open(stops.view(), {}, deadline);
        return clock.seconds();
    };
    const detail::Stops points = stops_of(scatter(kSize, 1), Metric::euclidean);
    detail::Stops matrix = detail::Stops::of(detail::MatrixStore(kSize));
    matrix.points = points.points;
    EXPECT_GT(clock_readings(matrix), clock_readings(points));
}

}  // namespace
}  // namespace gputsp::test
