// When a length is good enough, for all that rounding does to it.
#pragma once

#include <cmath>
#include <optional>

namespace gputsp::detail {

/// Sums of fractions differ in their last digits by their order, and a length that was reported
/// must be a target that can be met.
[[nodiscard]] inline bool meets_target(double length, std::optional<double> target) {
    return target && length <= *target * (length == std::floor(length) ? 1 : 1 + 1e-12);
}

[[nodiscard]] inline bool meets_bound(double length, double bound) {
    return length <= bound * (1 + 1e-14);
}

}  // namespace gputsp::detail
