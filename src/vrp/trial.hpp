// A change to a subproblem's routes that can be taken back, and what it costs so far.
//
// Invariant: the links, the segments and the accounts agree after every call.
#pragma once

#include <cassert>
#include <ranges>

#include "vrp/subproblem.hpp"

namespace gputsp::detail {

class Trial {
public:
    /// What follows from a route's segment.
    struct Account {
        /// The load that it can still take; negative if it can take no stop.
        double room = -HUGE_VAL;
        double slope = 0;  ///< See `Prices`.
        double excess = 0;
        int changed_in = -1;  ///< The last trial that did.
    };

    struct SavedRoute {
        int route, size;
        Segment segment;
        Account account;
    };

    explicit Trial(Subproblem& subproblem)
        : network_(subproblem.network),
          state_(subproblem.state),
          prices_(subproblem.prices),
          accounts_(network_.routes() + 1) {
        for (const int route : subproblem.routes) settle(route);
    }

    void begin() {
        ++number_;
        saved_nodes_.clear();
        saved_routes_.clear();
        lengthening_ = 0;
        has_surcharges_ = prices_.softness > 0;
    }

    [[nodiscard]] const LinkedRoutes::Node& node(int index) const { return state_.nodes[index]; }
    [[nodiscard]] const LinkedRoutes::Total& total(int route) const { return state_.routes[route]; }
    /// A customer that is out of all routes has one too, with no room.
    [[nodiscard]] const Account& account(int route) const { return accounts_[route + 1]; }
    [[nodiscard]] bool has_changed(int route) const { return account(route).changed_in == number_; }
    [[nodiscard]] std::span<const SavedRoute> changed() const { return saved_routes_; }

    /// The price of all changes since `begin`.
    [[nodiscard]] double growth() const {
        double sum = prices_.floor * lengthening_;
        if (!has_surcharges_) return sum;
        for (const SavedRoute& saved : saved_routes_) {
            const Account& now = account(saved.route);
            sum += prices_.softness * (now.slope - saved.account.slope) +
                   prices_.penalty * (now.excess - saved.account.excess);
        }
        return sum;
    }

    [[nodiscard]] bool keeps_counts() const {
        return std::ranges::all_of(saved_routes_, [&](const SavedRoute& saved) {
            return network_.allows_size(saved.route, total(saved.route).size);
        });
    }

    /// Takes out up to `count` customers from `first` on, and adds them to `removed`. Returns the
    /// node before the gap.
    int remove(int first, int count, std::vector<int>& removed) {
        assert(network_.is_customer(first) && node(first).route >= 0);
        const int route = node(first).route;
        const int before = node(first).previous;
        Segment saved = network_.step(before, first, node(before).leg);
        int after = first;
        int taken = 0;
        for (; taken < count && network_.is_customer(after); ++taken, after = node(after).next) {
            saved += network_.step(after, node(after).next, node(after).leg);
            change(after).route = -1;
            removed.push_back(after);
        }
        change(after).previous = before;
        LinkedRoutes::Node& gap = change(before);
        gap.next = after;
        gap.leg = network_.leg(before, after);
        grow(route, network_.step(before, after, gap.leg) - saved, -taken);
        return before;
    }

    /// What a customer adds after the node `from`, with legs of these lengths in and out.
    [[nodiscard]] Segment addition(int from, int customer, double in, double out) const {
        const int to = node(from).next;
        return network_.step(from, customer, in) + network_.step(customer, to, out) -
               network_.step(from, to, node(from).leg);
    }

    void insert(int from, int customer) {
        assert(node(customer).route < 0 && node(from).route >= 0);
        const LinkedRoutes::Node old = change(from);
        const double in = network_.distance(from, customer);
        const double out = network_.distance(customer, old.next);
        grow(old.route, addition(from, customer, in, out), 1);
        change(old.next).previous = customer;
        state_.nodes[customer] = {old.next, from, old.route, out};
        state_.nodes[from].next = customer;
        state_.nodes[from].leg = in;
    }

    /// As `LinkedRoutes::assign`.
    void assign(int route, std::span<const int> sequence) {
        for (const int index : sequence) change(index);
        save(route);
        lengthening_ -= prices_.base(total(route).segment);
        state_.assign(network_, route, sequence);
        lengthening_ += prices_.base(total(route).segment);
        settle(route);
    }

    void undo() {
        for (const auto& [index, saved] : std::views::reverse(saved_nodes_))
            state_.nodes[index] = saved;
        for (const SavedRoute& saved : saved_routes_) {
            state_.routes[saved.route].segment = saved.segment;
            state_.routes[saved.route].size = saved.size;
            accounts_[saved.route + 1] = saved.account;
        }
    }

private:
    LinkedRoutes::Node& change(int index) {
        saved_nodes_.emplace_back(index, node(index));
        return state_.nodes[index];
    }

    void save(int route) {
        if (has_changed(route)) return;
        saved_routes_.push_back({route, total(route).size, total(route).segment, account(route)});
        accounts_[route + 1].changed_in = number_;
        has_surcharges_ |= account(route).excess > 0;
    }

    void grow(int route, const Segment& segment, int size) {
        save(route);
        state_.routes[route].segment += segment;
        state_.routes[route].size += size;
        assert(total(route).size >= 0);
        lengthening_ += prices_.base(segment);
        settle(route);
    }

    void settle(int route) {
        const auto& [segment, size] = total(route);
        const Segment& limit = network_.limit(route);
        Account& own = accounts_[route + 1];
        own.room =
            size < network_.fleet().most ? std::max(0.0, limit.load - segment.load) : -HUGE_VAL;
        own.slope = prices_.slope(segment);
        own.excess = segment.is_within(limit) ? 0 : network_.excess(route, segment);
        has_surcharges_ |= own.excess > 0;
    }

    const Network& network_;
    LinkedRoutes& state_;
    Prices prices_;
    std::vector<Account> accounts_;
    int number_ = 0;
    double lengthening_ = 0;
    bool has_surcharges_ = false;  ///< Whether anything but the length may count.
    std::vector<std::pair<int, LinkedRoutes::Node>> saved_nodes_;
    std::vector<SavedRoute> saved_routes_;
};

}  // namespace gputsp::detail
