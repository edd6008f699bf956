// A crew is several teams that search one tour side by side. In a shift each member works on a copy
// of its own for the same number of ticks, and proposes what it gains. Then one team splices in the
// proposals that still fit, about the greatest gain first, and lists the cities that are left to
// search.
//
// Invariant: between shifts the batch's order is one tour, no longer than before. It does not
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

struct CrewState {
    int waiting;      ///< The cities left to search from.
    bool has_gained;  ///< Since all cities were last woken.
};

/// The crews of a batch's jobs from `first_job` on. Each array has `task.largest` items for each.
template <class Cost>
struct Crews {
    BatchTask<Cost> task;
    int first_job;
    int members;  ///< Of each crew.
    Node<Cost>* all_nodes;
    std::byte* all_tours;  ///< What the members copy.
    Local* all_waiting;    ///< In the tour's order.
    Local* all_leftovers;  ///< By member.
    Outbox* outboxes;      ///< By member.
    CrewState* states;
    /// A crew with no more cities waiting sits the shift out. Each decides for itself, so its tour
    /// does not depend on which others the memory has room for.
    int most_waiting_at_rest = -1;

    [[nodiscard]] GPUTSP_INLINE bool rests(int crew) const {
        return states[crew].waiting <= most_waiting_at_rest;
    }
    [[nodiscard]] GPUTSP_INLINE BatchJob job(int crew) const { return task.job(first_job + crew); }
    [[nodiscard]] GPUTSP_INLINE Node<Cost>* nodes(int crew) const {
        return all_nodes + std::int64_t{crew} * task.largest;
    }
    [[nodiscard]] GPUTSP_INLINE static std::size_t tour_bytes(int size) {
        return Scratch<Cost>::weight_bytes(size) + Scratch<Cost>::order_bytes(size);
    }
    [[nodiscard]] GPUTSP_INLINE TourArrays tour(int crew) const {
        std::byte* const first = all_tours + crew * tour_bytes(task.largest);
        return {first, first + Scratch<Cost>::weight_bytes(task.largest)};
    }
    /// Prices the batch's order once, for all members.
    template <class Team>
    GPUTSP_INLINE void publish(int crew) const {
        const BatchJob own = job(crew);
        SmallTour<Cost, Team> published(task.cost, nodes(crew), tour(crew), own.size);
        published.clear_padding();
        published.assign([&](int position) { return own.order[position]; });
    }
    [[nodiscard]] GPUTSP_INLINE Local* waiting(int crew) const {
        return all_waiting + std::int64_t{crew} * task.largest;
    }
    [[nodiscard]] GPUTSP_INLINE Local* leftovers(int member) const {
        return all_leftovers + std::int64_t{member} * task.largest;
    }
};

/// Gives each crew its first tour, and wakes the active cities.
template <class Cost>
struct CrewStart {
    static constexpr int kBlockWarps = 16;

    Crews<Cost> crews;

    [[nodiscard]] TeamBytes bytes() const { return Scratch<Cost>::bytes(crews.task.largest); }
    [[nodiscard]] bool suits_block() const {
        return are_few_and_large(crews.task.jobs(), crews.task.largest);
    }

    template <class Team>
    GPUTSP_INLINE void run(int crew, TeamMemory memory) const {
        const BatchJob job = crews.job(crew);
        const int size = job.size;
        const Node<Cost>* const nodes = crews.nodes(crew);
        Local* const order = job.order;
        if (crews.task.plan.construct && size >= 4) {
            const Scratch<Cost> scratch(memory, nodes, size);
            SmallTour<Cost, Team> tour(crews.task.cost, scratch, size);
            GreedyTour<Cost, Team>(tour, scratch, crews.task.plan.is_diverse ? job.seed : 0)
                .build(crews.task.plan.kept_share);
            share<Team>(size, [&](int i) { order[i] = static_cast<Local>(tour.city_at(i)); });
        }
        crews.template publish<Team>(crew);
        const int waiting =
            compact<Team>(size < 4 ? 0 : size, crews.waiting(crew), [&](int i, Local& city) {
                city = order[i];
                return (nodes[city].flags & kActive) != 0;
            });
        once<Team>([&] { crews.states[crew] = {waiting, false}; });
    }
};

/// One member's shift.
template <class Cost>
struct CrewShift {
    /// With 16, all crews' members would be one wave and a little on an H100. Wide weights need the
    /// registers all the same.
    static constexpr int kResidentWarps = sizeof(typename Cost::Value) == 4 ? 20 : 16;
    static constexpr bool kHasHotMemory = true;

    Crews<Cost> crews;
    int ticks;
    int kick_shift;  ///< Counted from 1; 0 for a shift without kicks.
    int overtime;    ///< See `Beat`.

    [[nodiscard]] TeamBytes bytes() const { return Scratch<Cost>::bytes(crews.task.largest); }

    template <class Team>
    GPUTSP_INLINE void run(int member, TeamMemory memory) const {
        const int crew = member / crews.members;
        if (crews.rests(crew)) return;
        const int rank = member % crews.members;
        const BatchJob job = crews.job(crew);
        const int size = job.size;
        // Members that keep to their own stretches of the tour seldom want the same edges.
        const auto cut = [&](int count, int at) { return count * (rank + at) / crews.members; };
        const int waiting = crews.states[crew].waiting;
        const int own_waiting = cut(waiting, 1) - cut(waiting, 0);
        const bool kicks = kick_shift > 0 && size >= 8;
        Outbox& outbox = crews.outboxes[member];
        if (own_waiting == 0 && !kicks) return once<Team>([&] { outbox.clear(); });

        const Scratch<Cost> scratch(memory, crews.nodes(crew), size);
        SmallTour<Cost, Team> tour(crews.task.cost, scratch, size);
        Local* const order = job.order;
        tour.restore(crews.tour(crew));
        const std::uint64_t seed =
            derive_seed(job.seed, std::int64_t{kick_shift} * crews.members + rank);
        IteratedSearch<Cost, Team, Proposer<Cost, Team>> search(
            tour, scratch, crews.task.plan, seed, {tour, scratch, outbox, crews.members == 1});
        search.wake(crews.waiting(crew) + cut(waiting, 0), own_waiting);
        // A short stretch has few long edges, and large draws would give them every kick.
        const int draw_bits = crews.members == 1 ? Beat{}.draw_bits : 5;
        search.work(ticks,
                    {cut(size, 0), kicks ? cut(size, 1) - cut(size, 0) : 0, draw_bits, overtime});
        assert(tour.is_sound());
        search.journal().close(search.list_queue(crews.leftovers(member)));
        if (crews.members == 1)
            share<Team>(size, [&](int i) { order[i] = static_cast<Local>(tour.city_at(i)); });
    }
};

/// What follows a shift, for each crew.
template <class Cost>
struct CrewMeeting {
    static constexpr int kBlockWarps = 8;
    static constexpr bool kHasHotMemory = true;

    Crews<Cost> crews;

    template <class Team>
    struct Room {
        Segments<Team> segments;
        Order order;
        Local* moved;
        bool* is_waiting;  ///< By city.
        int* leftovers;    ///< By member: their number.
        int* heard;        ///< By member: the proposals that have had their turn.
        int* bids;         ///< By member: ranks the gain of its next one, or is -1.

        GPUTSP_INLINE Room(Carver& memory, int size, int members)
            : segments(memory, size, Proposal::kMostEdges),
              order{memory.take<Local>(size), memory.take<Local>(size)},
              moved(memory.take<Local>(size)),
              is_waiting(memory.take<bool>(size)),
              leftovers(memory.take<int>(members)),
              heard(memory.take<int>(members)),
              bids(memory.take<int>(members)) {}
    };

    [[nodiscard]] TeamBytes bytes() const {
        Carver counter;
        const Room<SoloTeam> room(counter, crews.task.largest, crews.members);
        return {.hot = counter.bytes()};
    }
    [[nodiscard]] bool suits_block() const {
        return are_long_to_splice(crews.task.jobs(), crews.task.largest);
    }

    template <class Team>
    GPUTSP_INLINE void run(int crew, TeamMemory memory) const {
        if (crews.rests(crew)) return;
        const int size = crews.job(crew).size;
        Carver carver(memory.hot);
        Room<Team> room(carver, size, crews.members);
        const Outbox* const outboxes = crews.outboxes + crew * crews.members;
        Local* const order = crews.job(crew).order;
        share<Team>(size, [&](int i) {
            room.order.positions[room.order.cities[i] = order[i]] = static_cast<Local>(i);
        });
        clear_blocks<Team>(room.is_waiting, size);
        // A warp reads all outboxes side by side, since each read is a wait.
        const int gainers = sum_of<Team>(crews.members, [&](int rank) {
            room.leftovers[rank] = outboxes[rank].leftover_count;
            return outboxes[rank].has_gained ? 1 : 0;
        });
        bool has_gained = crews.states[crew].has_gained || gainers > 0;
        for (int rank = 0; rank < crews.members; ++rank) {
            if (room.leftovers[rank] == 0) continue;
            const Local* const leftovers = crews.leftovers(crew * crews.members + rank);
            share<Team>(room.leftovers[rank], [&](int i) { room.is_waiting[leftovers[i]] = true; });
        }
        hear_proposals(outboxes, room);

        Local* const list = crews.waiting(crew);
        int waiting = compact<Team>(size, list, [&](int i, Local& city) {
            order[i] = city = room.order.cities[i];
            return room.is_waiting[city];
        });
        crews.template publish<Team>(crew);
        if (waiting == 0 && has_gained && crews.task.plan.to_optimum) {
            share<Team>(waiting = size, [&](int i) { list[i] = order[i]; });
            has_gained = false;
        }
        once<Team>([&] { crews.states[crew] = {waiting, has_gained}; });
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
        share<Team>(crews.members, [&](int rank) { move_on(rank, 0); });
        const auto bid_of = [&](int rank) { return room.bids[rank]; };
        for (int bid = 0; (bid = greatest_of<Team>(crews.members, bid_of)) >= 0;) {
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
