// Candidates for a clustered problem. Where groups overlap in space, a city's nearest neighbours
// say little of its own group, so half of each list comes from the group alone.
//
// Invariant: a path's free end stays in every list that had it.
// Source: this library's own.
#pragma once

#include "candidates/graph.hpp"

namespace gputsp::detail {

struct Groups {
    int count = 1;
    /// Whether they lie all through one another, so that a region of the map has none whole.
    bool are_scattered = false;
};

template <class Executor>
Groups add_group_candidates(Executor& /*executor*/, Graph<PlaneCost>& /*graph*/,
                            const Deadline& /*deadline*/) {
    return {};
}

template <class Executor>
Groups add_group_candidates(Executor& executor, Graph<GeneralCost>& graph,
                            const Deadline& deadline) {
    using Site = GeneralCost::Site;
    const Site* const sites = graph.sites.data();
    const Most groups = executor.sum(
        graph.size(), Most{0}, [=] GPUTSP_HD(int city) -> Most { return {sites[city].group + 1}; });
    if (groups.value < 2 || deadline.was_noticed()) return {groups.value};
    const Buffer<int> key_buffer(executor, graph.size());
    int* const keys = key_buffer.data();
    executor.for_each(graph.size(),
                      [=] GPUTSP_HD(int city) { keys[city] = sites[city].group + 1; });
    const Ranges members = executor.group(keys, graph.size(), groups.value + 1);
    const Parts parts{members.offsets.data(), members.count(),
                      longest_range(executor, members.offsets.data(), members.count())};
    const Graph<GeneralCost> apart =
        build_graph(executor, graph.cost, sites, members.items, parts, deadline);
    if (deadline.was_noticed()) return {groups.value};

    look_up(executor, apart.sources, members.items.data());
    const City* const city_of = apart.sources.data();
    const City* const own_lists = apart.candidates.data();
    const Site* const own_sites = apart.sites.data();
    City* const lists = graph.candidates.data();
    const GeneralCost cost = graph.cost;
    const int far_from_own = executor.sum(graph.size(), 0, [=] GPUTSP_HD(int member) -> int {
        constexpr int kFar = 8;
        const auto nearest = [&](const Site* others, const City* list) {
            Weight least = kHugeWeight;
            for (int i = 0; i < kCandidates && list[i] != kNoCity; ++i) {
                if (!GeneralCost::is_anywhere(others[list[i]]))
                    least =
                        lesser(least, plain_length(cost, sites[city_of[member]], others[list[i]]));
            }
            return least;
        };
        const Weight own = nearest(own_sites, own_lists + std::int64_t{kCandidates} * member);
        return own < kHugeWeight && own / kFar > nearest(sites, lists + std::int64_t{kCandidates} *
                                                                            city_of[member])
                   ? 1
                   : 0;
    });
    executor.for_each(graph.size(), [=] GPUTSP_HD(int member) {
        const City city = city_of[member];
        const City* const own = own_lists + std::int64_t{kCandidates} * member;
        City* const near = lists + std::int64_t{kCandidates} * city;
        City list[kCandidates];
        int count = 0;
        const auto add_own = [&](int first, int last) {
            for (int i = first; i < last && own[i] != kNoCity; ++i)
                add_candidate(list, count, city_of[own[i]]);
        };
        add_own(0, kCandidates / 2);
        for (int i = 0; i < kCandidates; ++i) {
            if (near[i] != kNoCity && GeneralCost::is_anywhere(sites[near[i]]))
                add_candidate(list, count, near[i]);
        }
        // A large group needs few ways out, and a small one has few edges inside.
        const bool is_large = own[kCandidates - 1] != kNoCity;
        for (int i = 0; i < kCandidates && count < kCandidates - (is_large ? 2 : 0); ++i) {
            if (near[i] != kNoCity && sites[near[i]].group != sites[city].group)
                add_candidate(list, count, near[i]);
        }
        add_own(kCandidates / 2, kCandidates);
        for (int i = 0; i < kCandidates; ++i) near[i] = i < count ? list[i] : kNoCity;
    });
    constexpr int kFarOneIn = 8;
    return {groups.value, far_from_own > graph.size() / kFarOneIn};
}

}  // namespace gputsp::detail
