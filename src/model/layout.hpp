#pragma once

#include "cost/geometry.hpp"
#include "gputsp/problem.hpp"

namespace gputsp::detail {

/// Points in the plane whose distances resemble those of `geometry`'s matrix.
[[nodiscard]] std::vector<Point> lay_out(const Geometry& geometry);

}  // namespace gputsp::detail
