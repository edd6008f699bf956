// The coordinates of a table that does not name them one by one.
#pragma once

#include "io/input.hpp"
#include "io/table/profile.hpp"

namespace gputsp::io {

/// As `choose_axes`, from the cells and from what other names rule out.
[[nodiscard]] Axes unnamed_axes(const Table& table, const std::vector<Profile>& profiles,
                                const ReadOptions& options, Notes& notes);

/// The order in which a name such as "lat, lon" or "xy" has the coordinates, if it has both.
[[nodiscard]] std::optional<bool> names_y_first(std::string_view name);

}  // namespace gputsp::io
