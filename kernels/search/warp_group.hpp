// A warp group is several teams that search one tour side by side. In an epoch each member works on
// a copy of its own for the same number of ticks, and proposes what it gains. Then one team splices
// in the proposals that still fit, about the greatest gain first, and lists the cities that are
// left to search.
//
// Invariant: between epochs the batch's order is one tour, no longer than before. It does not
// depend on the order in which the teams run.
// Source: this library's own.
#pragma once

#include "search/greedy.hpp"
#include "search/iterated_search.hpp"
#include "search/proposals.hpp"
#include "search/segments.hpp"

namespace gputsp::detail {

/// A power of two.
inline constexpr int kMostMembers = 4096;

struct WarpGroupState {
    int waiting;      ///< The cities left to search from.
    bool has_gained;  ///< Since all cities were last woken.
};

/// The warp groups of a batch's jobs from `first_job` on. Each array has `task.largest` items for
/// each.
template <class Cost>
struct WarpGroups {
    BatchTask<Cost> task;
    int first_job;
    int members;  ///< Of each warp group.
    Node<Cost>* all_nodes;
    std::byte* all_tours;  ///< What the members copy.
    Local* all_waiting;    ///< In the tour's order.
    Local* all_leftovers;  ///< By member.
    Outbox* outboxes;      ///< By member.
    WarpGroupState* states;
    /// A warp group with no more cities waiting sits the epoch out. Each decides for itself, so its
    /// tour does not depend on which others the memory has room for.
    int most_waiting_at_rest = -1;

    [[nodiscard]] GPUTSP_INLINE bool rests(int group) const {
        return states[group].waiting <= most_waiting_at_rest;
    }
    [[nodiscard]] GPUTSP_INLINE BatchJob job(int group) const {
        return task.job(first_job + group);
    }
    [[nodiscard]] GPUTSP_INLINE Node<Cost>* nodes(int group) const {
        return all_nodes + std::int64_t{group} * task.largest;
    }
    [[nodiscard]] GPUTSP_INLINE static std::size_t tour_bytes(int size) {
        return Scratch<Cost>::weight_bytes(size) + Scratch<Cost>::order_bytes(size);
    }
    [[nodiscard]] GPUTSP_INLINE TourArrays tour(int group) const {
        std::byte* const first = all_tours + group * tour_bytes(task.largest);
        return {first, first + Scratch<Cost>::weight_bytes(task.largest)};
    }
    /// Prices the batch's order once, for all members.
    template <class Team>
    GPUTSP_INLINE void publish(int group) const {
        const BatchJob own = job(group);
        SmallTour<Cost, Team> published(task.cost, nodes(group), tour(group), own.size);
        published.clear_padding();
        published.assign([&](int position) { return own.order[position]; });
    }
    [[nodiscard]] GPUTSP_INLINE Local* waiting(int group) const {
        return all_waiting + std::int64_t{group} * task.largest;
    }
    [[nodiscard]] GPUTSP_INLINE Local* leftovers(int member) const {
        return all_leftovers + std::int64_t{member} * task.largest;
    }
};

/// Gives each warp group its first tour, and wakes the active cities.
template <class Cost>
struct SearchStart {
    static constexpr int kBlockWarps = 16;

    WarpGroups<Cost> groups;

    [[nodiscard]] TeamBytes bytes() const { return Scratch<Cost>::bytes(groups.task.largest); }
    [[nodiscard]] bool suits_block() const {
        return are_few_and_large(groups.task.jobs(), groups.task.largest);
    }

    template <class Team>
    GPUTSP_INLINE void run(int group, TeamMemory memory) const {
        const BatchJob job = groups.job(group);
        const int size = job.size;
        const Node<Cost>* const nodes = groups.nodes(group);
        Local* const order = job.order;
        if (groups.task.plan.construct && size >= 4) {
            const Scratch<Cost> scratch(memory, nodes, size);
            SmallTour<Cost, Team> tour(groups.task.cost, scratch, size);
            GreedyTour<Cost, Team>(tour, scratch, groups.task.plan.is_diverse ? job.seed : 0)
                .build(groups.task.plan.kept_share, groups.task.plan.has_whole_groups);
            share<Team>(size, [&](int i) { order[i] = static_cast<Local>(tour.city_at(i)); });
        }
        groups.template publish<Team>(group);
        const int waiting =
            compact<Team>(size < 4 ? 0 : size, groups.waiting(group), [&](int i, Local& city) {
                city = order[i];
                return (nodes[city].flags & kActive) != 0;
            });
        once<Team>([&] { groups.states[group] = {waiting, false}; });
    }
};

/// One member's epoch.
template <class Cost>
struct SearchEpoch {
    /// With 16, all warp groups' members would be one wave and a little on an H100. Wide weights
    /// need the registers all the same.
    static constexpr int kResidentWarps = sizeof(typename Cost::Value) == 4 ? 20 : 16;
    static constexpr bool kHasHotMemory = true;

    WarpGroups<Cost> groups;
    int ticks;
    int kick_epoch;  ///< Counted from 1; 0 for an epoch without kicks.
    int overtime;    ///< See `KickRange`.

    [[nodiscard]] TeamBytes bytes() const { return Scratch<Cost>::bytes(groups.task.largest); }

    template <class Team>
    GPUTSP_INLINE void run(int member, TeamMemory memory) const {
        const int group = member / groups.members;
        if (groups.rests(group)) return;
        const int rank = member % groups.members;
        const BatchJob job = groups.job(group);
        const int size = job.size;
        // Members that keep to their own stretches of the tour seldom want the same edges.
        const auto cut = [&](int count, int at) { return count * (rank + at) / groups.members; };
        const int waiting = groups.states[group].waiting;
        const int own_waiting = cut(waiting, 1) - cut(waiting, 0);
        const bool kicks = kick_epoch > 0 && size >= 8;
        Outbox& outbox = groups.outboxes[member];
        if (own_waiting == 0 && !kicks) return once<Team>([&] { outbox.clear(); });

        const Scratch<Cost> scratch(memory, groups.nodes(group), size);
        SmallTour<Cost, Team> tour(groups.task.cost, scratch, size);
        Local* const order = job.order;
        tour.restore(groups.tour(group));
        const std::uint64_t seed =
            derive_seed(job.seed, std::int64_t{kick_epoch} * groups.members + rank);
        IteratedSearch<Cost, Team, Proposer<Cost, Team>> search(
            tour, scratch, groups.task.plan, seed, {tour, scratch, outbox, groups.members == 1});
        search.wake(groups.waiting(group) + cut(waiting, 0), own_waiting);
        // A short stretch has few long edges, and large draws would give them every kick.
        const int draw_bits = groups.members == 1 ? KickRange{}.draw_bits : 5;
        search.work(ticks,
                    {cut(size, 0), kicks ? cut(size, 1) - cut(size, 0) : 0, draw_bits, overtime});
        assert(tour.is_sound());
        search.journal().close(search.list_queue(groups.leftovers(member)));
        if (groups.members == 1)
            share<Team>(size, [&](int i) { order[i] = static_cast<Local>(tour.city_at(i)); });
    }
};

/// What follows an epoch, for each warp group.
template <class Cost>
struct SearchCommit {
    static constexpr int kBlockWarps = 8;
    static constexpr bool kHasHotMemory = true;

    WarpGroups<Cost> groups;

    template <class Team>
    struct Room {
        Segments<Team> segments;
        Order order;
        Local* moved;
        bool* is_waiting;  ///< By city.
        int* leftovers;    ///< By member: their number.
        int* heard;        ///< By member: the proposals that have had their turn.
        int* bids;         ///< By member: ranks the gain of its next one, or is -1.

        GPUTSP_INLINE Room(Arena& memory, int size, int members)
            : segments(memory, size, Proposal::kMostEdges),
              order{memory.take<Local>(size), memory.take<Local>(size)},
              moved(memory.take<Local>(size)),
              is_waiting(memory.take<bool>(size)),
              leftovers(memory.take<int>(members)),
              heard(memory.take<int>(members)),
              bids(memory.take<int>(members)) {}
    };

    [[nodiscard]] TeamBytes bytes() const {
        Arena counter;
        const Room<SoloTeam> room(counter, groups.task.largest, groups.members);
        return {.hot = counter.bytes()};
    }
    [[nodiscard]] bool suits_block() const {
        return are_long_to_splice(groups.task.jobs(), groups.task.largest);
    }

    template <class Team>
    GPUTSP_INLINE void run(int group, TeamMemory memory) const {
        if (groups.rests(group)) return;
        const int size = groups.job(group).size;
        Arena arena(memory.hot);
        Room<Team> room(arena, size, groups.members);
        const Outbox* const outboxes = groups.outboxes + group * groups.members;
        Local* const order = groups.job(group).order;
        share<Team>(size, [&](int i) {
            room.order.positions[room.order.cities[i] = order[i]] = static_cast<Local>(i);
        });
        clear_blocks<Team>(room.is_waiting, size);
        // A warp reads all outboxes side by side, since each read is a wait.
        const int gainers = sum_of<Team>(groups.members, [&](int rank) {
            room.leftovers[rank] = outboxes[rank].leftover_count;
            return outboxes[rank].has_gained ? 1 : 0;
        });
        bool has_gained = groups.states[group].has_gained || gainers > 0;
        for (int rank = 0; rank < groups.members; ++rank) {
            if (room.leftovers[rank] == 0) continue;
            const Local* const leftovers = groups.leftovers(group * groups.members + rank);
            share<Team>(room.leftovers[rank], [&](int i) { room.is_waiting[leftovers[i]] = true; });
        }
        hear_proposals(outboxes, room);

        Local* const list = groups.waiting(group);
        int waiting = compact<Team>(size, list, [&](int i, Local& city) {
            order[i] = city = room.order.cities[i];
            return room.is_waiting[city];
        });
        groups.template publish<Team>(group);
        if (waiting == 0 && has_gained && groups.task.plan.to_optimum) {
            share<Team>(waiting = size, [&](int i) { list[i] = order[i]; });
            has_gained = false;
        }
        once<Team>([&] { groups.states[group] = {waiting, has_gained}; });
    }

private:
    /// A member's proposals keep their order, since each may build on those before it.
    template <class Team>
    GPUTSP_INLINE void hear_proposals(const Outbox* outboxes, Room<Team>& room) const {
        const auto move_on = [&](int rank, int heard) {
            room.heard[rank] = heard;
            room.bids[rank] = -1;
            if (heard == outboxes[rank].proposal_count) return;
            // The bits of positive floats compare as they do. The last ones give way to the rank.
            const auto gain = static_cast<float>(outboxes[rank].proposals[heard].gain);
            int bits = 0;
            memcpy(&bits, &gain, sizeof gain);
            room.bids[rank] = (bits | (kMostMembers - 1)) - rank;
        };
        share<Team>(groups.members, [&](int rank) { move_on(rank, 0); });
        const auto bid_of = [&](int rank) { return room.bids[rank]; };
        for (int bid = 0; (bid = greatest_of<Team>(groups.members, bid_of)) >= 0;) {
            const int rank = ~bid & (kMostMembers - 1);
            const int heard = room.heard[rank];
            const Proposal proposal = outboxes[rank].proposals[heard];
            once<Team>([&] { move_on(rank, heard + 1); });
            const NewEdge* const edges = outboxes[rank].edges + proposal.first_edge;
            // Most that no longer fit are much the same gain, found twice.
            if (!room.segments.cut(room.order.positions, edges, proposal.edges)) continue;
            if (room.segments.splice(room.order, room.moved) || proposal.gain == 0) continue;
            // Its edges are all still there, so another move may well gain from them.
            once<Team>([&] {
                GPUTSP_ROLLED
                for (int i = 0; i < proposal.edges; ++i) {
                    for (const EdgeEnd end : edges[i].ends) room.is_waiting[end.city] = true;
                }
            });
        }
    }
};

}  // namespace gputsp::detail
