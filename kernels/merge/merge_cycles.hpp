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
#include "base/invariants.hpp"
#include "base/random.hpp"
#include "merge/find_joins.hpp"

namespace gputsp::detail {

/// The links of each slot to the slots before and after it in its cycle. Any `claims`, one for
/// each slot, are cleared in the same pass.
template <class Executor>
Buffer<Link> link_slots(Executor& executor, const int* offsets, int count, int size,
                        unsigned* claims = nullptr) {
    Buffer<Link> buffer(executor, size);
    Link* const links = buffer.data();
    executor.for_each(size, [=] GPUTSP_HD(int slot) {
        links[slot] = {{slot + 1, slot - 1}};
        if (claims != nullptr) claims[slot] = ~0U;
    });
    executor.for_each(count, [=] GPUTSP_HD(int cycle) {
        links[offsets[cycle]].to[1] = offsets[cycle + 1] - 1;
        links[offsets[cycle + 1] - 1].to[0] = offsets[cycle];
    });
    return buffer;
}

/// An edge of a cycle by the slot that it leaves, and which of its ends comes first in a splice.
struct CutEdge {
    int from, to;
    bool is_turned;

    [[nodiscard]] GPUTSP_INLINE int end(int which) const {
        return (which == 1) != is_turned ? to : from;
    }
    [[nodiscard]] GPUTSP_INLINE CutEdge turned() const { return {from, to, !is_turned}; }

    /// Puts edges to the other cut's ends in its place. Another cut may share a slot, but no side.
    GPUTSP_INLINE void link_to(CutEdge other, Link* links) const {
        links[from].to[0] = other.end(is_turned ? 1 : 0);
        links[to].to[1] = other.end(is_turned ? 0 : 1);
    }
};

/// Two edges give way to one between their first ends, and one between their second.
struct Splice {
    CutEdge own, other;
};

/// The cheapest way to make a join. Under `proximity` the two cities are linked, and either edge at
/// each may go; otherwise the two edges go, and either pair of links may come.
template <class Cost>
GPUTSP_HD Splice plan_splice(const CycleEdges<Cost>& edges, const Link* links, const Join& join) {
    const auto cut_at = [&](int slot, bool forward) {
        return forward ? CutEdge{slot, links[slot].to[0], false}
                       : CutEdge{links[slot].to[1], slot, true};
    };
    const auto weight = [&](int from, int to) -> Weight {
        return edges.cost(edges.site(from), edges.site(to));
    };
    const auto growth = [&](Splice s) {
        return weight(s.own.end(0), s.other.end(0)) + weight(s.own.end(1), s.other.end(1)) -
               weight(s.own.from, s.own.to) - weight(s.other.from, s.other.to);
    };
    Splice best{cut_at(join.first, true), cut_at(join.second, true)};
    for (int way = 1; way < (edges.rule == JoinRule::proximity ? 4 : 2); ++way) {
        const Splice other =
            edges.rule == JoinRule::proximity
                ? Splice{cut_at(join.first, way < 2), cut_at(join.second, way == 2)}
                : Splice{best.own, best.other.turned()};
        if (growth(other) < growth(best)) best = other;
    }
    return best;
}

/// Who gets an edge that several want. By their own order, only the first of a row of cycles would.
GPUTSP_INLINE unsigned turn_of(int cycle) {
    return static_cast<unsigned>(cycle * kGoldenGamma) & INT32_MAX;
}

/// The cycles that are left after the joins, which are all made at once. A cycle joins only one
/// whose own join is no dearer, so they form no ring.
template <class Executor, class Cost>
Ranges apply_joins(Executor& executor, const CycleEdges<Cost>& edges, const Ranges& cycles,
                   const Join* joins) {
    const int count = cycles.count();
    const int* const offsets = cycles.offsets.data();
    Buffer<Link> link_buffer;
    {
        const Buffer<unsigned> claim_buffer(executor, cycles.items.size());
        link_buffer =
            link_slots(executor, offsets, count, cycles.items.size(), claim_buffer.data());
        Link* const links = link_buffer.data();
        const Buffer<Splice> splice_buffer(executor, count);
        unsigned* const claims = claim_buffer.data();
        Splice* const splices = splice_buffer.data();
        executor.for_each(count, [=] GPUTSP_HD(int cycle) {
            splices[cycle] = {};
            const Join join = joins[cycle];
            if (join.first < 0) return;
            const int other = range_of(offsets, count, join.second);
            if (joins[other].first >= 0 &&
                joins[other].score >= join.score + (other < cycle ? 1 : 0))
                return;
            assert(other != cycle);
            const Splice splice = splices[cycle] = plan_splice(edges, links, join);
            atomic_min(claims[splice.own.from], turn_of(cycle));
            atomic_min(claims[splice.other.from], turn_of(cycle));
        });
        executor.for_each(count, [=] GPUTSP_HD(int cycle) {
            const auto [own, other] = splices[cycle];
            if (claims[own.from] != turn_of(cycle) || claims[other.from] != turn_of(cycle)) return;
            own.link_to(other, links);
            other.link_to(own, links);
        });
    }
    Ranges merged = executor.trace(link_buffer.data(), link_buffer.size());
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

/// For one team: lets every cycle take any partner, but for the first of the largest.
struct SparingLargest {
    static constexpr int kBlockWarps = 8;
    static constexpr std::size_t kSmallBytes = 0;

    const int* offsets;
    int count;
    int* partners;

    [[nodiscard]] static bool suits_block() { return true; }

    template <class Team>
    GPUTSP_INLINE void run(int, TeamMemory) const {
        const int largest =
            best_of<Team>(count, 0, [&](int i) { return offsets[i + 1] - offsets[i]; }).index;
        share<Team>(count, [&](int i) { partners[i] = i == largest ? kNoPartner : kAnyPartner; });
    }
};

/// Merges cycles of cities until one is left, or until the deadline is overdue. Cycles that lie
/// through one another `may_be_slow` to score, so the scoring then watches the deadline too.
template <class Executor, class Cost>
Ranges merge_cycles(Executor& executor, CycleEdges<Cost> edges, Ranges cycles,
                    const Deadline& deadline, bool may_be_slow = false) {
    while (cycles.count() > 1 && !deadline.is_overdue() &&
           !is_beyond_grace(deadline, cycles.count())) {
        const int count = cycles.count();
        edges.cities = cycles.items.data();
        const Buffer<int> partners(executor, count);
        executor.for_each_team(1, SparingLargest{cycles.offsets.data(), count, partners.data()});
        const bool is_watched = may_be_slow || edges.cost.has_groups() || deadline.has_passed();
        const Buffer<Join> joins =
            best_joins(executor, edges, cycles, partners.data(), is_watched ? &deadline : nullptr);
        if (is_beyond_grace(deadline, count)) break;
        cycles = apply_joins(executor, edges, cycles, joins.data());
        assert(cycles.count() < count || deadline.is_overdue());
    }
    assert(visits_each_once(cycles.items.download(), cycles.items.size()));
    return cycles;
}

}  // namespace gputsp::detail
