// A table's coordinates, as numbers.
#pragma once

#include "io/table/columns.hpp"

namespace gputsp::io {

/// Reads those of `table.axes`. Sets the table's decimal mark, and adds to `notes` if that is a
/// guess. Throws `InvalidInput` that names the first faulty row.
[[nodiscard]] std::vector<Point> read_points(Table& table, const ReadOptions& options,
                                             Notes& notes);

/// Another column of numbers, read as the coordinates are.
[[nodiscard]] std::vector<double> read_numbers(const Table& table, int column,
                                               const ReadOptions& options);

/// A column of demands or times, none of them negative. An empty cell gives NaN.
[[nodiscard]] std::vector<double> read_amounts(const Table& table, int column,
                                               const ReadOptions& options, Notes& notes);

/// Throws `InvalidInput` that names the first row whose point is no longitude and latitude.
void check_geographic(const Table& table, const std::vector<Point>& points, const Message& advice);

}  // namespace gputsp::io
