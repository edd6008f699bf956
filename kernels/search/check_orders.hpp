// Checks orders of stops where they lie, so that a result in a device's memory need not be copied.
#pragma once

#include <optional>

#include "base/executor.hpp"

namespace gputsp::detail {

/// Lists of stops that lie end to end, and what each must be.
struct Orders {
    const City* stops;   ///< Any values at all.
    const int* offsets;  ///< Of the lists.
    int count;
    int size;  ///< Of all lists.
    /// Whether each list counts its stops from 0. Otherwise it counts them from its offset.
    bool counts_from_zero;
    City start = kNoCity, end = kNoCity;  ///< Each list's first and last stop, if they are given.
};

/// The first list that does not have each of its stops once, or lacks one of its ends.
template <class Executor>
std::optional<int> first_invalid_order(Executor& executor, const Orders& orders) {
    const Buffer<int> visit_buffer = filled(executor, orders.size, 0);
    int* const visits = visit_buffer.data();
    executor.for_each(orders.size, [=] GPUTSP_HD(int i) {
        const int list = range_of(orders.offsets, orders.count, i);
        const int first = orders.offsets[list];
        const int last = orders.offsets[list + 1] - 1;
        const City stop = orders.stops[i];
        const bool is_wrong_end = (i == first && orders.start != kNoCity && stop != orders.start) ||
                                  (i == last && orders.end != kNoCity && stop != orders.end);
        const std::int64_t place = std::int64_t{stop} + (orders.counts_from_zero ? first : 0);
        if (place >= first && place <= last && !is_wrong_end) atomic_add(visits[place], 1);
    });
    // Every fault leaves some place of its list unvisited.
    const Most from_the_end = executor.sum(orders.size, Most{0}, [=] GPUTSP_HD(int i) -> Most {
        return {visits[i] == 1 ? 0 : orders.count - range_of(orders.offsets, orders.count, i)};
    });
    if (from_the_end.value == 0) return std::nullopt;
    return orders.count - from_the_end.value;
}

}  // namespace gputsp::detail
