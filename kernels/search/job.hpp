// One team's share of a batch: load a tour, search it, and store the new order.
#pragma once

#include "search/greedy.hpp"
#include "search/iterated_search.hpp"

namespace gputsp::detail {

/// Copies what the search needs of the slots from `begin` on, with candidates renumbered.
template <class Team, class Cost>
GPUTSP_HD void load_nodes(const BatchTask<Cost>& task, int begin, int size, bool mark_borders,
                          Node<Cost>* nodes) {
    share<Team>(size,
                [&](int local) { nodes[local].site = task.sites[task.cities[begin + local]]; });
    share<Team>(size, [&](int local) {
        Node<Cost>& node = nodes[local];
        const City* const candidates =
            task.candidates + std::int64_t{kCandidates} * task.cities[begin + local];
        bool on_border =
            ((task.flags[begin + local] | task.flags[begin + (local == 0 ? size : local) - 1]) &
             kDetour) != 0;
        int degree = 0;
        for (int i = 0; i < kCandidates && candidates[i] != kNoCity; ++i) {
            const int neighbor = task.slots[candidates[i]] - begin;
            if (neighbor < 0 || neighbor >= size) {
                on_border |= !Cost::is_anywhere(task.sites[candidates[i]]);
                continue;
            }
            const auto weight = task.cost(node.site, nodes[neighbor].site);
            int at = degree++;
            for (; at > 0 && weight < node.weights[at - 1]; --at) {
                node.weights[at] = node.weights[at - 1];
                node.neighbors[at] = node.neighbors[at - 1];
            }
            node.weights[at] = weight;
            node.neighbors[at] = static_cast<Local>(neighbor);
        }
        for (int i = degree; i < kCandidates; ++i) {
            node.weights[i] = -Cost::kFixed;
            node.neighbors[i] = static_cast<Local>(local);
        }
        node.degree = static_cast<std::uint8_t>(degree);
        node.flags = task.flags[begin + local];
        node.queued = false;
        if (mark_borders) task.on_border[begin + local] = on_border ? 1 : 0;
    });
}

/// Stores the job's tour as it was given.
template <class Team, class Cost>
GPUTSP_HD void skip_job(const BatchTask<Cost>& task, int job) {
    const int index = job % task.count;
    const int replica = job / task.count;
    const int begin = task.offsets[index];
    share<Team>(task.offsets[index + 1] - begin, [&](int local) {
        task.orders[std::int64_t{replica} * task.size + begin + local] = static_cast<Local>(local);
        if (replica == 0) task.on_border[begin + local] = 1;
    });
}

template <class Team, class Cost, class IsLate>
GPUTSP_HD void run_job(const BatchTask<Cost>& task, int job, std::byte* hot_memory,
                       std::byte* other_memory, const IsLate& is_late) {
    const int index = job % task.count;
    const int replica = job / task.count;
    const int begin = task.offsets[index];
    const int size = task.offsets[index + 1] - begin;
    if (size < 4) {
        skip_job<Team>(task, job);
        return;
    }
    const Scratch<Cost> scratch(hot_memory, other_memory, size);
    load_nodes<Team>(task, begin, size, replica == 0, scratch.nodes);
    SmallTour<Cost, Team> tour(task.cost, scratch, size);
    if (task.plan.construct) {
        GreedyTour<Cost, Team>(tour, scratch).build();
    } else {
        tour.assign([](int position) { return position; });
    }
    if (task.plan.moves != Moves::none && !is_late()) {
        IteratedSearch<Cost, Team>(tour, scratch, task.plan, derive_seed(task.plan.seed, job))
            .run(is_late);
    }
    assert(tour.is_sound());
    Local* const order = task.orders + std::int64_t{replica} * task.size + begin;
    share<Team>(
        size, [&](int position) { order[position] = static_cast<Local>(tour.city_at(position)); });
}

}  // namespace gputsp::detail
