// The time of a route's travel and service, where nothing makes it wait.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct Duration : Sum {
    [[nodiscard]] GPUTSP_INLINE static Amount of_stop(const Network& network, int node) {
        return network.services.or_default(node);
    }
    [[nodiscard]] GPUTSP_INLINE static Amount of_leg(Leg leg) { return leg.time; }

    GPUTSP_INLINE static void assess(Amount duration, const Vehicle& vehicle, Assessment& route) {
        route.duration = duration;
        route.violation += vehicle.duration.excess(duration);
    }
};

}  // namespace gputsp::detail::routing
