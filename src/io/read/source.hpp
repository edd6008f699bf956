// The one place where bytes become text.
#pragma once

#include <gputsp/error.hpp>
#include <memory>
#include <string>
#include <string_view>

#include "base/text.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::io {

using detail::MatrixCells;
using detail::MatrixLayout;
using detail::text;

/// No line may be longer, except in JSON. A matrix row of the largest size takes a tenth of it.
inline constexpr std::size_t kMaxLineBytes = std::size_t{16} << 20;

/// `decode` leaves room for so many bytes after the contents, which the JSON parser reads past.
inline constexpr std::size_t kSourcePadding = 64;

/// A file's contents as UTF-8, with every line ending in a line feed.
struct Source {
    std::string name;
    std::string contents;
    bool was_marked = false;        ///< It had a byte-order mark, or was not UTF-8.
    bool was_legacy = false;        ///< It was read as Windows-1252 for want of anything better.
    std::int64_t lines_before = 0;  ///< In the file, if this is a later piece of it.

    /// Throws `InvalidInput` that names the file and the line.
    [[noreturn]] void fail(std::int64_t line, const std::string& cause) const;
    /// The same, for the line on which a piece of `contents` begins.
    [[noreturn]] void fail_at(std::string_view piece, const std::string& cause) const;
    [[noreturn]] void refuse_long_line(std::string_view line) const;
    [[nodiscard]] std::string_view from(std::size_t offset) const {
        return std::string_view(contents).substr(offset);
    }
    [[nodiscard]] std::string_view end() const { return from(contents.size() - 1); }
};

[[nodiscard]] Source decode(std::string_view name, std::string bytes);

/// As `decode`, for text that follows `before` in a file of single bytes or UTF-8. It may be empty.
[[nodiscard]] Source decode_next(const Source& before, std::string_view bytes);

/// A name from the system or the command line as UTF-8. Other bytes are read as Windows-1252.
[[nodiscard]] std::string as_utf8(std::string_view bytes);

/// Text for a terminal: UTF-8, with a blank for each character that would control it.
[[nodiscard]] std::string printable(std::string_view bytes);

/// A piece of the input as a message may show it: quoted, short and free of control characters.
[[nodiscard]] std::string excerpt(std::string_view piece);

}  // namespace gputsp::io
