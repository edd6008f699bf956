// Traces the cycles of a graph of degree two. Nearly all links join consecutive nodes, so one
// thread walks only from run to run, and all threads find the runs and write them out.
#include <utility>

#include "cpu/host_executor.hpp"

namespace gputsp::detail {
namespace {

/// Consecutive nodes, up or down, and where they stand in the result.
struct Piece {
    int place, from, to;
};

}  // namespace

Ranges HostExecutor::trace(const Link* links, int count) {
    // Each block's runs end with it. Only their ends have entries here.
    const Buffer<int> far_end_buffer(*this, count);
    int* const far_ends = far_end_buffer.data();
    std::vector<std::vector<int>> starts(ceil_div(count, kBlock));
    parallel_blocks(count, kBlock, [&](int begin, int end) {
        for (int node = begin, start = begin; node < end; ++node) {
            if (node + 1 < end && links[node].has(node + 1)) continue;
            far_ends[start] = node;
            far_ends[node] = start;
            starts[begin / kBlock].push_back(std::exchange(start, node + 1));
        }
    });

    constexpr int kTraced = -1;
    std::vector<Piece> pieces;
    std::vector<int> offsets{0};
    int written = 0;
    const auto write = [&](int from, int to) {
        pieces.push_back({written, from, to});
        written += std::abs(to - from) + 1;
    };
    const auto trace_from = [&](int first) {
        int previous = links[first].to[1];
        int node = first;
        // If the first link leads out of the run, the cycle comes back through the rest of it.
        if (far_ends[first] != first && links[first].to[0] != first + 1) {
            const int high = std::exchange(far_ends[first], first);
            far_ends[high] = first + 1;
            far_ends[first + 1] = high;
        }
        do {
            const int last = far_ends[node];
            write(node, last);
            far_ends[std::min(node, last)] = kTraced;
            if (last != node) previous = last < node ? last + 1 : last - 1;
            node = links[last].to[0] ^ links[last].to[1] ^ std::exchange(previous, last);
        } while (node != first);
        offsets.push_back(written);
    };
    for (const std::vector<int>& own : starts) {
        for (const int start : own) {
            if (far_ends[start] != kTraced) trace_from(start);
        }
    }

    Buffer<int> item_buffer(*this, count);
    int* const items = item_buffer.data();
    parallel_blocks(count, kBlock, [&](int begin, int end) {
        for (auto piece = std::ranges::lower_bound(pieces, begin, {}, &Piece::place);
             piece != pieces.end() && piece->place < end; ++piece) {
            const auto [place, from, to] = *piece;
            const int step = to < from ? -1 : 1;
            for (int i = 0; i <= step * (to - from); ++i) items[place + i] = from + step * i;
        }
    });
    return {std::move(item_buffer), Buffer<int>::upload(*this, offsets)};
}

}  // namespace gputsp::detail
