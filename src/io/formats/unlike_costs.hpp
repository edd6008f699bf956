// Numbers that can be read as costs, but were likely meant as something else.
#pragma once

#include <gputsp/problem.hpp>
#include <span>

#include "io/text/ignored.hpp"

namespace gputsp::io {

/// Throws `InvalidInput` that begins with `name` for a matrix of similarities, and for one that may
/// be a triangle with zeros on its other side.
void refuse_unlike_costs(std::string_view name, const Problem& matrix, bool has_unit_diagonal,
                         const Ignored& ignored);

/// Throws `InvalidInput` if links that go both ways have another cost for each. `names` may be
/// empty.
void refuse_two_way_links(std::span<const Edge> links, std::span<const double> costs,
                          const Problem& problem, const Ignored& ignored,
                          std::span<const std::string> names = {});

}  // namespace gputsp::io
