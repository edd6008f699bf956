// Concorde's files of points. They begin with a line of counts: the points, and perhaps the edges
// that follow them.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// The lines of points, if the file is Concorde's; otherwise all of its contents. Two counts could
/// as well be a stop, so with no edges they are counts only in a file called *.qs. Adds to `notes`
/// either way, and throws `InvalidInput` for a file of edges alone.
[[nodiscard]] std::string_view without_counts(const Source& source, const ReadOptions& options,
                                              Notes& notes);

}  // namespace gputsp::io
