// Builds without NDEBUG assert the algorithms' invariants, on the host and on the device.
#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <span>
#include <vector>

namespace gputsp::detail {

/// For the work that an assertion needs done beforehand.
#ifdef NDEBUG
inline constexpr bool kAsserts = false;
#else
inline constexpr bool kAsserts = true;
#endif

/// Whether `items` has each of 0 to `size` - 1 once.
[[nodiscard]] inline bool visits_each_once(std::span<const int> items, int size) {
    std::vector<bool> seen(size);
    for (const int item : items) {
        if (item < 0 || item >= size || seen[item]) return false;
        seen[item] = true;
    }
    return std::ssize(items) == size;
}

/// Whether a length that was kept up to date move by move has only drifted from the measured one.
[[nodiscard]] inline bool is_close(double kept, double measured, double scale) {
    return std::abs(kept - measured) <= 1e-6 * std::max(measured, scale);
}

}  // namespace gputsp::detail
