// Which columns of a table mean what.
#pragma once

#include "io/input.hpp"
#include "io/table/profile.hpp"

namespace gputsp::io {

/// Whether `cells` name a pair of coordinates, or the columns that the options ask for.
[[nodiscard]] bool names_coordinates(const std::vector<Cell>& cells, const ReadOptions& options);

/// Goes by the options, the names and the cells, in that order, and adds each guess to `notes`.
/// Throws `InvalidInput`, with the options that would settle it, unless the choice is clear.
[[nodiscard]] Axes choose_axes(const Table& table, const ReadOptions& options, Notes& notes);

/// The column that the user's `option` gives by name or by number.
[[nodiscard]] int find_column(const Table& table, const std::string& given, const Message& option);

}  // namespace gputsp::io
