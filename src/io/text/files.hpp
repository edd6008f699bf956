// Writing bytes without ever leaving half a file.
#pragma once

#include <string>
#include <string_view>

namespace gputsp::io {

/// Throws `InvalidInput` unless `write_file` could write `path` now.
void check_writable(const std::string& path);

/// Whether it is a pipe or a device, where writing may wait for ever.
[[nodiscard]] bool is_stream(const std::string& path);

/// Whether both names lead to one file, be it through links or before it exists.
[[nodiscard]] bool is_same_file(const std::string& a, const std::string& b);

/// Writes a temporary file beside `path` and renames it, so the old file stays whole even if the
/// process is killed. Throws `Error` on failure.
void write_file(const std::string& path, std::string_view bytes);

/// Throws `Error` if standard output is closed or full.
void write_standard_output(std::string_view bytes);

}  // namespace gputsp::io
