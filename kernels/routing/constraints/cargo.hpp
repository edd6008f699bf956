// The greatest load of each kind along a route. Deliveries are aboard from the start, collections
// up to the finish, and a shipment between its two stops.
//
// Source: Vidal, Crainic, Gendreau and Prins, "A unified solution framework for multi-attribute
// vehicle routing problems".
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

template <int Kinds>
struct Cargo {
    struct Kind {
        Amount delivered;  ///< Of what is aboard from the start.
        Amount picked_up;  ///< Less the shipments that are delivered.
        Amount peak;
    };
    Kind kinds[Kinds];

    [[nodiscard]] GPUTSP_INLINE static Cargo at_stop(const Network& network, int node) {
        Cargo cargo{};
        for (int kind = 0; kind < lesser(Kinds, network.load_kinds); ++kind) {
            const std::int64_t index = std::int64_t{node} * network.load_kinds + kind;
            const Amount demand = network.demands.or_default(index);
            const Amount pickup = network.pickups.or_default(index);
            cargo.kinds[kind] = {demand, pickup, greater(demand, pickup)};
        }
        return cargo;
    }
    [[nodiscard]] GPUTSP_INLINE static Cargo at_start(const Vehicle&) { return {}; }
    [[nodiscard]] GPUTSP_INLINE static Cargo at_finish(const Vehicle&) { return {}; }

    [[nodiscard]] GPUTSP_INLINE static Cargo join(const Cargo& head, Leg, const Cargo& tail,
                                                  const Vehicle&) {
        Cargo both;
        for (int kind = 0; kind < Kinds; ++kind) {
            const Kind& a = head.kinds[kind];
            const Kind& b = tail.kinds[kind];
            both.kinds[kind] = {a.delivered + b.delivered, a.picked_up + b.picked_up,
                                greater(a.peak + b.delivered, a.picked_up + b.peak)};
        }
        return both;
    }

    GPUTSP_INLINE void assess(const Vehicle& vehicle, Assessment& route) const {
        for (int kind = 0; kind < Kinds; ++kind)
            route.violation += vehicle.capacities[kind].excess(kinds[kind].peak);
    }

    [[nodiscard]] GPUTSP_INLINE bool is_lost(const Vehicle& vehicle) const {
        bool is_over = false;
        for (int kind = 0; kind < Kinds; ++kind)
            is_over |= kinds[kind].peak > vehicle.capacities[kind].most;
        return is_over;
    }
};

}  // namespace gputsp::detail::routing
