// The requests that a job does not serve, and those that an iteration has in hand. An optional
// request in the pool costs its prize. A required one costs ever more while it stays there, so
// those that are hard to place push out the easy ones, until a route is found for all.
//
// Source: the absence counters of Christiaens and Vanden Berghe, "Slack induction by string
// removals for vehicle routing problems".
#pragma once

#include "routing/trial.hpp"

namespace gputsp::detail::routing {

/// Only a team's first member knows its numbers.
template <class Model>
class Pool {
public:
    GPUTSP_INLINE Pool(Arena& memory, Trial<Model>& trial)
        : trial_(trial),
          members_(memory.take<int>(trial.stops())),
          places_(memory.take<int>(trial.stops())),
          taken_in_(memory.take<int>(trial.stops())),
          in_hand_(memory.take<int>(kMostMoved)) {}

    template <class Team>
    GPUTSP_INLINE void load() {
        share<Team>(trial_.stops(), [&](int node) {
            places_[node] = kNoNode;
            taken_in_[node] = 0;
        });
        once<Team>([&] {
            for (int node = 0; node < trial_.stops(); ++node) {
                if (trial_.route_of(node) == kNoRoute && trial_.role(node).lead == node &&
                    !is_served(node))
                    add(node);
            }
        });
    }

    [[nodiscard]] GPUTSP_INLINE int size() const { return size_; }
    [[nodiscard]] GPUTSP_INLINE int required() const { return required_; }
    [[nodiscard]] GPUTSP_INLINE int member(int index) const { return members_[index]; }
    /// As before the iteration.
    [[nodiscard]] GPUTSP_INLINE bool holds(int lead) const {
        return size_ > 0 && places_[lead] != kNoNode;
    }
    /// Those of its members.
    [[nodiscard]] GPUTSP_INLINE double prizes() const {
        double sum = 0;
        for (int i = 0; i < size_; ++i) sum += trial_.prize(members_[i]);
        return sum;
    }

    /// Of leaving the request out.
    [[nodiscard]] GPUTSP_INLINE double price(int lead) const {
        if (const double prize = trial_.prize(lead); prize > 0) return prize;
        const double absence = trial_.prices().absence;
        return absence == HUGE_VAL ? absence : absence * trial_.urgency(lead);
    }

    GPUTSP_INLINE void begin() { count_in_hand_ = 0; }
    [[nodiscard]] GPUTSP_INLINE int count_in_hand() const { return count_in_hand_; }
    [[nodiscard]] GPUTSP_INLINE int* in_hand() const { return in_hand_; }

    /// For a stop that has just left its route.
    GPUTSP_INLINE void take_removed(int node) {
        if constexpr (Model::kHasRoles) {
            take(trial_.role(node).lead);
        } else {
            in_hand_[count_in_hand_++] = node;
        }
    }

    /// Returns whether the node's request is in the pool, and was not in hand yet.
    GPUTSP_INLINE bool take_unserved(int node) {
        const int lead = size_ > 0 ? trial_.role(node).lead : node;
        if (!holds(lead) || !take(lead)) return false;
        trial_.charge(-price(lead));
        return true;
    }

    /// Once the iteration is kept or undone.
    GPUTSP_INLINE void end(bool is_kept) {
        for (int i = 0; (is_kept || required_ > 0) && i < count_in_hand_; ++i) {
            const int lead = in_hand_[i];
            if (is_served(lead)) {
                if (holds(lead)) drop(lead);
                continue;
            }
            if (!holds(lead)) add(lead);
            if (trial_.prize(lead) == 0) trial_.urgency(lead) += 1;
        }
    }

private:
    [[nodiscard]] GPUTSP_INLINE bool is_served(int lead) const {
        for (int node = lead; node != kNoNode; node = trial_.role(node).alternative) {
            if (trial_.route_of(node) != kNoRoute) return true;
        }
        return false;
    }

    GPUTSP_INLINE bool take(int lead) {
        if (taken_in_[lead] == trial_.number()) return false;
        assert(count_in_hand_ < kMostMoved);
        taken_in_[lead] = trial_.number();
        in_hand_[count_in_hand_++] = lead;
        return true;
    }

    GPUTSP_INLINE void add(int lead) {
        places_[lead] = size_;
        members_[size_++] = lead;
        required_ += trial_.prize(lead) == 0 ? 1 : 0;
    }

    GPUTSP_INLINE void drop(int lead) {
        const int last = members_[--size_];
        members_[places_[lead]] = last;
        places_[last] = places_[lead];
        places_[lead] = kNoNode;
        required_ -= trial_.prize(lead) == 0 ? 1 : 0;
    }

    Trial<Model>& trial_;
    int* members_;
    int* places_;    ///< By lead, among the members.
    int* taken_in_;  ///< By lead, the last trial that had it in hand.
    int* in_hand_;
    int size_ = 0;
    int required_ = 0;
    int count_in_hand_ = 0;
};

}  // namespace gputsp::detail::routing
