// From a table to a problem, whichever kind of file the table came from.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

inline constexpr std::string_view kTotalNote = "the last row was taken as a total, not a stop: ";

/// Finds the coordinates among the columns, and reads them. `notes` are those made so far.
[[nodiscard]] Input read_stops(Table table, const ReadOptions& options, Notes notes);

/// The input of these stops, each of which has a row of the table.
[[nodiscard]] Input attach_table(const Problem& stops, Table table, const ReadOptions& options,
                                 Notes notes);

/// For a map, which has its points apart from the columns.
[[nodiscard]] Input read_map(std::vector<Point> points, Metric metric, Table table,
                             const ReadOptions& options, Notes notes);
/// Throws `InvalidInput` if a map's points should be degrees, and are not.
void check_map_points(const Table& table, const std::vector<Point>& points, Metric metric);

/// Whether a cell of the row says "Total" or the like.
[[nodiscard]] bool is_labelled_total(const Table& table, int row);

/// Sets the names, the groups and a fleet's amounts, where the options name a column.
void read_named_columns(Input& input, const Table& table, const ReadOptions& options);
/// As `read_named_columns`, and finds a column of names if the options give none.
void read_other_columns(Input& input, const Table& table, const ReadOptions& options);

/// For the output of an earlier run, whose added depots are no stops.
void note_added_depots(int count, Notes& notes);

/// Throws `InvalidInput` if the options name columns of coordinates, which such a `format` has not.
void refuse_axis_options(const Source& source, const ReadOptions& options, std::string_view format);

}  // namespace gputsp::io
