#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// A table with a row for each vehicle type, whose starts and ends are stops of `input`. Notes
/// go to the input's.
[[nodiscard]] std::vector<Vehicle> read_vehicles(const Source& source, const ReadOptions& options,
                                                 Input& input);

}  // namespace gputsp::io
