#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace gputsp::detail {

/// Sums of a few hundred such costs still fit their type.
inline constexpr std::int32_t kMostAssignmentCost = 1 << 20;
inline constexpr int kLargestAssignment = 256;

/// Each row's column in a cheapest assignment. `costs` has the rows of a square, end to end.
[[nodiscard]] std::vector<int> assign_rows(std::span<const std::int32_t> costs, int size);

}  // namespace gputsp::detail
