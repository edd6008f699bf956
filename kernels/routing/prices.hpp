// What a route counts for in a search, as a length.
//
// Under min-max there is a soft maximum: routes whose peak is near `level` count in full, higher
// ones ever more, and those lower by several times `softness` only by `floor`.
#pragma once

#include "base/elementary.hpp"
#include "base/random.hpp"
#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct Prices {
    double floor = 1;
    double level = 0;
    double softness = 0;  ///< 0 for min-sum.
    double speed = 0;     ///< Where the peak is a duration, this makes it a length; else 0.
    double penalty = 0;   ///< For each unit of violation.
    double shortage = 0;  ///< For each stop that a route has too few.
    /// For a required request that is left out, times its urgency.
    double absence = HUGE_VAL;
    /// Whether a move may add to the violation.
    bool is_lenient = false;
    /// Whether `floor` weighs the peak in place of the cost. Times of their own may have little to
    /// do with lengths, which would then lead the search astray.
    bool is_led_by_peak = false;

    [[nodiscard]] GPUTSP_INLINE double peak(const Assessment& route) const {
        return speed > 0 ? static_cast<double>(route.duration) * speed
                         : static_cast<double>(route.length);
    }
    /// What `floor` weighs, of a route that has stops.
    [[nodiscard]] GPUTSP_INLINE double base(const Assessment& route, const Vehicle& vehicle) const {
        return is_led_by_peak ? peak(route) : route.cost(vehicle);
    }
    /// What a little more costs at this peak.
    [[nodiscard]] GPUTSP_INLINE double slope(double at) const {
        return softness > 0 ? exponential(greater(-600.0, lesser(40.0, (at - level) / softness)))
                            : 0;
    }
};

/// How much worse a move may make things this time: the Metropolis rule.
GPUTSP_INLINE double draw_tolerance(double temperature, Random& random) {
    return -temperature * logarithm(1 - random.unit());
}

}  // namespace gputsp::detail::routing
