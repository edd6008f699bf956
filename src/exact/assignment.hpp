#pragma once

#include "base/deadline.hpp"
#include "cost/matrix.hpp"

#include <vector>

namespace gputsp::detail {

/// For a directed matrix, what to take off the links into each stop and out of it, as
/// `MatrixView::discounts` has them. Empty if the deadline came first.
[[nodiscard]] std::vector<double> find_discounts(const MatrixView& matrix,
                                                 const Deadline& deadline);

}  // namespace gputsp::detail
