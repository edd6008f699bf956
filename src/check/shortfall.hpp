#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput`, with the stop or the shortfall, if a fleet's limits plainly allow no
/// routes.
void check_shortfall(const ProblemData& problem);

}  // namespace gputsp::detail
