// Two routes swap their tails: the move known as 2-opt*. It is made between the gaps of a ruin,
// whose stops then fill up the new routes.
//
// Source: Potvin and Rousseau, "An exchange heuristic for routeing problems with time windows".
#pragma once

#include "routing/trial.hpp"

namespace gputsp::detail::routing {

/// What a route has up to and including a node.
struct Head {
    Amount load = 0;
    int shipments = 0;  ///< Those that are still aboard.

    template <class Model>
    GPUTSP_INLINE Head(const Trial<Model>& trial, int node) {
        for (; trial.is_stop(node); node = trial.previous(node)) {
            load += trial.amounts(node).template get<Load>();
            if (const Role role = trial.role(node); role.delivery != kNoNode)
                shipments += role.is_delivery ? -1 : 1;
        }
    }
};

/// Whether the head up to `a` can go on with the tail after `b`, by the ordered constraints. It
/// takes that tail's finish for its own, so it may err between vehicles that differ.
template <class Model>
GPUTSP_INLINE bool may_follow([[maybe_unused]] Trial<Model>& trial, [[maybe_unused]] int a,
                              [[maybe_unused]] int b) {
    if constexpr (Model::kIsOrdered) {
        trial.refresh(a);
        trial.refresh(b);
        const Vehicle& vehicle = *trial.account_at(a).vehicle;
        const Leg leg = trial.any_leg(a, trial.next(b));
        return !trial.head(a).then(leg, trial.tail(trial.next(b)), vehicle).is_lost(vehicle);
    } else {
        return true;
    }
}

/// Joins the head up to `a` with the tail after `b`, and the other way round. Or, backwards, it
/// joins the two heads and the two tails, and then returns the node before the tails' joint. It
/// does nothing unless the loads fit, and no shipment is parted.
template <class Model>
GPUTSP_HD int swap_tails(Trial<Model>& trial, int a, int b, Random& random) {
    const int route_a = trial.route_of(a);
    const int route_b = trial.route_of(b);
    const Head head_a(trial, a);
    const Head head_b(trial, b);
    if (head_a.shipments != 0 || head_b.shipments != 0) return kNoNode;
    const auto load_of = [&](int route) { return trial.account(route).sums.template get<Load>(); };
    const auto fits = [&](Amount load_a) {
        if (trial.network().style.is_reckless) return true;
        return load_a <= trial.account(route_a).vehicle->capacities[0].most &&
               load_of(route_a) + load_of(route_b) - load_a <=
                   trial.account(route_b).vehicle->capacities[0].most;
    };
    const bool fits_straight = fits(head_a.load + load_of(route_b) - head_b.load) &&
                               may_follow(trial, a, b) && may_follow(trial, b, a);
    const bool turns = trial.network().may_turn && fits(head_a.load + head_b.load) &&
                       (!fits_straight || random.below(2) == 0);
    if (!fits_straight && !turns) return kNoNode;
    const int after_b = trial.next(b);
    trial.exchange({a, trial.last(route_a)},
                   turns ? Stretch{trial.start(route_b), b} : Stretch{b, trial.last(route_b)},
                   turns);
    return turns ? trial.previous(after_b) : kNoNode;
}

}  // namespace gputsp::detail::routing
