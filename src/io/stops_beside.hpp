// A second file that says who and where the stops of a matrix, or of a list of links, are.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// Its rows are matched to the stops by name where both have names, and else by position. The
/// options' columns are its own.
void attach_stops(const Source& source, const ReadOptions& options, Input& input);

}  // namespace gputsp::io
