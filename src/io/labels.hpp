// The stops' names.
#pragma once

#include <span>

#include "io/input.hpp"

namespace gputsp::io {

/// Gives the input a table of the names and the coordinates, so that outputs show them.
void label_stops(Input& input, std::span<const std::string> names);

/// Where each of `wanted` stands among `names`, as spelt or else in any letter case. Empty unless
/// each has a place of its own.
[[nodiscard]] std::vector<int> match_names(std::span<const std::string> wanted,
                                           std::span<const std::string> names);

}  // namespace gputsp::io
