// A reader for each kind of file.
#pragma once

#include "io/input.hpp"
#include "io/read/input_file.hpp"

namespace gputsp::io {

/// With `rest`, the source is only the part before the matrix.
[[nodiscard]] Input read_tsplib(const Source& source, const ReadOptions& options,
                                InputFile* rest = nullptr);
[[nodiscard]] Input read_table(Source source, const ReadOptions& options);
[[nodiscard]] Input read_json(Source source, const ReadOptions& options);
[[nodiscard]] Input read_xml(const Source& source, const ReadOptions& options);

}  // namespace gputsp::io
