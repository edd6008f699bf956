// The modified Sigal merge in parallel order. In each pass every cycle but the largest finds its
// cheapest exchange of edges with any other, and all exchanges that do not collide are made, as in
// Borůvka's spanning tree algorithm. A few passes join any number of cycles.
//
// Invariant: each pass leaves fewer cycles, with every city on one of them and every fixed edge
// kept.
// Source: "Solving traveling salesman problem via clustering and a new algorithm for merging tours"
// (anonymous), which joins two cycles at a time.
#pragma once

#include "base/deadline.hpp"
#include "base/disjoint_sets.hpp"
#include "base/invariants.hpp"
#include "merge/find_joins.hpp"

namespace gputsp::detail {

/// The links of each slot to the slots before and after it in its cycle.
template <class Executor>
Buffer<Link> link_slots(Executor& executor, const int* offsets, int count, int size) {
    Buffer<Link> buffer(executor, size);
    Link* const links = buffer.data();
    executor.for_each(size, [=] GPUTSP_HD(int slot) { links[slot] = {{slot + 1, slot - 1}}; });
    executor.for_each(count, [=] GPUTSP_HD(int cycle) {
        links[offsets[cycle]].to[1] = offsets[cycle + 1] - 1;
        links[offsets[cycle + 1] - 1].to[0] = offsets[cycle];
    });
    return buffer;
}

/// Edges (a, b) and (c, d), by slot, give way to (a, c) and (b, d).
struct Splice {
    int a, b, c, d;
};

/// The cheapest way to make a join. Under `proximity` the two cities are linked, and either edge at
/// each may go; otherwise the two edges go, and either pair of links may come.
template <class Cost>
GPUTSP_HD Splice plan_splice(const CycleEdges<Cost>& edges, const int* offsets, int count,
                             const Join& join) {
    const auto neighbor = [&](int slot, bool forward) {
        const int cycle = range_of(offsets, count, slot);
        if (forward) return slot + 1 == offsets[cycle + 1] ? offsets[cycle] : slot + 1;
        return (slot == offsets[cycle] ? offsets[cycle + 1] : slot) - 1;
    };
    const auto weight = [&](int from, int to) -> Weight {
        return edges.cost(edges.site(from), edges.site(to));
    };
    const auto growth = [&](Splice s) {
        return weight(s.a, s.c) + weight(s.b, s.d) - weight(s.a, s.b) - weight(s.c, s.d);
    };
    Splice best{join.first, neighbor(join.first, true), join.second, neighbor(join.second, true)};
    for (int way = 1; way < (edges.rule == JoinRule::proximity ? 4 : 2); ++way) {
        const Splice other =
            edges.rule == JoinRule::proximity
                ? Splice{best.a, neighbor(best.a, way < 2), best.c, neighbor(best.c, way == 2)}
                : Splice{best.a, best.b, best.d, best.c};
        if (growth(other) < growth(best)) best = other;
    }
    return best;
}

struct PlannedJoin {
    Splice splice;
    int other_cycle;  ///< -1 if there is no join.
};

/// Makes each join whose edges still exist and whose cycles are still apart. Their order decides
/// that, so this alone is serial: a few dozen instructions for each.
GPUTSP_INLINE void make_joins(const PlannedJoin* plans, int count, SetForest joined, Link* links) {
    for (int cycle = 0; cycle < count; ++cycle) {
        const auto [splice, other] = plans[cycle];
        const auto [a, b, c, d] = splice;
        if (other < 0 || !links[a].has(b) || !links[c].has(d) || !joined.unite(cycle, other))
            continue;
        links[a].replace(b, c);
        links[b].replace(a, d);
        links[c].replace(d, a);
        links[d].replace(c, b);
    }
}

/// The cycles that are left after the joins.
template <class Executor, class Cost>
Ranges apply_joins(Executor& executor, const CycleEdges<Cost>& edges, const Ranges& cycles,
                   const Join* joins) {
    const int count = cycles.count();
    const int* const offsets = cycles.offsets.data();
    const Buffer<Link> link_buffer = link_slots(executor, offsets, count, cycles.items.size());
    const Buffer<int> parent_buffer(executor, count);
    Link* const links = link_buffer.data();
    const SetForest joined{parent_buffer.data()};
    const Buffer<PlannedJoin> plan_buffer(executor, count);
    PlannedJoin* const plans = plan_buffer.data();
    executor.for_each(count, [=] GPUTSP_HD(int cycle) {
        joined.parents[cycle] = cycle;
        plans[cycle] = {{}, -1};
        if (joins[cycle].first < 0) return;
        const Splice splice = plan_splice(edges, offsets, count, joins[cycle]);
        plans[cycle] = {splice, range_of(offsets, count, splice.c)};
    });
    executor.for_each(1, [=] GPUTSP_HD(int) { make_joins(plans, count, joined, links); });
    Ranges merged = executor.trace(links, link_buffer.size());
    look_up(executor, merged.items, edges.cities);
    return merged;
}

/// By city: the midpoint of the edge that leaves it.
template <class Executor, class Cost>
Buffer<typename Cost::Site> midpoints(Executor& executor, const CycleEdges<Cost>& edges,
                                      const Ranges& cycles) {
    const Buffer<Link> link_buffer =
        link_slots(executor, cycles.offsets.data(), cycles.count(), cycles.items.size());
    Buffer<typename Cost::Site> buffer(executor, cycles.items.size());
    const Link* const links = link_buffer.data();
    auto* const middles = buffer.data();
    executor.for_each(buffer.size(), [=] GPUTSP_HD(int slot) {
        auto middle = edges.site(slot);
        for (int axis = 0; axis < Cost::kAxes; ++axis) {
            middle.at[axis] = (middle.at[axis] + edges.site(links[slot].to[0]).at[axis]) / 2;
        }
        middles[edges.cities[slot]] = middle;
    });
    return buffer;
}

/// As `find_joins`, by any rule.
template <class Executor, class Cost>
Buffer<Join> best_joins(Executor& executor, const CycleEdges<Cost>& edges, const Ranges& cycles,
                        const int* partners, const Deadline* watched) {
    if (edges.rule != JoinRule::mid_edge)
        return find_joins(executor, edges, cycles, partners, watched);
    const auto middles = midpoints(executor, edges, cycles);
    const CycleEdges<Cost> probes{edges.cost, middles.data(), nullptr, edges.cities,
                                  JoinRule::proximity};
    return find_joins(executor, probes, cycles, partners, watched);
}

/// Partners: any for every cycle but the first of the largest.
template <class Executor>
Buffer<int> all_but_largest(Executor& executor, const Ranges& cycles) {
    const int* const offsets = cycles.offsets.data();
    const auto key_of = [=] GPUTSP_HD(int cycle) -> std::int64_t {
        return (std::int64_t{offsets[cycle]} - offsets[cycle + 1]) * INT32_MAX + cycle;
    };
    const Buffer<std::int64_t> least_buffer = filled(executor, 1, std::int64_t{0});
    std::int64_t* const least = least_buffer.data();
    executor.for_each(cycles.count(),
                      [=] GPUTSP_HD(int cycle) { atomic_min(*least, key_of(cycle)); });
    Buffer<int> buffer(executor, cycles.count());
    int* const partners = buffer.data();
    executor.for_each(cycles.count(), [=] GPUTSP_HD(int cycle) {
        partners[cycle] = key_of(cycle) == *least ? kNoPartner : kAnyPartner;
    });
    return buffer;
}

/// Merges cycles of cities until one is left, or until the deadline is overdue.
template <class Executor, class Cost>
Ranges merge_cycles(Executor& executor, CycleEdges<Cost> edges, Ranges cycles,
                    const Deadline& deadline, bool may_interleave = false) {
    while (cycles.count() > 1 && !deadline.is_overdue()) {
        [[maybe_unused]] const int count = cycles.count();
        edges.cities = cycles.items.data();
        const Buffer<int> partner_buffer = all_but_largest(executor, cycles);
        const int* const partners = partner_buffer.data();
        cycles =
            apply_joins(executor, edges, cycles,
                        best_joins(executor, edges, cycles, partners,
                                   may_interleave || deadline.has_passed() ? &deadline : nullptr)
                            .data());
        assert(cycles.count() < count || deadline.is_overdue());
    }
    assert(visits_each_once(cycles.items.download(), cycles.items.size()));
    return cycles;
}

}  // namespace gputsp::detail
