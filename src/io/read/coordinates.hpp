// A table's two columns of coordinates, as numbers.
#pragma once

#include "io/read/columns.hpp"

namespace gputsp::io {

/// Sets the table's decimal mark, and adds to `notes` if that is a guess. Throws `InvalidInput`
/// that names the first faulty row.
[[nodiscard]] std::vector<Point> read_points(Table& table, const Axes& axes,
                                             const ReadOptions& options,
                                             std::vector<std::string>& notes);

/// Throws `InvalidInput` that names the first row whose point is no longitude and latitude.
void check_on_globe(const Table& table, const Axes& axes, const std::vector<Point>& points);

}  // namespace gputsp::io
