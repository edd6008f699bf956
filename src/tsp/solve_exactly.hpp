#pragma once

#include "exact/branch_and_cut.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

/// An optimal tour or, after the deadline or at `target`, the best tour and the best bound so far.
[[nodiscard]] Proof solve_exactly(const Job& job, const Cycle& cycle,
                                  std::span<const City> initial = {},
                                  std::optional<double> target = {});

}  // namespace gputsp::detail
