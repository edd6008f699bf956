// Cuts a tour into stretches, where other rounds cut the map. Each stretch is a path between its
// ends, so the round keeps the tour's course and cannot split it.
//
// Invariant: the edges between the stretches stay.
// Source: as in Taillard and Helsgaun, "POPMUSIC for the travelling salesman problem".
#pragma once

#include "rounds/regions.hpp"

namespace gputsp::detail {

/// The tour's positions in stretches of at most `most`, which also end at each edge that weighs
/// more than `gap`, and at the ends of a path. An empty list comes last.
template <class Executor, class Cost>
Ranges cut_stretches(Executor& executor, const TourView<Cost>& tour, int most, Weight gap,
                     std::uint64_t seed) {
    const int shift = Random(seed).below(most);
    Buffer<int> offsets = select(executor, tour.size + 2, [=] GPUTSP_HD(int position) -> bool {
        if (position == 0 || position >= tour.size || position % most == shift) return true;
        const auto& from = tour.sites[tour.cities[position - 1]];
        const auto& to = tour.sites[tour.cities[position]];
        return tour.cost(from, to) > gap || Cost::is_anywhere(from) || Cost::is_anywhere(to);
    });
    int* const last = offsets.data() + offsets.size() - 1;
    executor.for_each(1, [=] GPUTSP_HD(int) { *last = tour.size; });
    return {sequence(executor, tour.size), std::move(offsets)};
}

/// The cities by group, with the groups in the spatial order of their first cities.
template <class Executor>
Buffer<City> order_by_group(Executor& executor, const Graph<GeneralCost>& graph, int groups) {
    const auto* const sites = graph.sites.data();
    const Buffer<City> first_buffer = filled(executor, groups + 1, graph.size());
    const Buffer<int> key_buffer(executor, graph.size());
    City* const firsts = first_buffer.data();
    int* const keys = key_buffer.data();
    executor.for_each(graph.size(),
                      [=] GPUTSP_HD(int city) { atomic_min(firsts[sites[city].group + 1], city); });
    executor.for_each(graph.size(),
                      [=] GPUTSP_HD(int city) { keys[city] = firsts[sites[city].group + 1]; });
    return std::move(executor.group(keys, graph.size(), graph.size()).items);
}

}  // namespace gputsp::detail
