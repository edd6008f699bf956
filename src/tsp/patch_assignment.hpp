#pragma once

#include <vector>

#include "cost/matrix.hpp"

namespace gputsp::detail {

/// A cycle through all stops of a full directed matrix, from the cycles of an assignment. Empty if
/// the assignment is not whole, or has too many cycles for that to be short.
[[nodiscard]] std::vector<City> patch_assignment(const MatrixView& matrix,
                                                 std::vector<City> predecessors);

}  // namespace gputsp::detail
