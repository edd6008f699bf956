// Time windows, shifts, and a duration that includes waiting. A vehicle that comes late is thought
// to travel back in time, and that time warp is the violation.
//
// Invariant: a stretch that is begun between `earliest` and `latest` has the least duration and
// time warp that it can have.
// Source: Vidal, Crainic, Gendreau and Prins, "A hybrid genetic algorithm with adaptive diversity
// management for a large class of vehicle routing problems with time-windows".
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct TimeWindows {
    Amount duration, time_warp, earliest, latest;

    [[nodiscard]] GPUTSP_INLINE static TimeWindows at_stop(const Network& network, int node) {
        const Window window = network.windows.or_default(node);
        return {network.services.or_default(node), 0, window.earliest, window.latest};
    }
    [[nodiscard]] GPUTSP_INLINE static TimeWindows at_start(const Vehicle& vehicle) {
        return {0, 0, vehicle.shift.earliest, vehicle.shift.latest};
    }
    [[nodiscard]] GPUTSP_INLINE static TimeWindows at_finish(const Vehicle& vehicle) {
        return at_start(vehicle);
    }

    [[nodiscard]] GPUTSP_INLINE static TimeWindows join(const TimeWindows& head, Leg leg,
                                                        const TimeWindows& tail, const Vehicle&) {
        const Amount offset = head.duration - head.time_warp + leg.time;
        const Amount wait = greater<Amount>(tail.earliest - offset - head.latest, 0);
        const Amount warp = greater<Amount>(head.earliest + offset - tail.latest, 0);
        return {head.duration + leg.time + wait + tail.duration,
                head.time_warp + warp + tail.time_warp,
                greater(tail.earliest - offset, head.earliest) - wait,
                lesser(tail.latest - offset, head.latest) + warp};
    }

    GPUTSP_INLINE void assess(const Vehicle& vehicle, Assessment& route) const {
        route.duration = duration;
        route.violation += static_cast<double>(time_warp) * vehicle.lateness_rate +
                           vehicle.duration.excess(duration);
    }

    [[nodiscard]] GPUTSP_INLINE bool is_lost(const Vehicle& vehicle) const {
        return time_warp > 0 || duration > vehicle.duration.most;
    }
};

}  // namespace gputsp::detail::routing
