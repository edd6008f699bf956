// A route's length, with its limit. Each missing link is a violation too.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct Length : Sum {
    [[nodiscard]] GPUTSP_INLINE static Amount of_leg(Leg leg) { return leg.length; }

    GPUTSP_INLINE static void assess(Amount length, const Vehicle& vehicle, Assessment& route) {
        route.length = length;
        route.violation += vehicle.length.excess(length);
        if (length < vehicle.missing_link) [[likely]]
            return;
        const Amount missing_links = length / vehicle.missing_link;
        route.violation += static_cast<double>(missing_links);
    }
};

}  // namespace gputsp::detail::routing
