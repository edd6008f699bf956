// A tour along Hilbert's curve: about 40% too long, but made in one counting sort. It is what a
// solve returns when its time runs out before the candidates are found.
//
// Invariant: the sort is stable, so cities in one cell keep their order.
// Source: Platzman and Bartholdi, "Spacefilling curves and the planar travelling salesman problem".
#pragma once

#include <bit>

#include "base/executor.hpp"
#include "cost/box.hpp"

namespace gputsp::detail {

/// The place on the curve of a cell of a grid with 2^bits cells a side.
GPUTSP_INLINE int hilbert_index(int x, int y, int bits) {
    int index = 0;
    for (int bit = bits - 1; bit >= 0; --bit) {
        const int right = (x >> bit) & 1;
        const int up = (y >> bit) & 1;
        index = 4 * index + ((3 * right) ^ up);
        // The lower quadrants hold the curve mirrored in a diagonal.
        const int mirror = (x ^ y ^ -right) & (up - 1);
        x ^= mirror;
        y ^= mirror;
    }
    return index;
}

template <class Cost, class Executor>
Buffer<City> order_along_curve(Executor& executor, const typename Cost::Site* sites, int size) {
    const BoxOf<Cost> box = executor.sum(
        size, BoxOf<Cost>::empty(),
        [=] GPUTSP_HD(int city) -> BoxOf<Cost> { return BoxOf<Cost>::around(sites[city].at); });
    const int bits = static_cast<int>(std::bit_width(static_cast<unsigned>(size))) / 2;
    const auto widest = greater(box.high[0] - box.low[0], box.high[1] - box.low[1]);
    const auto last_cell = static_cast<typename Cost::Real>((1 << bits) - 1);
    const Buffer<int> key_buffer(executor, size);
    int* const keys = key_buffer.data();
    executor.for_each(size, [=] GPUTSP_HD(int city) {
        const auto cell = [&](int axis) {
            return widest > 0 ? static_cast<int>((sites[city].at[axis] - box.low[axis]) / widest *
                                                 last_cell)
                              : 0;
        };
        keys[city] = hilbert_index(cell(0), cell(1), bits);
    });
    return std::move(executor.group(keys, size, 1 << 2 * bits).items);
}

}  // namespace gputsp::detail
