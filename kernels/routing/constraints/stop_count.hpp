// The fewest and the most stops of a route.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct StopCount : Sum {
    [[nodiscard]] GPUTSP_INLINE static Amount of_stop(const Network&, int) { return 1; }

    GPUTSP_INLINE static void assess(Amount stops, const Vehicle& vehicle, Assessment& route) {
        route.violation += static_cast<double>(greater<Amount>(stops - vehicle.most_stops, 0));
    }

    /// The stops that a route lacks. Every ruined route may, so this counts only once a move is
    /// complete.
    [[nodiscard]] GPUTSP_INLINE static int shortage(int stops, const Vehicle& vehicle) {
        return stops == 0 && vehicle.may_stay_home ? 0 : greater(vehicle.least_stops - stops, 0);
    }
};

}  // namespace gputsp::detail::routing
