// Cities in spatial order with their candidate neighbours: what every search works on.
#pragma once

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "candidates/links.hpp"

namespace gputsp::detail {

template <class Cost>
struct Graph {
    Cost cost;
    Buffer<typename Cost::Site> sites;
    Buffer<City> sources;  ///< Each city's index before the ordering.
    Buffer<City>
        candidates;  ///< `kCandidates` for each city. Some are missing if the deadline came.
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

/// As `build_graph`, with room for the candidates and the tree to find them in.
template <class Executor, class Cost>
std::pair<Graph<Cost>, Buffer<BoxOf<Cost>>> order_cities(Executor& executor, const Cost& cost,
                                                         const typename Cost::Site* sites,
                                                         const Buffer<int>& chosen, Parts parts,
                                                         const Deadline& deadline) {
    using Item = KdItem<typename Cost::Real, Cost::kAxes>;
    const int size = chosen.size();
    const int* const indices = chosen.data();
    Buffer<BoxOf<Cost>> boxes(executor, box_slot(size, kLeafSize) + 2);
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
    graph.candidates = filled(executor, kCandidates * size, kNoCity);
    return {std::move(graph), std::move(boxes)};
}

template <class Cost>
NeighborTask<Cost> task_for(const Graph<Cost>& graph, const Buffer<BoxOf<Cost>>& boxes,
                            Parts parts) {
    return {graph.cost, graph.sites.data(), boxes.data(),
            parts,      {0, graph.size()},  graph.candidates.data()};
}

template <class Executor, class Cost>
void list_in_slices(Executor& executor, NeighborTask<Cost> task, const Deadline& deadline) {
    // A query of the tree takes as long as so many distances.
    constexpr int kDistancesInQuery = 256;
    const int queries =
        task.cost.is_geometric() ? 1 : ceil_div(task.parts.largest, kDistancesInQuery);
    const int at_once = Executor::kItemsBetweenChecks / greater(1, queries);
    for (int first = 0, size = task.cities.end; first < size; first += at_once) {
        if (first > 0) executor.wait();
        if (deadline.has_passed()) return;
        task.cities = {first, lesser(first + at_once, size)};
        executor.list_neighbors(task);
    }
}

/// For one-way strokes: the entries nearest to each exit, and the other way round. They may lie far
/// apart, so each side has a tree of its own.
template <class Executor>
void list_across(Executor& executor, const NeighborTask<GeneralCost>& task,
                 const Deadline& deadline) {
    const int size = task.cities.size();
    const Buffer<int> key_buffer(executor, size);
    int* const keys = key_buffer.data();
    executor.for_each(size, [=] GPUTSP_HD(int city) {
        keys[city] =
            2 * range_of(task.parts.offsets, task.parts.count, city) + task.sites[city].side();
    });
    const Ranges sides = executor.group(keys, size, 2 * task.parts.count);
    const Parts halves{sides.offsets.data(), sides.count(), task.parts.largest};
    const auto [apart, boxes] =
        order_cities(executor, task.cost, task.sites, sides.items, halves, deadline);
    NeighborTask<GeneralCost> across = task_for(apart, boxes, halves);
    across.is_across = true;
    list_in_slices(executor, across, deadline);
    if (deadline.was_noticed()) return;

    look_up(executor, apart.sources, sides.items.data());
    const City* const city_of = apart.sources.data();
    executor.for_each(size, [=] GPUTSP_HD(int member) {
        for (int i = 0; i < kCandidates; ++i) {
            const City other = across.list_of(member)[i];
            task.list_of(city_of[member])[i] = other == kNoCity ? kNoCity : city_of[other];
        }
    });
}

/// A matrix is read far sooner in its own order than in the cities'.
template <class Executor>
void list_by_rows(Executor& executor, NeighborTask<GeneralCost> task, const Deadline& deadline) {
    const int size = task.cities.size();
    const int rows = task.cost.matrix.size;
    const Buffer<int> key_buffer(executor, size);
    int* const keys = key_buffer.data();
    executor.for_each(size, [=] GPUTSP_HD(int city) {
        keys[city] = task.sites[city].side() * rows + task.sites[city].row();
    });
    const Ranges sorted = executor.group(keys, size, 2 * rows);
    task.order = sorted.items.data();
    if (task.cost.is_two_node()) task.first_exit = sorted.offsets.download(rows);
    list_in_slices(executor, task, deadline);
}

template <class Executor, class Cost>
void find_candidates(Executor& executor, const NeighborTask<Cost>& task, const Deadline& deadline) {
    if constexpr (std::is_same_v<Cost, GeneralCost>) {
        if (task.cost.matrix.is_listed() && !deadline.has_passed())
            return list_linked(executor, task);
        if (task.cost.is_geometric() && task.cost.is_two_node())
            return list_across(executor, task, deadline);
        if (!task.cost.is_geometric() && task.parts.count == 1)
            return list_by_rows(executor, task, deadline);
    }
    list_in_slices(executor, task, deadline);
}

/// The graph of `sites[chosen[i]]` for each i, whose sources are the values of i.
template <class Executor, class Cost>
Graph<Cost> build_graph(Executor& executor, const Cost& cost, const typename Cost::Site* sites,
                        const Buffer<int>& chosen, Parts parts, const Deadline& deadline) {
    auto [graph, boxes] = order_cities(executor, cost, sites, chosen, parts, deadline);
    find_candidates(executor, task_for(graph, boxes, parts), deadline);
    if (!deadline.was_noticed()) offer_free_ends(executor, graph, parts);
    return std::move(graph);
}

}  // namespace gputsp::detail
