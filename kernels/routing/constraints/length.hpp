// A route's length, with its limit. Each missing link is a violation by itself, and no part of
// that.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct Length : Sum {
    [[nodiscard]] GPUTSP_INLINE static Amount of_leg(Leg leg) { return leg.length; }

    GPUTSP_INLINE static void assess(Amount length, const Vehicle& vehicle, Assessment& route) {
        route.length = length;
        if (length >= vehicle.missing_link) [[unlikely]] {
            const Amount missing_links = length / vehicle.missing_link;
            route.violation += static_cast<double>(missing_links);
            length -= missing_links * vehicle.missing_link;
        }
        route.violation += vehicle.length.excess(length);
    }
};

}  // namespace gputsp::detail::routing
