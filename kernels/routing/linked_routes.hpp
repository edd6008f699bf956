// A job's routes as linked lists, each with an account of its totals and its price.
//
// For ordered constraints a node also has the segments of its route's head up to it, and of the
// tail from it on. They are brought up to date only when they are asked for. The changes of one
// iteration lie close together, so it then walks a long route once, and not once for each change.
//
// Invariant: the nodes with a fresh head are a route's first, and those with a fresh tail its last.
// Source: this library's own.
#pragma once

#include "routing/constraints/load.hpp"
#include "routing/constraints/stop_count.hpp"
#include "routing/subproblem.hpp"

namespace gputsp::detail::routing {

inline constexpr int kNoRoute = -1;

struct Node {
    int next, previous;
    int route;
    Leg leg;  ///< To the next node.
};

template <class Sums>
struct Account {
    Amount room;               ///< The load that it can still take; -1 if it can take no stop.
    double rate;               ///< The price of a little more length, but for the soft maximum.
    double toll;               ///< The price of one more stop, apart from what the constraints say.
    double slope, peak, base;  ///< See `Prices`.
    double violation;
    Assessment ordered;  ///< By those constraints alone.
    Sums sums;
    const Vehicle* vehicle;
    int shortage;
    int changed_in;  ///< The last trial that did.

    [[nodiscard]] GPUTSP_INLINE int size() const {
        return static_cast<int>(sums.template get<StopCount>());
    }
};

template <class Model>
class LinkedRoutes : public Subproblem<Model> {
public:
    using Sums = typename Model::Sums;
    using Ordered = typename Model::Ordered;

    GPUTSP_INLINE LinkedRoutes(Arena& memory, const SweepTask& task, const RoutingJob& job)
        : Subproblem<Model>(memory, task, job),
          prices_(job.prices),
          nodes_(memory.take<Node>(this->nodes())),
          accounts_(memory.take<Account<Sums>>(job.routes + 1)),
          firsts_(memory.take<int>(job.routes + 1)),
          heads_(memory.take<Ordered>(ordered_nodes())),
          tails_(memory.take<Ordered>(ordered_nodes())),
          has_head_(memory.take<bool>(ordered_nodes())),
          has_tail_(memory.take<bool>(ordered_nodes())) {}

    template <class Team>
    GPUTSP_INLINE void load(const RoutingJob& job, const RouteSummary* given) {
        Subproblem<Model>::template load<Team>(job);
        share<Team>(this->nodes(), [&](int node) {
            nodes_[node] = {kNoNode, kNoNode, kNoRoute, {}};
            if constexpr (Model::kIsOrdered) has_head_[node] = has_tail_[node] = false;
        });
        lay_end_to_end<Team>([&](int route) { return given[route].size; });
        once<Team>([&] { own_account(kNoRoute).room = -1; });
        share<Team>(this->routes(), [&](int route) { link_up(route, given[route].type); });
    }

    /// Writes the routes as a job's results. Returns the number of their stops.
    template <class Team>
    GPUTSP_INLINE int store(int* items, RouteSummary* summaries) {
        lay_end_to_end<Team>([&](int route) { return account(route).size(); });
        share<Team>(this->routes(), [&](int route) {
            assert(is_sound(route));
            int* item = items + firsts_[route];
            Vector3 sum;
            for (int at = next(this->start(route)); this->is_stop(at); at = next(at)) {
                *item++ = this->original(at);
                sum = sum + this->site(at).at;
            }
            const Account<Sums>& own = account(route);
            const int size = own.size();
            Assessment whole = assess(own);
            whole.violation += own.shortage;
            summaries[route] = {static_cast<int>(own.vehicle - this->network().vehicles.items),
                                size, whole, size > 0 ? whole.cost(*own.vehicle) : 0,
                                size > 0 ? sum * (1.0 / size) : own.vehicle->start.at};
        });
        return firsts_[this->routes()];
    }

    [[nodiscard]] GPUTSP_INLINE const Prices& prices() const { return prices_; }
    [[nodiscard]] GPUTSP_INLINE const Node& node(int index) const { return nodes_[index]; }
    [[nodiscard]] GPUTSP_INLINE int next(int index) const { return nodes_[index].next; }
    [[nodiscard]] GPUTSP_INLINE int previous(int index) const { return nodes_[index].previous; }
    [[nodiscard]] GPUTSP_INLINE int route_of(int index) const { return nodes_[index].route; }
    /// The node before a route's finish.
    [[nodiscard]] GPUTSP_INLINE int last(int route) const { return previous(this->finish(route)); }

    /// `kNoRoute` has one too, with no room.
    [[nodiscard]] GPUTSP_INLINE const Account<Sums>& account(int route) const {
        return accounts_[route + 1];
    }
    [[nodiscard]] GPUTSP_INLINE const Account<Sums>& account_at(int index) const {
        return account(route_of(index));
    }

    /// What a stop adds between `from` and the node after it, with these legs in and out.
    [[nodiscard]] GPUTSP_INLINE Sums addition(int from, Leg in, int stop, Leg out) const {
        return Sums::of_leg(in) + this->visit(stop, *account_at(from).vehicle) + Sums::of_leg(out) -
               Sums::of_leg(node(from).leg);
    }

    /// These two must be fresh.
    [[nodiscard]] GPUTSP_INLINE const Ordered& head(int index) const {
        assert(has_head_[index]);
        return heads_[index];
    }
    [[nodiscard]] GPUTSP_INLINE const Ordered& tail(int index) const {
        assert(has_tail_[index]);
        return tails_[index];
    }

    /// Whether the segments on both sides of the leg after `from` are fresh.
    [[nodiscard]] GPUTSP_INLINE bool is_fresh(int from) const {
        return has_head_[from] && has_tail_[next(from)];
    }

    /// Makes them so.
    GPUTSP_HD void refresh(int from) {
        const Vehicle& vehicle = *account_at(from).vehicle;
        int at = from;
        while (!has_head_[at]) at = previous(at);
        for (Ordered so_far = heads_[at]; at != from; has_head_[at] = true) {
            so_far = so_far.then(node(at).leg, this->segment(next(at)), vehicle);
            at = next(at);
            heads_[at] = so_far;
        }
        at = next(from);
        while (!has_tail_[at]) at = next(at);
        for (Ordered so_far = tails_[at]; at != next(from); has_tail_[at] = true) {
            at = previous(at);
            so_far = this->segment(at).then(node(at).leg, so_far, vehicle);
            tails_[at] = so_far;
        }
    }

    /// For each member that wants it, though only one may change the routes.
    template <class Team>
    GPUTSP_INLINE void refresh_if(bool is_wanted, int from) {
        for (unsigned stale = Team::vote(is_wanted && !is_fresh(from)); stale != 0;
             stale &= stale - 1) {
            const int at = Team::from(lowest_bit(stale), from);
            once<Team>([&] { refresh(at); });
        }
    }

protected:
    [[nodiscard]] GPUTSP_INLINE Node& own_node(int index) { return nodes_[index]; }
    [[nodiscard]] GPUTSP_INLINE Account<Sums>& own_account(int route) {
        return accounts_[route + 1];
    }

    /// Before the leg after `from` changes.
    GPUTSP_INLINE void expire([[maybe_unused]] int from) {
        if constexpr (Model::kIsOrdered) {
            for (int at = next(from); at != kNoNode && has_head_[at]; at = next(at))
                has_head_[at] = false;
            for (int at = from; at != kNoNode && has_tail_[at]; at = previous(at))
                has_tail_[at] = false;
        }
    }

    /// Works out the account of the route from its sums, after a change at the leg after `from`.
    GPUTSP_INLINE void settle(int from) {
        Account<Sums>& own = own_account(route_of(from));
        if constexpr (Model::kIsOrdered) own.ordered = own.size() > 0 ? cut_at(from) : Assessment{};
        price(own);
    }

    /// The same from its nodes alone.
    GPUTSP_HD void measure(int route) {
        Account<Sums>& own = own_account(route);
        own.sums = sums_of(route);
        settle(this->start(route));
        if constexpr (Ordered::kNeedsEveryCut) {
            for (int at = next(this->start(route)); this->is_stop(at); at = next(at)) {
                const Assessment other = cut_at(at);
                if (other.violation != own.ordered.violation
                        ? other.violation < own.ordered.violation
                        : other.duration < own.ordered.duration)
                    own.ordered = other;
            }
            price(own);
        }
    }

private:
    [[nodiscard]] GPUTSP_INLINE int ordered_nodes() const {
        return Model::kIsOrdered ? this->nodes() : 0;
    }

    template <class Team, class SizeOf>
    GPUTSP_INLINE void lay_end_to_end(const SizeOf& size_of) {
        once<Team>([&] {
            firsts_[0] = 0;
            for (int route = 0; route < this->routes(); ++route)
                firsts_[route + 1] = firsts_[route] + size_of(route);
        });
    }

    GPUTSP_INLINE void link_up(int route, int type) {
        const int start = this->start(route);
        const int finish = this->finish(route);
        nodes_[start].route = route;
        for (int from = start, item = firsts_[route]; from != finish; ++item) {
            const int to = item < firsts_[route + 1] ? item : finish;
            nodes_[from].next = to;
            nodes_[from].leg = this->any_leg(from, to);
            nodes_[to].previous = from;
            nodes_[to].route = route;
            from = to;
        }
        if constexpr (Model::kIsOrdered) {
            heads_[start] = this->segment(start);
            tails_[finish] = this->segment(finish);
            has_head_[start] = has_tail_[finish] = true;
        }
        own_account(route) = {};
        own_account(route).vehicle = &this->network().vehicles[type];
        measure(route);
    }

    [[nodiscard]] GPUTSP_INLINE Sums sums_of(int route) const {
        Sums sums{};
        const Vehicle& vehicle = *account(route).vehicle;
        for (int at = this->start(route); at != this->finish(route); at = next(at))
            sums = sums + this->visit(at, vehicle) + Sums::of_leg(node(at).leg);
        return sums;
    }

    [[nodiscard]] GPUTSP_INLINE Assessment cut_at(int from) {
        refresh(from);
        const Vehicle& vehicle = *account_at(from).vehicle;
        return head(from).then(node(from).leg, tail(next(from)), vehicle).assess(vehicle);
    }

    [[nodiscard]] GPUTSP_INLINE static Assessment assess(const Account<Sums>& own) {
        return own.sums.assess(*own.vehicle, Model::kIsOrdered ? own.ordered : Assessment{});
    }

    GPUTSP_INLINE void price(Account<Sums>& own) const {
        const Vehicle& vehicle = *own.vehicle;
        const Assessment whole = assess(own);
        const Amount room = vehicle.capacities[0].most - own.sums.template get<Load>();
        own.room = own.size() < vehicle.most_stops ? greater<Amount>(room, 0) : -1;
        own.shortage = StopCount::shortage(own.size(), vehicle);
        own.rate = prices_.is_led_by_peak ? 0 : prices_.floor * vehicle.length_cost;
        own.toll = (own.size() == 0 ? prices_.floor * vehicle.fixed_cost : 0) -
                   (own.shortage > 0 ? prices_.shortage : 0);
        own.peak = prices_.peak(whole);
        own.slope = prices_.slope(own.peak);
        // The toll has the fixed cost of a vehicle at home.
        own.base = prices_.base(whole, vehicle);
        own.violation = whole.violation;
    }

    /// Whether the route's links, legs and account agree. For assertions.
    [[nodiscard]] GPUTSP_HD bool is_sound(int route) const {
        const Account<Sums>& own = account(route);
        [[maybe_unused]] Ordered so_far{};
        if constexpr (Model::kIsOrdered) so_far = this->segment(this->start(route));
        for (int at = this->start(route); at != this->finish(route); at = next(at)) {
            const Leg leg = this->any_leg(at, next(at));
            if (route_of(at) != route || previous(next(at)) != at ||
                leg.length != node(at).leg.length || leg.time != node(at).leg.time)
                return false;
            if constexpr (Model::kIsOrdered)
                so_far = so_far.then(leg, this->segment(next(at)), *own.vehicle);
        }
        if constexpr (Model::kIsOrdered && !Ordered::kNeedsEveryCut) {
            const Assessment whole = so_far.assess(*own.vehicle);
            if (own.size() > 0 && (whole.violation != own.ordered.violation ||
                                   whole.duration != own.ordered.duration))
                return false;
        }
        return sums_of(route) == own.sums;
    }

    Prices prices_;
    Node* nodes_;
    Account<Sums>* accounts_;
    int* firsts_;  ///< By route, where its items begin.
    Ordered *heads_, *tails_;
    bool *has_head_, *has_tail_;
};

}  // namespace gputsp::detail::routing
