// Changes to a job's routes that can be taken back, and what they cost so far. Only a team's first
// member makes them, and only it knows their number and their price.
//
// Invariant: the links and the accounts agree after every call.
#pragma once

#include "routing/linked_routes.hpp"

namespace gputsp::detail::routing {

/// The requests that one trial may move.
inline constexpr int kMostMoved = 64;
/// The routes that it may change: those that the requests leave and enter, and a vehicle at home.
inline constexpr int kMostChanged = 2 * kMostMoved + 1;

/// The stops after `before`, up to and including `last`. There are none if the two are equal.
struct Stretch {
    int before, last;
};

template <class Model>
class Trial : public LinkedRoutes<Model> {
public:
    using Sums = typename Model::Sums;

    GPUTSP_INLINE Trial(Arena& memory, const SweepTask& task, const RoutingJob& job)
        : LinkedRoutes<Model>(memory, task, job),
          // One exchange, and two stops for each request, each with those beside it, out and in.
          saved_nodes_(memory.take<SavedNode>(this->nodes() + 12 * kMostMoved + 8)),
          saved_routes_(memory.take<SavedRoute>(lesser(job.routes, kMostChanged))) {}

    GPUTSP_INLINE void begin() {
        ++number_;
        node_count_ = route_count_ = 0;
        absences_ = 0;
    }

    [[nodiscard]] GPUTSP_INLINE int number() const { return number_; }
    [[nodiscard]] GPUTSP_INLINE int changed_routes() const { return route_count_; }
    [[nodiscard]] GPUTSP_INLINE int changed_route(int index) const {
        return saved_routes_[index].route;
    }
    [[nodiscard]] GPUTSP_INLINE bool has_changed(int route) const {
        return this->account(route).changed_in == number_;
    }
    /// Whether a vehicle has set out or come home.
    [[nodiscard]] GPUTSP_INLINE bool changes_vehicles() const {
        for (int i = 0; i < route_count_; ++i) {
            const auto& [route, before] = saved_routes_[i];
            if ((before.size() == 0) != (this->account(route).size() == 0)) return true;
        }
        return false;
    }

    /// The price of all changes since `begin`, as if no changed route had too few stops. Further
    /// insertions then only add to it, unless a detour is shorter than the direct leg.
    [[nodiscard]] GPUTSP_INLINE double growth() const {
        const Prices& prices = this->prices();
        double sum = absences_;
        for (int i = 0; i < route_count_; ++i) {
            const Account<Sums>& before = saved_routes_[i].account;
            const Account<Sums>& now = this->account(saved_routes_[i].route);
            sum += prices.floor * (base_of(now) - base_of(before)) +
                   prices.softness * (now.slope - before.slope) +
                   prices.penalty * (now.violation - before.violation) -
                   prices.shortage * before.shortage;
        }
        return sum;
    }

    /// The true price, once the move is complete. It is infinite for a violation that is forbidden.
    [[nodiscard]] GPUTSP_INLINE double final_growth() const {
        double violation = 0;
        int shortage = 0;
        int earlier_shortage = 0;
        for (int i = 0; i < route_count_; ++i) {
            const auto& [route, before] = saved_routes_[i];
            violation += this->account(route).violation - before.violation;
            shortage += this->account(route).shortage;
            earlier_shortage += before.shortage;
        }
        if (shortage > earlier_shortage || (violation > 0 && !this->prices().is_lenient))
            return HUGE_VAL;
        return growth() + this->prices().shortage * shortage;
    }

    /// For a request that is left out or, with the opposite sign, is so no longer.
    GPUTSP_INLINE void charge(double price) { absences_ += price; }

    /// Takes out up to `count` stops from `first` on, and calls `take` with each. Returns the node
    /// before the gap.
    template <class Take>
    GPUTSP_INLINE int remove(int first, int count, const Take& take) {
        assert(this->is_stop(first) && this->route_of(first) != kNoRoute && count > 0);
        const int before = this->previous(first);
        const Vehicle& vehicle = *this->account_at(first).vehicle;
        Sums saved = Sums::of_leg(this->node(before).leg);
        int after = first;
        for (; count > 0 && this->is_stop(after); --count, after = this->next(after)) {
            saved = saved + this->visit(after, vehicle) + Sums::of_leg(this->node(after).leg);
            change(after).route = kNoRoute;
            take(after);
        }
        this->expire(before);
        this->expire(this->previous(after));
        connect(before, after, this->any_leg(before, after));
        grow(before, Sums::of_leg(this->node(before).leg) - saved);
        return before;
    }

    GPUTSP_INLINE void insert(int from, int stop) {
        assert(this->route_of(stop) == kNoRoute && this->route_of(from) != kNoRoute);
        const int to = this->next(from);
        const Leg in = this->leg(from, stop);
        const Leg out = this->leg(stop, to);
        const Sums added = this->addition(from, in, stop, out);
        this->expire(from);
        change(stop) = {to, from, this->route_of(from), out};
        change(to).previous = stop;
        Node& before = change(from);
        before.next = stop;
        before.leg = in;
        grow(from, added);
    }

    /// Puts each of two routes' stretches in the other's place, forwards or `turned` round.
    GPUTSP_HD void exchange(Stretch a, Stretch b, bool turned) {
        assert(this->route_of(a.before) != this->route_of(b.before));
        const Cut from_a = cut(a);
        const Cut from_b = cut(b);
        paste(from_b, from_a, turned);
        paste(from_a, from_b, turned);
        this->measure(this->route_of(a.before));
        this->measure(this->route_of(b.before));
    }

    GPUTSP_HD void reverse(Stretch stretch) {
        const Cut own = cut(stretch);
        const auto legs_after = [&](int last) {
            return Sums::of_leg(this->node(own.before).leg) + Sums::of_leg(this->node(last).leg);
        };
        const Sums saved = legs_after(own.last);
        paste(own, own, true);
        grow(own.before, legs_after(own.first) - saved);
    }

    GPUTSP_INLINE void undo() {
        for (int i = 0; Model::kIsOrdered && i < node_count_; ++i) {
            const int index = saved_nodes_[i].index;
            if (this->route_of(index) != kNoRoute && this->next(index) != kNoNode)
                this->expire(index);
        }
        for (int i = node_count_; i-- > 0;)
            this->own_node(saved_nodes_[i].index) = saved_nodes_[i].node;
        for (int i = 0; i < route_count_; ++i)
            this->own_account(saved_routes_[i].route) = saved_routes_[i].account;
    }

private:
    struct SavedNode {
        int index;
        Node node;
    };
    struct SavedRoute {
        int route;
        Account<Sums> account;
    };
    /// A stretch, and the nodes around it.
    struct Cut {
        int before, first, last, after;
    };

    [[nodiscard]] GPUTSP_INLINE static double base_of(const Account<Sums>& own) {
        return own.size() > 0 ? own.base : 0;
    }

    GPUTSP_INLINE Node& change(int index) {
        saved_nodes_[node_count_++] = {index, this->node(index)};
        return this->own_node(index);
    }

    GPUTSP_INLINE void save(int route) {
        if (has_changed(route)) return;
        assert(route_count_ < kMostChanged);
        saved_routes_[route_count_++] = {route, this->account(route)};
        this->own_account(route).changed_in = number_;
    }

    GPUTSP_INLINE void connect(int from, int to, Leg leg) {
        change(to).previous = from;
        Node& own = change(from);
        own.next = to;
        own.leg = leg;
    }

    GPUTSP_INLINE void grow(int from, const Sums& added) {
        save(this->route_of(from));
        Sums& sums = this->own_account(this->route_of(from)).sums;
        sums = sums + added;
        this->settle(from);
    }

    GPUTSP_INLINE Cut cut(Stretch stretch) {
        save(this->route_of(stretch.before));
        this->expire(stretch.before);
        this->expire(stretch.last);
        return {stretch.before, this->next(stretch.before), stretch.last, this->next(stretch.last)};
    }

    GPUTSP_HD void paste(const Cut& taken, const Cut& gap, bool turned) {
        assert(!turned || this->network().may_turn);
        if (taken.before == taken.last)
            return connect(gap.before, gap.after, this->any_leg(gap.before, gap.after));
        Leg leg_before;
        for (int at = taken.first; at != taken.after;) {
            Node& own = change(at);
            at = own.next;
            own.route = this->route_of(gap.before);
            if (!turned) continue;
            detail::exchange(own.next, own.previous);
            detail::exchange(own.leg, leg_before);
        }
        const int first = turned ? taken.last : taken.first;
        const int last = turned ? taken.first : taken.last;
        connect(gap.before, first, this->leg(gap.before, first));
        connect(last, gap.after, this->leg(last, gap.after));
    }

    SavedNode* saved_nodes_;
    SavedRoute* saved_routes_;
    int number_ = 0;
    int node_count_ = 0;
    int route_count_ = 0;
    double absences_ = 0;
};

}  // namespace gputsp::detail::routing
