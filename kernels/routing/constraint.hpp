// What a constraint is. Each has a file in constraints/, and is of one of two kinds.
//
// A *sum* has a segment of one number, and joins two by adding them. It derives from `Sum`, states
// what stops and legs add, and has
//
//   static void assess(Amount sum, const Vehicle&, Assessment&)    adds a whole route's figures
//
// A route keeps only its totals of these, and a move updates them in constant time.
//
// For an *ordered* constraint the order of the stops matters, and nothing can be subtracted. It is
// the type of its own segment, with
//
//   static Self at_stop(const Network&, int node)
//   static Self at_start(const Vehicle&), at_finish(const Vehicle&)
//   static Self join(const Self& head, Leg, const Self& tail, const Vehicle&)    associative
//   void assess(const Vehicle&, Assessment&) const
//   bool is_lost(const Vehicle&) const    whether every route that begins so has a violation
//
// A route keeps these for its heads and tails, and a move is priced by joining a few.
//
// Source: Vidal, Crainic, Gendreau and Prins, "A unified solution framework for multi-attribute
// vehicle routing problems".
#pragma once

#include "routing/network.hpp"

namespace gputsp::detail::routing {

/// What the constraints say of a route.
struct Assessment {
    double violation = 0;  ///< 1 is as much as a whole limit.
    Amount length = 0;
    Amount duration = 0;

    /// Of a route that has stops.
    [[nodiscard]] GPUTSP_INLINE double cost(const Vehicle& vehicle) const {
        return vehicle.fixed_cost + vehicle.length_cost * static_cast<double>(length) +
               vehicle.duration_cost * static_cast<double>(duration);
    }
};

/// What a sum need not state.
struct Sum {
    /// It is kept beside the node. A depot has 0.
    [[nodiscard]] GPUTSP_INLINE static Amount of_stop(const Network&, int /*node*/) { return 0; }
    /// What the stop that has this amount adds to the vehicle's route.
    [[nodiscard]] GPUTSP_INLINE static Amount of_visit(Amount amount, const Network&,
                                                       const Vehicle&) {
        return amount;
    }
    [[nodiscard]] GPUTSP_INLINE static Amount of_leg(Leg) { return 0; }
};

}  // namespace gputsp::detail::routing
