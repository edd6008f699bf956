#pragma once

#include "base/buffer.hpp"
#include "base/deadline.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

/// Runs one job of a batch whose plan has a population. The result is never longer than the tour
/// given.
template <class Cost>
void evolve_job(Memory& memory, const BatchTask<Cost>& task, int job, const Deadline& deadline);

}  // namespace gputsp::detail
