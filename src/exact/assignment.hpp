#pragma once

#include "base/deadline.hpp"
#include "cost/matrix.hpp"

#include <vector>

namespace gputsp::detail {

/// A rough solution of a directed matrix's assignment problem.
struct RoughAssignment {
    /// What to take off the links into each stop and out of it, as `MatrixView::duals` has them.
    std::vector<double> duals;
    std::vector<City> predecessors;  ///< `kNoCity` for a stop that nobody has bought.
};

/// Empty if the deadline came first.
[[nodiscard]] RoughAssignment solve_assignment(const MatrixView& matrix, const Deadline& deadline);

}  // namespace gputsp::detail
