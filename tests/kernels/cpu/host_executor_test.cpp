// The primitives that the threads share, against plain loops.
#include "cpu/host_executor.hpp"

#include <numeric>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

using detail::HostExecutor;
using detail::Link;

TEST(HostExecutor, GroupsAreAStableSort) {
    std::mt19937 random(1);
    HostExecutor executor;
    for (const int count : {0, 1, 4097, 30'000}) {
        for (const int buckets : {1, 7, 1000, 50'000}) {
            std::vector<int> keys(count);
            for (int i = 0; i < count; ++i)
                keys[i] =
                    i > 0 && random() % 3 == 0 ? keys[i - 1] : static_cast<int>(random() % buckets);
            Route sorted = identity(count);
            std::ranges::stable_sort(sorted, {}, [&](int i) { return keys[i]; });
            std::vector<int> offsets(buckets + 1);
            for (const int key : keys) ++offsets[key + 1];
            std::inclusive_scan(offsets.begin(), offsets.end(), offsets.begin());
            const detail::Ranges ranges = executor.group(keys.data(), count, buckets);
            EXPECT_TRUE(ranges.items.download() == sorted && ranges.offsets.download() == offsets)
                << count << ' ' << buckets;
        }
    }
}

/// Cycles of runs that go up and down, as they do after a round, with each node's links in any
/// order.
std::vector<Link> cycles_of_runs(int count, int cuts, std::mt19937& random) {
    Route order = identity(count);
    for (int i = 0; i < cuts; ++i) {
        const auto [from, to] =
            std::minmax({static_cast<int>(random() % count), static_cast<int>(random() % count)});
        std::reverse(order.begin() + from, order.begin() + to + 1);
    }
    std::vector<Link> links(count);
    for (int begin = 0, size = 0; begin < count; begin += size) {
        size =
            1 + static_cast<int>(random() % std::min(count - begin, random() % 2 == 0 ? 3 : count));
        for (int i = 0; i < size; ++i) {
            Link& link = links[order[begin + i]];
            link = {{order[begin + (i + 1) % size], order[begin + (i + size - 1) % size]}};
            if (random() % 2 == 0) std::swap(link.to[0], link.to[1]);
        }
    }
    return links;
}

TEST(HostExecutor, EachCycleIsTracedFromItsLeastNodeToThatNodesFirstLink) {
    std::mt19937 random(2);
    HostExecutor executor;
    for (int trial = 0; trial < 600; ++trial) {
        const int count = trial % 50 == 0 ? 9000 : 1 + trial % 23;
        const std::vector<Link> links = cycles_of_runs(count, trial % 11, random);
        Route items;
        std::vector<int> offsets{0};
        std::vector<bool> is_seen(count);
        for (int first = 0; first < count; ++first) {
            if (is_seen[first]) continue;
            for (int node = first, previous = links[first].to[1]; !is_seen[node];) {
                is_seen[items.emplace_back(node)] = true;
                previous =
                    std::exchange(node, links[node].to[links[node].to[1] == previous ? 0 : 1]);
            }
            offsets.push_back(static_cast<int>(items.size()));
        }
        const detail::Ranges cycles = executor.trace(links.data(), count);
        ASSERT_TRUE(cycles.items.download() == items && cycles.offsets.download() == offsets)
            << trial;
    }
}

TEST(HostExecutor, ALargeRangeIsCutAtItsMedianEvenAmongTies) {
    constexpr int kSize = 50'000;
    using Item = detail::KdItem<float, 2>;
    for (const int side : {2, 1'000'000}) {
        std::vector<Item> items;
        for (const Point point : scatter_whole(kSize, 3, side))
            items.push_back({{static_cast<float>(point.x), 0}, static_cast<int>(items.size())});
        const std::array offsets{0, kSize};
        HostExecutor::kd_order(detail::KdTask<float, 2>{items.data(), kSize, offsets.data(), 1,
                                                        kSize, kSize / 2, nullptr},
                               detail::Deadline());
        Route indices;
        for (const Item& item : items) indices.push_back(item.index);
        EXPECT_TRUE(is_permutation(indices, kSize));
        const auto key = [](const Item& item) { return std::pair(item.at[0], item.index); };
        EXPECT_LT(key(std::ranges::max(std::span(items).first(kSize / 2), {}, key)),
                  key(std::ranges::min(std::span(items).last(kSize / 2), {}, key)));
    }
}

}  // namespace
}  // namespace gputsp::test
