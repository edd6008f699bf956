// The load of the first kind with which a vehicle leaves its start. It tells quickly which routes
// have room for a stop. cargo.hpp has the other kinds, and loads that come aboard on the way.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct Load : Sum {
    [[nodiscard]] GPUTSP_INLINE static Amount of_stop(const Network& network, int node) {
        return network.demands.or_default(std::int64_t{node} * network.load_kinds);
    }

    GPUTSP_INLINE static void assess(Amount load, const Vehicle& vehicle, Assessment& route) {
        route.violation += vehicle.capacities[0].excess(load);
    }
};

}  // namespace gputsp::detail::routing
