// Loading a batch's tour for the search.
#pragma once

#include "search/small_tour.hpp"

namespace gputsp::detail {

/// Potentials are raised by the most that one may be, so that no weight is negative.
template <class Cost>
GPUTSP_INLINE End<Cost> end_at(const BatchTask<Cost>& task, City city) {
    using Value = typename Cost::Value;
    if (task.potentials == nullptr) return {task.sites[city], 0};
    const auto [most, spare_bits] = task.cost.room;
    const float potential = lesser(most, greater(-most, task.potentials[city]));
    return {task.sites[city], static_cast<Value>(potential * static_cast<float>(1 << spare_bits)) +
                                  (static_cast<Value>(most) << spare_bits)};
}

/// Loads what the search needs of a job's city, and notes whether it is on a border.
template <class Cost>
GPUTSP_INLINE void load_node(const BatchTask<Cost>& task, const BatchJob& job, int local,
                             Node<Cost>& node) {
    const int begin = job.begin;
    const int size = job.size;
    const End<Cost> own = end_at(task, task.cities[begin + local]);
    node.site = own.site;
    node.potential = own.potential;
    const City* const candidates =
        task.candidates + std::int64_t{kCandidates} * task.cities[begin + local];
    bool on_border =
        ((task.flags[begin + local] | task.flags[begin + (local == 0 ? size : local) - 1]) &
         kDetour) != 0;
    using Value = typename Cost::Value;
    Value weights[kCandidates];
    int neighbors[kCandidates];
    int degree = 0;
    for (int i = 0; i < kCandidates; ++i) {
        weights[i] = -Cost::kFixed;
        neighbors[i] = local;
        if (candidates[i] == kNoCity) continue;
        const int neighbor = task.slots[candidates[i]] - begin;
        if (neighbor < 0 || neighbor >= size) {
            on_border |= !Cost::is_anywhere(task.sites[candidates[i]]);
            continue;
        }
        weights[i] = weight_between(task.cost, own, end_at(task, candidates[i]));
        neighbors[i] = neighbor;
        ++degree;
    }
    // Counting sorts them without a branch.
    for (int i = 0; i < kCandidates; ++i) {
        int rank = 0;
        for (int j = 0; j < kCandidates; ++j)
            rank += weights[j] < weights[i] + (j < i ? 1 : 0) ? 1 : 0;
        node.weights[rank] = weights[i];
        node.neighbors[rank] = static_cast<Local>(neighbors[i]);
    }
    node.degree = static_cast<std::uint8_t>(degree);
    node.flags = task.flags[begin + local] | (task.plan.construct ? kActive : 0);
    if (job.replica == 0) task.on_border[begin + local] = on_border ? 1 : 0;
}

}  // namespace gputsp::detail
