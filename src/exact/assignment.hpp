#pragma once

#include "base/deadline.hpp"
#include "cost/matrix.hpp"

#include <vector>

namespace gputsp::detail {

/// For a directed matrix, what to take off the links into each stop and out of it, as
/// `MatrixView::duals` has them. Empty if the deadline came first.
[[nodiscard]] std::vector<double> find_duals(const MatrixView& matrix, const Deadline& deadline);

}  // namespace gputsp::detail
