// Roads are nearly the same both ways, and a search that may reverse stretches is far stronger than
// one that may not. So their first tour is found with each distance the mean of its two ways.
#pragma once

#include <optional>

#include "base/deadline.hpp"
#include "model/problem_data.hpp"

namespace gputsp::detail {

/// The symmetric problem, in units of its own. Nothing unless the problem is a directed matrix
/// whose short links are much alike both ways, and no fixed edge says which way to go.
[[nodiscard]] std::optional<ProblemData> symmetrise(const ProblemData& problem,
                                                    const Deadline& deadline);

/// A route of that problem in its shorter direction, of those that the shape allows.
[[nodiscard]] std::vector<City> better_direction(const ProblemData& problem,
                                                 std::vector<City> route);

}  // namespace gputsp::detail
