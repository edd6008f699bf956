// The stages of the engine are written once, as templates over an executor. An executor is a
// `Memory` with a few parallel primitives, whose pointers all lie in that memory:
//
//   for_each(n, f)                  f(i) for each i in [0, n), in any order
//   for_each_heavy(n, f)            the same, where one call is thousands of instructions
//   for_each_team(n, work, first)   work.run<Team>(i, memory) by a team each, with work.bytes(),
//                                   for n values of i from `first` on; from 0 for `BriefWork`
//   resident_teams(work)            how many of those run at once; see base/throttle.hpp
//   sum(n, zero, f)                 zero + f(0) + ... + f(n - 1), returned to the host
//   wait()                          until all is done, so that the deadline can be heeded
//   scan(values, n)                 exclusive prefix sums in place; returns the total, values[n]
//   group(keys, n, buckets)         the indices, sorted by key and stably, as `Ranges`
//   kd_order(task, deadline)        see candidates/kd_tree.hpp
//   list_neighbors(task)            see candidates/neighbors.hpp
//   trace(links, n)                 the cycles of a graph of degree two, as `Ranges`; each starts
//                                   at its least node and goes on to that node's first link
//   ascend(task, deadline)          see search/potentials.hpp
//   improve(task, deadline)         see search/batch.hpp
//   evolve(task, deadline, turn)    the same for a plan with a population; see eax/evolve.hpp
//   sweep_routes<Model>(task, deadline)   see routing/sweep.hpp
//   score(task)                     see merge/tiles.hpp
//   assign(task)                    see cluster/tasks.hpp
//   pass_messages(task)             see cluster/tasks.hpp
//
// Their results are fully specified, so every executor gives the same.
#pragma once

#include <algorithm>
#include <cassert>
#include <gputsp/error.hpp>

#include "base/buffer.hpp"
#include "base/team.hpp"

namespace gputsp::detail {

/// Lists of indices, laid end to end.
struct Ranges {
    Buffer<int> items;
    Buffer<int> offsets;  ///< One more than there are lists.

    [[nodiscard]] int count() const { return offsets.size() - 1; }
};

/// A node's two neighbours, in no particular order.
struct alignas(8) Link {
    City to[2];

    [[nodiscard]] GPUTSP_INLINE bool has(City node) const { return to[0] == node || to[1] == node; }
    [[nodiscard]] GPUTSP_INLINE City after(City node) const {
        return to[0] == node ? to[1] : to[0];
    }
    GPUTSP_INLINE void replace(City old_node, City new_node) {
        assert(has(old_node));
        to[to[0] == old_node ? 0 : 1] = new_node;
    }
};

/// Calls `run(first, count)` for all of `total` items in waves of at most `wave`, and halves the
/// waves while the memory is too small for one. A call that fails so must be safe to repeat.
template <class Run>
void in_waves(int total, int wave, const Run& run) {
    for (int first = 0; first < total;) {
        wave = std::clamp(wave, 1, total - first);
        try {
            run(first, wave);
            first += wave;
        } catch (const OutOfDeviceMemory&) {
            if (wave == 1) throw;
            wave /= 2;
        }
    }
}

/// The indices in [0, count) that satisfy `wanted`, ascending.
template <class Executor, class Predicate>
Buffer<int> select(Executor& executor, int count, Predicate wanted) {
    const Buffer<int> rank_buffer(executor, count + 1);
    int* const ranks = rank_buffer.data();
    executor.for_each(count, [=] GPUTSP_HD(int i) { ranks[i] = wanted(i) ? 1 : 0; });
    Buffer<int> selected(executor, executor.scan(ranks, count));
    int* const out = selected.data();
    executor.for_each(count, [=] GPUTSP_HD(int i) {
        if (ranks[i + 1] != ranks[i]) out[ranks[i]] = i;
    });
    return selected;
}

/// A term whose sum is the maximum.
struct Most {
    int value;
    friend GPUTSP_HD Most operator+(Most a, Most b) { return {greater(a.value, b.value)}; }
};

template <class Executor>
int longest_range(Executor& executor, const int* offsets, int count) {
    return executor
        .sum(count, Most{0}, [=] GPUTSP_HD(int i) -> Most { return {offsets[i + 1] - offsets[i]}; })
        .value;
}

/// Replaces each index by `table[index]`.
template <class Executor>
void look_up(Executor& executor, const Buffer<int>& indices, const int* table) {
    int* const items = indices.data();
    executor.for_each(indices.size(), [=] GPUTSP_HD(int i) { items[i] = table[items[i]]; });
}

template <class Executor, class T>
Buffer<T> filled(Executor& executor, int count, T value) {
    Buffer<T> buffer(executor, count);
    T* const items = buffer.data();
    executor.for_each(count, [=] GPUTSP_HD(int i) { items[i] = value; });
    return buffer;
}

/// 0, step, 2 * step and so on, `count` values in all, none above `most`.
template <class Executor>
Buffer<int> sequence(Executor& executor, int count, int step = 1, int most = INT32_MAX) {
    Buffer<int> buffer(executor, count);
    int* const items = buffer.data();
    executor.for_each(count, [=] GPUTSP_HD(int i) {
        items[i] = static_cast<int>(lesser<std::int64_t>(std::int64_t{i} * step, most));
    });
    return buffer;
}

/// Where each value of [0, universe) stands in `items`, or -1.
template <class Executor>
Buffer<int> inverse(Executor& executor, const Buffer<int>& items, int universe) {
    Buffer<int> buffer =
        items.size() == universe ? Buffer<int>(executor, universe) : filled(executor, universe, -1);
    int* const places = buffer.data();
    const int* const values = items.data();
    executor.for_each(items.size(), [=] GPUTSP_HD(int i) { places[values[i]] = i; });
    return buffer;
}

}  // namespace gputsp::detail
