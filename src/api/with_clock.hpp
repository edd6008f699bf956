// The entry points, with the clock that their time limits go by.
#pragma once

#include <gputsp/solve.hpp>

#include "base/clock.hpp"

namespace gputsp::detail {

[[nodiscard]] Solution solve(const Problem& problem, const Options& options, const Clock& clock);
[[nodiscard]] std::vector<Solution> solve_batch(std::span<const Problem> problems,
                                                const Options& options, const Clock& clock);
[[nodiscard]] Clustering cluster(const Problem& problem, const Options& options,
                                 const Clock& clock);
[[nodiscard]] Solution merge(const Problem& problem, const std::vector<std::vector<int>>& cycles,
                             const Options& options, const Clock& clock);

}  // namespace gputsp::detail
