// The files that may stand beside an input: its stops' table, its legs' times and its vehicles.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// The path of each, or an empty one.
struct SideFiles {
    /// Who and where the stops of a matrix or of a list of links are. Its rows are matched by name
    /// where both have names, and else by position. The options' columns are its own.
    std::string stops{};
    std::string durations{};
    std::string vehicles{};
};

/// How to read the input itself, which leaves the columns to a file of stops if there is one.
[[nodiscard]] ReadOptions reading_beside(const SideFiles& files, const ReadOptions& options);

void attach_files(const SideFiles& files, const ReadOptions& options, Input& input);

/// Throws `InvalidInput` if the two name the same stops in different orders.
void attach_durations(const Input& times, Input& input);

}  // namespace gputsp::io
