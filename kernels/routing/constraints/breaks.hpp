// Time windows with a driver's break. The break lies anywhere on one leg, so it is no node and no
// move sees it. A segment has two schedules: without the break, and with it on the best leg so far.
// The best leg lets a route's head end soonest, or its tail begin latest.
//
// Invariant: the schedule with the break is a real one. It keeps the windows if any does. Its
// duration is the least only where the join is at the best leg, so `kDependsOnCut` is set.
// Source: this library's own.
#pragma once

#include "routing/constraints/time_windows.hpp"

namespace gputsp::detail::routing {

struct Breaks {
    static constexpr bool kDependsOnCut = true;

    TimeWindows plain, rested;
    bool is_rested;  ///< A lone node has no leg for the break.
    bool has_start, has_finish;

    [[nodiscard]] GPUTSP_INLINE static Breaks at_stop(const Network& network, int node) {
        return {TimeWindows::at_stop(network, node), {}, false, false, false};
    }
    [[nodiscard]] GPUTSP_INLINE static Breaks at_start(const Vehicle& vehicle) {
        return {TimeWindows::at_start(vehicle), {}, false, true, false};
    }
    [[nodiscard]] GPUTSP_INLINE static Breaks at_finish(const Vehicle& vehicle) {
        return {TimeWindows::at_finish(vehicle), {}, false, false, true};
    }

    /// The driver may do any part of the leg before the break, so he may set out that much earlier.
    [[nodiscard]] GPUTSP_INLINE static TimeWindows join_with_break(const TimeWindows& head, Leg leg,
                                                                   const TimeWindows& tail,
                                                                   const Vehicle& vehicle) {
        const TimeWindows way{leg.time + vehicle.break_duration, 0,
                              vehicle.break_window.earliest - leg.time,
                              vehicle.break_window.latest};
        return TimeWindows::join(TimeWindows::join(head, {}, way, vehicle), {}, tail, vehicle);
    }

    [[nodiscard]] GPUTSP_INLINE static Breaks join(const Breaks& head, Leg leg, const Breaks& tail,
                                                   const Vehicle& vehicle) {
        Breaks both{TimeWindows::join(head.plain, leg, tail.plain, vehicle),
                    {},
                    vehicle.has_break,
                    head.has_start,
                    tail.has_finish};
        if (!vehicle.has_break) return both;
        both.rested = join_with_break(head.plain, leg, tail.plain, vehicle);
        if (head.is_rested) both.consider(TimeWindows::join(head.rested, leg, tail.plain, vehicle));
        if (tail.is_rested) both.consider(TimeWindows::join(head.plain, leg, tail.rested, vehicle));
        return both;
    }

    GPUTSP_INLINE void assess(const Vehicle& vehicle, Assessment& route) const {
        (is_rested ? rested : plain).assess(vehicle, route);
    }

    [[nodiscard]] GPUTSP_INLINE bool is_lost(const Vehicle& vehicle) const {
        return plain.is_lost(vehicle);
    }

private:
    /// How little time the schedule leaves to the rest of the route.
    [[nodiscard]] GPUTSP_INLINE Amount tightness(const TimeWindows& schedule) const {
        if (has_start == has_finish) return 0;
        return has_start ? schedule.earliest + schedule.duration : -schedule.latest;
    }

    GPUTSP_INLINE void consider(const TimeWindows& other) {
        const bool is_better =
            other.time_warp != rested.time_warp     ? other.time_warp < rested.time_warp
            : tightness(other) != tightness(rested) ? tightness(other) < tightness(rested)
                                                    : other.duration < rested.duration;
        if (is_better) rested = other;
    }
};

}  // namespace gputsp::detail::routing
