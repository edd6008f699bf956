#pragma once

#include "base/invariants.hpp"
#include "vrp/linked_routes.hpp"
#include "vrp/prices.hpp"

namespace gputsp::detail {

/// The routes that one thread may change in a sweep, and the terms on which it does.
struct Subproblem {
    const Network& network;
    LinkedRoutes& state;
    std::span<const int> routes;
    std::span<const int> customers;
    std::span<const int>
        subproblem_of;  ///< By customer. Other subproblems' nodes must not be read.
    int index;
    Prices prices;
    double temperature;
    Random random;

    [[nodiscard]] bool holds(int customer) const { return subproblem_of[customer] == index; }

    [[nodiscard]] bool is_sound() const {
        return std::ranges::all_of(routes,
                                   [&](int route) { return state.is_sound(network, route); });
    }

    /// How much worse a move may make things this time: the Metropolis rule.
    [[nodiscard]] double draw_tolerance() { return -temperature * std::log(1 - random.unit()); }
};

/// Lists of routes that lie together, with at most `largest` customers each where the routes allow.
[[nodiscard]] Lists draw_subproblems(const Network& network, const LinkedRoutes& state, int largest,
                                     Random& random);

/// Removes a few nearby strings of customers and reinserts them greedily, `count` times. Calls
/// `accepted` after each change that it keeps.
void ruin_and_recreate(Subproblem& subproblem, int count, const Deadline& deadline,
                       const std::function<void()>& accepted);

/// One pass of the moves that span whole stretches: reversal within a route, and the exchange of
/// segments or tails between two. `positions` is working memory with an item for each node.
void exchange_segments(Subproblem& subproblem, std::span<int> positions);

}  // namespace gputsp::detail
