// A reader for each kind of file.
#pragma once

#include "io/input.hpp"
#include "io/read/input_file.hpp"

namespace gputsp::io {

[[nodiscard]] bool is_tsplib(std::string_view contents);
/// The length of a TSPLIB file's part before its matrix, or 0 if `beginning` does not have that.
[[nodiscard]] std::size_t bytes_before_matrix(std::string_view beginning);
/// With `rest`, the source is only that part.
[[nodiscard]] Input read_tsplib(const Source& source, const ReadOptions& options,
                                InputFile* rest = nullptr);
[[nodiscard]] Input read_table(Source source, const ReadOptions& options);
[[nodiscard]] Input read_json(Source source, const ReadOptions& options);
[[nodiscard]] Input read_xml(const Source& source, const ReadOptions& options);

}  // namespace gputsp::io
