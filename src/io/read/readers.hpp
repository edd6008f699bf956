// A reader for each kind of file.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

[[nodiscard]] bool is_tsplib(std::string_view contents);
[[nodiscard]] Input read_tsplib(const Source& source, const ReadOptions& options);
[[nodiscard]] Input read_table(Source source, const ReadOptions& options);
[[nodiscard]] Input read_json(Source source, const ReadOptions& options);
[[nodiscard]] Input read_xml(const Source& source, const ReadOptions& options);

}  // namespace gputsp::io
