// What a member of a warp group has to say after its epoch: each gain as the edges that it
// exchanges, and the cities that it had no time for.
//
// Invariant: a proposal turns the member's tour, as its earlier proposals left it, into one that is
// shorter by its gain.
// Source: this library's own.
#pragma once

#include <cassert>

#include "search/new_edges.hpp"
#include "search/small_tour.hpp"

namespace gputsp::detail {

struct Proposal {
    static constexpr int kMostEdges = 128;

    Weight gain;
    int first_edge, edges;
};

struct Outbox {
    static constexpr int kMostEdges = 1024;
    static constexpr int kMostProposals = 128;

    int proposal_count;
    int leftover_count;
    bool has_gained;
    Proposal proposals[kMostProposals];
    NewEdge edges[kMostEdges];

    GPUTSP_INLINE void clear() {
        proposal_count = leftover_count = 0;
        has_gained = false;
    }
};

/// The journal of an `IteratedSearch`. It compares the cities touched with the tour last saved.
template <class Cost, class Team>
class Proposer {
public:
    /// It takes the scratch memory's third and fourth spare arrays. A member that `is_alone` keeps
    /// its tour, and proposes nothing.
    GPUTSP_HD Proposer(const SmallTour<Cost, Team>& tour, const Scratch<Cost>& scratch,
                       Outbox& outbox, bool is_alone)
        : tour_(tour),
          saved_(tour.saved_in(scratch.saved)),
          outbox_(&outbox),
          touched_(scratch.spare + 2 * Scratch<Cost>::padded(tour.size())),
          is_touched_(reinterpret_cast<bool*>(touched_ + Scratch<Cost>::padded(tour.size()))),
          is_alone_(is_alone) {
        if (!is_alone) clear_blocks<Team>(is_touched_, tour.size());
    }

    template <class CityAt>
    GPUTSP_INLINE void touch(int count, const CityAt& city_at) {
        if (is_alone_) return;
        Local* const end = touched_ + touched_count_;
        touched_count_ += mark_new<Team>(count, city_at, is_touched_, [&](int i, int city) {
            end[i] = static_cast<Local>(city);
        });
    }

    GPUTSP_INLINE void keep(Weight gain) {
        assert(gain >= 0 && proposal_count_ < Outbox::kMostProposals);
        has_gained_ |= gain > 0;
        // No more edges are new than cities were touched.
        const bool has_room = edge_count_ + touched_count_ <= Outbox::kMostEdges;
        const int edges = has_room ? list_new_edges() : INT32_MAX;
        is_lost_ = edges > Proposal::kMostEdges;
        if (edges > 0 && !is_lost_) {
            once<Team>([&] { outbox_->proposals[proposal_count_] = {gain, edge_count_, edges}; });
            ++proposal_count_;
            edge_count_ += edges;
        }
        forget();
    }

    GPUTSP_INLINE void forget() {
        share<Team>(touched_count_, [&](int i) { is_touched_[touched_[i]] = false; });
        touched_count_ = 0;
    }

    /// Whether the epoch must end. There is always room for a move, but not for every kick.
    [[nodiscard]] GPUTSP_INLINE bool is_full() const {
        return is_lost_ || proposal_count_ == Outbox::kMostProposals ||
               edge_count_ > Outbox::kMostEdges - 2 * Proposal::kMostEdges;
    }

    GPUTSP_INLINE void close(int leftovers) const {
        once<Team>([&] {
            outbox_->proposal_count = proposal_count_;
            outbox_->leftover_count = leftovers;
            outbox_->has_gained = has_gained_;
        });
    }

private:
    [[nodiscard]] GPUTSP_INLINE EdgeEnd end_at(int city, int gained) const {
        return EdgeEnd::of(city, gained, LocalLink::of(saved_.previous(city), saved_.next(city)),
                           LocalLink::of(tour_.previous(city), tour_.next(city)));
    }

    [[nodiscard]] GPUTSP_INLINE int list_new_edges() const {
        return compact<Team>(touched_count_, outbox_->edges + edge_count_,
                             [&](int i, NewEdge& edge) {
                                 const int city = touched_[i];
                                 const int next = tour_.next(city);
                                 if (next == saved_.next(city) || next == saved_.previous(city))
                                     return false;
                                 edge = {{end_at(city, next), end_at(next, city)}};
                                 return true;
                             });
    }

    SmallTour<Cost, Team> tour_, saved_;
    Outbox* outbox_;
    Local* touched_;
    bool* is_touched_;
    int touched_count_ = 0;
    int proposal_count_ = 0;
    int edge_count_ = 0;
    bool is_alone_;
    bool has_gained_ = false;
    bool is_lost_ =
        false;  ///< A change was too large to propose, and later ones would build on it.
};

}  // namespace gputsp::detail
