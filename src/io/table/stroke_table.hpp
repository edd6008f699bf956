// Strokes in a table: a row has a line's two ends.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// Whether its columns are x1, y1, x2 and y2, and nothing says that the stops are points.
[[nodiscard]] bool has_strokes(const Table& table, const ReadOptions& options);

[[nodiscard]] Input read_strokes(Table table, const ReadOptions& options, Notes notes);

}  // namespace gputsp::io
