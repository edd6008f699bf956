// Names for stops that came without a table.
#pragma once

#include <span>

#include "io/input.hpp"

namespace gputsp::io {

/// Gives the input a table of the names and the coordinates, so that outputs show them.
void label_stops(Input& input, std::span<const std::string> names);

}  // namespace gputsp::io
