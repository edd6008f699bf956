// The columns of a fleet: loads, service times, windows, shipments, skills, prizes and priorities.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// A cell such as "8-12" or "8-10; 14-16", in which either end of a window may be left out. Throws
/// `InvalidInput` that quotes it.
[[nodiscard]] std::vector<TimeWindow> parse_windows(std::string_view cell, char decimal_mark);

/// The column that an option names. It then counts as used.
[[nodiscard]] int use_column(Input& input, const Table& table, const std::string& given,
                             const Message& option);

/// Those that the options name.
void read_fleet_columns(Input& input, const Table& table, const ReadOptions& options);

}  // namespace gputsp::io
