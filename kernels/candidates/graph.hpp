// Cities in spatial order with their candidate neighbours: what every search works on.
#pragma once

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "candidates/neighbors.hpp"

namespace gputsp::detail {

template <class Cost>
struct Graph {
    Cost cost;
    Buffer<typename Cost::Site> sites;
    Buffer<City> sources;  ///< Each city's index before the ordering.
    Buffer<City>
        candidates;  ///< `kCandidates` for each city. Undefined if the deadline cut it short.
    Buffer<float> potentials;  ///< See search/ascent.hpp. Empty before the first ascent.

    [[nodiscard]] int size() const { return sites.size(); }
};

template <class Executor, class Cost>
Buffer<typename Cost::Site> make_sites(Executor& executor, const Cost& cost,
                                       const Geometry& geometry) {
    Buffer<typename Cost::Site> buffer(executor, geometry.size);
    auto* const sites = buffer.data();
    executor.for_each(geometry.size,
                      [=] GPUTSP_HD(int stop) { sites[stop] = cost.site(geometry, stop); });
    return buffer;
}

/// Any city may become the end of a path, so a part's free end joins all of its candidate lists.
template <class Executor, class Cost>
void offer_free_ends(Executor& executor, const Graph<Cost>& graph, Parts parts) {
    const Buffer<City> end_buffer = filled(executor, parts.count, kNoCity);
    City* const ends = end_buffer.data();
    const auto* const sites = graph.sites.data();
    City* const candidates = graph.candidates.data();
    executor.for_each(graph.size(), [=] GPUTSP_HD(int city) {
        if (Cost::is_anywhere(sites[city])) ends[range_of(parts.offsets, parts.count, city)] = city;
    });
    executor.for_each(graph.size(), [=] GPUTSP_HD(int city) {
        const City end = ends[range_of(parts.offsets, parts.count, city)];
        if (end == kNoCity || end == city) return;
        City* const list = candidates + std::int64_t{kCandidates} * city;
        int count = 0;
        while (count < kCandidates - 1 && list[count] != kNoCity) ++count;
        add_candidate(list, count, end);
    });
}

template <class Executor, class Cost>
void find_candidates(Executor& executor, Graph<Cost>& graph, const BoxOf<Cost>* boxes, Parts parts,
                     const Deadline& deadline) {
    graph.candidates = Buffer<City>(executor, std::size_t{kCandidates} * graph.size());
    // A query of the tree takes as long as so many distances.
    constexpr int kDistancesInQuery = 256;
    const int queries = graph.cost.is_geometric() ? 1 : ceil_div(parts.largest, kDistancesInQuery);
    const int at_once = Executor::kItemsBetweenChecks / greater(1, queries);
    for (int first = 0; first < graph.size(); first += at_once) {
        if (first > 0) executor.wait();
        if (deadline.has_passed()) return;
        const KdRange slice{first, lesser(first + at_once, graph.size())};
        executor.list_neighbors(NeighborTask<Cost>{graph.cost, graph.sites.data(), boxes, parts,
                                                   slice, graph.candidates.data()});
    }
    offer_free_ends(executor, graph, parts);
}

/// The graph of `sites[chosen[i]]` for each i, whose sources are the values of i.
template <class Executor, class Cost>
Graph<Cost> build_graph(Executor& executor, const Cost& cost, const typename Cost::Site* sites,
                        const Buffer<int>& chosen, Parts parts, const Deadline& deadline) {
    using Item = KdItem<typename Cost::Real, Cost::kAxes>;
    const int size = chosen.size();
    const int* const indices = chosen.data();
    const Buffer<BoxOf<Cost>> boxes(executor, box_slot(size, kLeafSize) + 2);
    Graph<Cost> graph{cost,
                      {executor, static_cast<std::size_t>(size)},
                      {executor, static_cast<std::size_t>(size)},
                      {},
                      {}};
    {
        const Buffer<Item> item_buffer(executor, size);
        Item* const items = item_buffer.data();
        executor.for_each(size, [=] GPUTSP_HD(int i) {
            for (int axis = 0; axis < Cost::kAxes; ++axis)
                items[i].at[axis] = sites[indices[i]].at[axis];
            items[i].index = i;
        });
        executor.kd_order(
            KdTask<typename Cost::Real, Cost::kAxes>{items, size, parts.offsets, parts.count,
                                                     parts.largest, kLeafSize, boxes.data()},
            deadline);
        auto* const ordered = graph.sites.data();
        City* const sources = graph.sources.data();
        executor.for_each(size, [=] GPUTSP_HD(int city) {
            sources[city] = items[city].index;
            ordered[city] = sites[indices[items[city].index]];
        });
    }
    find_candidates(executor, graph, boxes.data(), parts, deadline);
    return graph;
}

}  // namespace gputsp::detail
