#include "candidates/graph.hpp"
#include "cpu/host_executor.hpp"
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

TEST(KernelNeighbors, TheQueryFindsWhatAScanOfThePartDoes) {
    for (const int side : {3, 40, 100'000}) {
        const auto stops = stops_of(scatter_whole(1500, side, side), Metric::tsplib_euc);
        const detail::Lists parts{identity(1500), {0, 1, 10, 20, 37, 70, 1500}};
        detail::HostExecutor executor;
        const detail::PlaneCost cost;
        const auto sites = detail::make_sites(executor, cost, stops.view());
        const auto graph =
            detail::build_graph(executor, cost, sites.data(), detail::sequence(executor, 1500),
                                {parts.offsets.data(), parts.count(), 1430}, detail::Deadline());
        const std::vector<int> found = graph.candidates.download();
        for (int city = parts.offsets[2]; city < 1500; ++city) {
            const int part = detail::range_of(parts.offsets.data(), parts.count(), city);
            detail::Surroundings expected;
            for (const int other : parts[part]) {
                const float dx = graph.sites.data()[other].at[0] - graph.sites.data()[city].at[0];
                const float dy = graph.sites.data()[other].at[1] - graph.sites.data()[city].at[1];
                const detail::Ranked ranked = detail::rank_by(dx * dx + dy * dy, other);
                if (other != city) expected.nearest.offer(ranked);
                if (dx == 0 && dy == 0) continue;
                expected.quadrants[dx > 0 && dy >= 0 ? 0
                                   : dy > 0          ? 1
                                   : dx < 0          ? 2
                                                     : 3]
                    .offer(ranked);
            }
            std::array<int, detail::kCandidates> list{};
            expected.write(list.data());
            ASSERT_TRUE(
                std::equal(list.begin(), list.end(), found.begin() + city * detail::kCandidates))
                << city;
        }
    }
}

}  // namespace
}  // namespace gputsp::test
