// The first half of an iteration: strings of customers near a seed leave their routes. Where routes
// are packed up to limits, room is what is scarce, so each string is from another route, some keep
// their middle, and two of the ruined routes may swap their tails.
//
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems"; the swap of tails within a ruin is this library's own.
#pragma once

#include "vrp/trial.hpp"

namespace gputsp::detail {

/// What a ruin leaves for the recreate step.
struct Removal {
    int seed = 0;
    std::vector<int> customers;
    /// Nodes after which any of them may go: those before the gaps, and a few more.
    std::vector<int> positions;
};

class Ruiner {
public:
    Ruiner(Subproblem& subproblem, Trial& trial)
        : subproblem_(subproblem),
          network_(subproblem.network),
          random_(subproblem.random),
          trial_(trial),
          is_packed_(network_.is_packed()) {
        int used = 0;
        for (const int route : subproblem.routes) {
            used += trial.total(route).size > 0 ? 1 : 0;
            if (trial.total(route).size == 0) at_home_.push_back(route);
            if (!is_packed_)
                passing_.insert(passing_.end(), {network_.start(route), network_.end(route)});
        }
        const double mean_size = static_cast<double>(subproblem.customers.size()) / used;
        const double mean_string = (1 + std::min<double>(kLongestString, mean_size)) / 2;
        strings_ = is_packed_ ? 2 * kMeanRemoved / mean_string - 1 : kMostStrings;
        if (is_packed_ || !at_home_.empty())
            tail_chance_ = std::min(kMostTailChance, kTailSteps / mean_size);
        if (!is_packed_) note_long_edges();
    }

    void ruin(Removal& removal) {
        removal.customers.clear();
        removal.positions.clear();
        const int seed = removal.seed = draw_seed();
        auto strings = static_cast<int>(strings_ * random_.unit());
        remove_string(seed, removal);
        const std::size_t second_gap = removal.positions.size();
        for (const int node : network_.neighbors(seed).nodes) {
            if (strings == 0) break;
            if (!subproblem_.holds(node)) continue;
            const int route = trial_.node(node).route;
            if (route < 0 || (is_packed_ && trial_.has_changed(route))) continue;
            remove_string(node, removal);
            --strings;
        }
        const int spare = at_home_.empty() ? -1 : network_.start(draw(at_home_));
        if (tail_chance_ > 0 && random_.unit() < tail_chance_)
            change_vehicles(removal, second_gap, spare);
        if (spare >= 0) removal.positions.push_back(spare);
        if (!is_packed_ && random_.below(3) == 0) add_passing_edges(removal);
    }

private:
    static constexpr int kMostStrings = 4;
    static constexpr int kLongestString = 10;
    static constexpr double kMeanRemoved = 10;  ///< The customers that leave packed routes.
    static constexpr double kMostTailChance = 0.3;
    /// A swap of tails walks both routes, so it is rarer where they are long.
    static constexpr double kTailSteps = 20;

    [[nodiscard]] int draw(std::span<const int> items) {
        return items[random_.below(static_cast<int>(items.size()))];
    }

    void note_long_edges() {
        for (const int customer : subproblem_.customers) {
            const std::span<const double> distances = network_.neighbors(customer).distances;
            if (!distances.empty() && trial_.node(customer).leg > distances[distances.size() / 2])
                passing_.push_back(customer);
        }
    }

    /// Unless it makes room, little is to be gained amid short edges, so the customer at the
    /// longest of a few is taken.
    int draw_seed() {
        constexpr int kDraws = 4;
        int longest = draw(subproblem_.customers);
        if (is_packed_) return longest;
        for (int i = 1; i < kDraws; ++i) {
            const int other = draw(subproblem_.customers);
            if (trial_.node(other).leg > trial_.node(longest).leg) longest = other;
        }
        const int next = trial_.node(longest).next;
        return network_.is_customer(next) && random_.below(2) == 0 ? next : longest;
    }

    /// Moves up to `steps` customers along the route, and counts off those that it did.
    [[nodiscard]] int walk(int customer, int LinkedRoutes::Node::* link, int& steps) const {
        for (; steps > 0 && network_.is_customer(trial_.node(customer).*link); --steps)
            customer = trial_.node(customer).*link;
        return customer;
    }

    void remove_string(int customer, Removal& removal) {
        const int size = trial_.total(trial_.node(customer).route).size;
        const int length = 1 + random_.below(std::min(kLongestString, size));
        const bool is_split = is_packed_ && length > 1 && length < size && random_.below(2) == 0;
        int kept = is_split ? 1 + random_.below(std::min(kLongestString, size - length)) : 0;
        int back = random_.below(length + kept);
        if (is_packed_) {  // What lies beyond the route's end is made up for on the other side.
            int ahead = length + kept - 1 - back;
            std::ignore = walk(customer, &LinkedRoutes::Node::next, ahead);
            back += ahead;
        }
        const int first = walk(customer, &LinkedRoutes::Node::previous, back);
        const int head = is_split ? 1 + random_.below(length - 1) : length;
        removal.positions.push_back(trial_.remove(first, head, removal.customers));
        if (!is_split) return;
        const int middle_end = walk(removal.positions.back(), &LinkedRoutes::Node::next, kept);
        removal.positions.push_back(
            trial_.remove(trial_.node(middle_end).next, length - head, removal.customers));
    }

    /// The first gap's route swaps its tail with the second's, or gives it to a vehicle at home.
    void change_vehicles(Removal& removal, std::size_t second_gap, int spare) {
        int gap = removal.positions[0];
        if (trial_.node(gap).route < 0) return;
        const bool has_second = is_packed_ && second_gap < removal.positions.size();
        if (spare < 0 || (has_second && random_.below(10) > 0)) {
            if (has_second) swap_tails(gap, removal.positions[second_gap], removal);
            return;
        }
        const int route = trial_.node(gap).route;
        const int other = trial_.node(spare).route;
        if (network_.type_of(route) != network_.type_of(other) && random_.below(2) == 0)
            gap = network_.start(route);
        if (route != other) swap_tails(gap, spare, removal);
    }

    /// Joins the stretch up to `a` with that after `b`, and the other way round; or, backwards, the
    /// two heads and the two tails. Does nothing unless the loads fit.
    void swap_tails(int a, int b, Removal& removal) {
        const int route_a = trial_.node(a).route;
        const int route_b = trial_.node(b).route;
        const double head_a = load_up_to(a);
        const double head_b = load_up_to(b);
        const double total =
            trial_.total(route_a).segment.load + trial_.total(route_b).segment.load;
        const auto fits = [&](double load_a) {
            return load_a <= network_.limit(route_a).load &&
                   total - load_a <= network_.limit(route_b).load;
        };
        const bool fits_straight = fits(head_a + trial_.total(route_b).segment.load - head_b);
        const bool turns = !network_.is_directed() && fits(head_a + head_b) &&
                           (!fits_straight || random_.below(2) == 0);
        if (!fits_straight && !turns) return;
        subproblem_.state.list(network_, route_a, old_a_);
        subproblem_.state.list(network_, route_b, old_b_);
        const auto tail_a = std::ranges::find(old_a_, a) + 1;
        const auto tail_b = std::ranges::find(old_b_, b) + 1;
        const auto backwards = [](auto position) { return std::make_reverse_iterator(position); };
        new_a_.assign(old_a_.begin(), tail_a);
        if (turns) {
            new_a_.insert(new_a_.end(), backwards(tail_b), backwards(old_b_.begin() + 1));
            new_b_.assign(1, old_b_.front());
            new_b_.insert(new_b_.end(), backwards(old_a_.end() - 1), backwards(tail_a));
            removal.positions.push_back(new_b_.back());
            new_b_.insert(new_b_.end(), tail_b, old_b_.end() - 1);
        } else {
            new_a_.insert(new_a_.end(), tail_b, old_b_.end() - 1);
            new_b_.assign(old_b_.begin(), tail_b);
            new_b_.insert(new_b_.end(), tail_a, old_a_.end() - 1);
        }
        new_a_.push_back(old_a_.back());
        new_b_.push_back(old_b_.back());
        trial_.assign(route_a, new_a_);
        trial_.assign(route_b, new_b_);
    }

    [[nodiscard]] double load_up_to(int node) const {
        double load = 0;
        for (; network_.is_customer(node); node = trial_.node(node).previous)
            load += network_.visit(node).load;
        return load;
    }

    /// A route on its way to a far place passes customers that are neighbours of none of its own.
    void add_passing_edges(Removal& removal) {
        constexpr int kMostTried = 64;
        constexpr int kKept = 3;
        std::array<std::pair<double, int>, kKept + 1> best;
        best.fill({HUGE_VAL, -1});
        const auto count = static_cast<int>(passing_.size());
        for (int i = 0; i < std::min(count, kMostTried); ++i) {
            int from = count <= kMostTried ? passing_[i] : draw(passing_);
            from = trial_.node(from).next < 0 ? trial_.node(from).previous : from;
            const LinkedRoutes::Node& node = trial_.node(from);
            if (node.route < 0) continue;
            // Chance lets every edge have its turn where there are few.
            const double detour = network_.distance(from, removal.seed) +
                                  network_.distance(removal.seed, node.next) - node.leg;
            best[kKept] = {detour + 2 * network_.spacing() * random_.unit(), from};
            for (int at = kKept; at > 0 && best[at] < best[at - 1]; --at)
                std::swap(best[at], best[at - 1]);
        }
        for (int i = 0; i < kKept && best[i].second >= 0; ++i)
            removal.positions.push_back(best[i].second);
    }

    Subproblem& subproblem_;
    const Network& network_;
    Random& random_;
    Trial& trial_;
    bool is_packed_;
    double strings_;  ///< A ruin has one, and a random share of so many more.
    double tail_chance_ = 0;
    std::vector<int> at_home_;  ///< The routes that had no customers when the sweep began.
    std::vector<int> passing_;  ///< The nodes at the depots and before long edges.
    std::vector<int> old_a_, old_b_, new_a_, new_b_;
};

}  // namespace gputsp::detail
