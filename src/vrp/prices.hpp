#pragma once

#include <algorithm>
#include <cmath>

#include "model/segment.hpp"

namespace gputsp::detail {

/// What a route's segment counts for in a search, as a length.
///
/// Under min-max there is a soft maximum: routes whose peak is near `level` count in full, higher
/// ones ever more, and those lower by several times `softness` only by `floor`.
struct Prices {
    double floor = 1;
    double level = 0;
    double softness = 0;  ///< 0 for min-sum.
    double speed = 0;     ///< Where the peak is a duration, this makes it a length; else 0.
    double penalty = 0;   ///< For each unit of excess.
    /// Whether the penalty is low enough for a move to break a limit.
    bool is_lenient = false;
    /// Whether `floor` weighs the peak in place of the length. Times of their own may have little
    /// to do with lengths, which would then lead the search astray.
    bool is_led_by_peak = false;

    [[nodiscard]] double peak(const Segment& segment) const {
        return speed > 0 ? segment.duration * speed : segment.length;
    }
    /// What `floor` weighs.
    [[nodiscard]] double base(const Segment& segment) const {
        return is_led_by_peak ? peak(segment) : segment.length;
    }
    /// What a little more peak costs.
    [[nodiscard]] double slope(const Segment& segment) const {
        return softness > 0 ? std::exp(std::min(40.0, (peak(segment) - level) / softness)) : 0;
    }
    [[nodiscard]] double of(const Segment& segment, double excess) const {
        return floor * base(segment) + softness * slope(segment) + penalty * excess;
    }
};

}  // namespace gputsp::detail
