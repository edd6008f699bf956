// A patch is a dense part of a cluster with a gap all around it, as on a chip. A greedy tour
// crosses such a gap dozens of times, and a search can drop a crossing only together with another,
// which may lie far away. So each patch gets a tour of its own, and the merge crosses the gap
// twice.
//
// Invariant: the patches divide the clusters, and keep the order of their cities.
// Source: this library's own. The candidates are the subtrees of Borůvka's algorithm.
#pragma once

#include "candidates/graph.hpp"
#include "search/plan.hpp"
#include "search/spanning_levels.hpp"

namespace gputsp::detail {

/// For each cluster: names each city's patch by its first slot.
template <class Cost>
struct FindingPatches {
    using Edge = TreeEdge<Local>;

    Cost cost;
    const typename Cost::Site* sites;
    const City* candidates;
    const int* slots;    ///< By city.
    const City* cities;  ///< By slot.
    Parts clusters;
    int* firsts;  ///< By city.
    /// Where fewer candidates cross a gap, as along a line, a greedy tour seldom does.
    int least_crossings;

    static constexpr int kBlockWarps = 16;

    template <class Team>
    struct Room {
        SpanningLevels<Local, Team> forest;
        Edge* edges;
        float* zeros;
        // By node:
        int* sizes;
        int* logs;       ///< The sum of the logarithms of its cities' shortest edges.
        int* patches;    ///< The node that is its patch, or `kRest`.
        int* crossings;  ///< The edges that enter or leave it, if it is a patch.
        int* firsts;

        GPUTSP_INLINE Room(Arena& memory, int size)
            : forest(memory, size, kLinks * size),
              edges(memory.take<Edge>(kLinks * size)),
              zeros(memory.take<float>(size)),
              sizes(memory.take<int>(2 * size)),
              logs(memory.take<int>(2 * size)),
              patches(memory.take<int>(2 * size)),
              crossings(memory.take<int>(2 * size)),
              firsts(memory.take<int>(2 * size)) {}
    };

    [[nodiscard]] TeamBytes bytes() const {
        Arena counter;
        const Room<SoloTeam> room(counter, clusters.largest);
        return {.other = counter.bytes()};
    }
    [[nodiscard]] bool suits_block() const {
        return are_few_and_large(clusters.count, clusters.largest);
    }

    template <class Team>
    GPUTSP_INLINE void run(int cluster, TeamMemory memory) const {
        const int begin = clusters.offsets[cluster];
        const int size = clusters.offsets[cluster + 1] - begin;
        Arena arena(memory.other);
        Room<Team> room(arena, size);
        auto& forest = room.forest;
        const int edges = list_edges<Team>(begin, size, room.edges);
        if (!may_have_gap<Team>(room.edges, edges))
            return share<Team>(size, [&](int city) { firsts[cities[begin + city]] = begin; });
        share<Team>(size, [&](int city) { room.zeros[city] = 0; });
        forest.span(room.edges, edges, room.zeros);
        const auto exit_log = [&](int node) {
            return log_of(room.edges[forest.exit_of(node)].weight);
        };
        share<Team>(forest.first_of(forest.levels()), [&](int node) {
            room.sizes[node] = node < size ? 1 : 0;
            room.logs[node] = node < size && forest.exit_of(node) >= 0 ? exit_log(node) : 0;
            room.patches[node] = kRest;
            room.crossings[node] = 0;
            room.firsts[node] = size;
        });
        for (int level = 0; level < forest.levels(); ++level) {
            forest.for_each_joined(level, [&](int node, int parent) {
                add_to<Team>(room.sizes[parent], room.sizes[node]);
                add_to<Team>(room.logs[parent], room.logs[node]);
            });
        }
        for (int level = forest.levels() - 1; level >= 0; --level) {
            forest.for_each_joined(level, [&](int node, int parent) {
                const int gap = exit_log(node) - room.logs[node] / room.sizes[node];
                const bool is_patch =
                    gap > log_of(kLeastGap) &&
                    log_of(static_cast<float>(room.sizes[node])) > gap + log_of(kLeastLength);
                room.patches[node] = is_patch ? node : room.patches[parent];
            });
        }
        share<Team>(edges, [&](int i) {
            const int from = room.patches[room.edges[i].a];
            const int to = room.patches[room.edges[i].b];
            if (from == to) return;
            add_to<Team>(room.crossings[from], 1);
            add_to<Team>(room.crossings[to], 1);
        });
        share<Team>(size, [&](int city) {
            if (room.crossings[room.patches[city]] < least_crossings) room.patches[city] = kRest;
            lower_to<Team>(room.firsts[room.patches[city]], city);
        });
        share<Team>(size, [&](int city) {
            firsts[cities[begin + city]] = begin + room.firsts[room.patches[city]];
        });
    }

private:
    /// The first candidates, one in each quadrant, have nearly all of the spanning tree.
    static constexpr int kLinks = 4;
    /// A patch's gap is so many times its typical edge, and its tour so many times its gap.
    static constexpr float kLeastGap = 5;
    static constexpr float kLeastLength = 30;
    /// Stands for the patch of the cities that are in no other. A single city never is one.
    static constexpr int kRest = 0;

    /// About 64 times the binary logarithm. Whole numbers add up alike in any order.
    [[nodiscard]] GPUTSP_INLINE static int log_of(float value) {
        std::int32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        return (bits >> 17) - (127 << 6);
    }

    /// Spares a lattice its forest, whose ties make it slow.
    template <class Team>
    GPUTSP_INLINE static bool may_have_gap(const Edge* edges, int count) {
        int unlike = 0;
        share<Team>(count, [&](int i) {
            const int apart = log_of(edges[i].weight) - log_of(edges[0].weight);
            unlike += 2 * greater(apart, -apart) > log_of(kLeastGap) ? 1 : 0;
        });
        return Team::total(unlike) > 0;
    }

    template <class Team>
    GPUTSP_INLINE int list_edges(int begin, int size, Edge* edges) const {
        return compact<Team>(kLinks * size, edges, [&](int i, Edge& edge) {
            const City city = cities[begin + i / kLinks];
            const City other = candidates[std::int64_t{kCandidates} * city + i % kLinks];
            const int local = other == kNoCity ? -1 : slots[other] - begin;
            if (local < 0 || local >= size) return false;
            const auto& from = sites[city];
            const auto& to = sites[other];
            edge = {static_cast<float>(plain_length(cost, from, to) + 1),
                    static_cast<Local>(i / kLinks), static_cast<Local>(local)};
            return !Cost::is_anywhere(from) && !Cost::is_anywhere(to);
        });
    }
};

/// `largest` bounds the clusters' sizes.
template <class Executor, class Cost>
Ranges split_into_patches(Executor& executor, const Graph<Cost>& graph, Ranges clusters,
                          int largest) {
    const int size = graph.size();
    // On a smaller map one coarse region sees more of the gaps, and mends the lesser ones.
    const int least_crossings = std::clamp(1'400'000 / size, 24, 100);
    const Buffer<int> slot_buffer = inverse(executor, clusters.items, size);
    const Buffer<int> label_buffer(executor, size);
    const int* const slots = slot_buffer.data();
    int* const labels = label_buffer.data();
    executor.for_each_team(
        clusters.count(), FindingPatches<Cost>{graph.cost,
                                               graph.sites.data(),
                                               graph.candidates.data(),
                                               slots,
                                               clusters.items.data(),
                                               {clusters.offsets.data(), clusters.count(), largest},
                                               labels,
                                               least_crossings});
    const City* const cities = clusters.items.data();
    const Buffer<int> first_buffer =
        select(executor, size, [=] GPUTSP_HD(int slot) { return labels[cities[slot]] == slot; });
    const int count = first_buffer.size();
    if (count == clusters.count()) return clusters;
    const int* const firsts = first_buffer.data();
    executor.for_each(
        size, [=] GPUTSP_HD(int city) { labels[city] = range_of(firsts, count, labels[city]); });
    return executor.group(labels, size, count);
}

}  // namespace gputsp::detail
