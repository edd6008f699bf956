// Which columns of a table mean what.
#pragma once

#include <optional>

#include "io/input.hpp"

namespace gputsp::io {

struct Axes {
    int x = 0;  ///< Or the longitude.
    int y = 1;  ///< Or the latitude.
    bool geographic = false;
    bool may_be_degrees = false;  ///< Nothing but the want of names makes it a plane.
};

[[nodiscard]] bool looks_numeric(const Cell& cell);

/// Whether `cells` name a pair of coordinates, or the columns that the options ask for.
[[nodiscard]] bool names_coordinates(const std::vector<Cell>& cells, const ReadOptions& options);

/// Throws `InvalidInput`, with the flags that would settle it, unless the choice is clear.
[[nodiscard]] Axes choose_axes(const Table& table, const ReadOptions& options);

/// The column that the user's `flag` gives by name or by number.
[[nodiscard]] int find_column(const Table& table, const std::string& given,
                              const std::string& flag);

[[nodiscard]] std::optional<int> guess_id_column(const Table& table);

}  // namespace gputsp::io
