// Loading a batch's tour for the search.
#pragma once

#include "search/small_tour.hpp"

namespace gputsp::detail {

/// Loads what the search needs of a job's city, and notes whether it is on a border.
template <class Cost>
GPUTSP_INLINE void load_node(const BatchTask<Cost>& task, const BatchJob& job, int local,
                             Node<Cost>& node) {
    const int begin = job.begin;
    const int size = job.size;
    node.site = task.sites[task.cities[begin + local]];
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
        const auto weight = task.cost(node.site, task.sites[candidates[i]]);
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
    node.flags = task.flags[begin + local] | (task.plan.construct ? kActive : 0);
    if (job.replica == 0) task.on_border[begin + local] = on_border ? 1 : 0;
}

}  // namespace gputsp::detail
