// The one place where bytes become text.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "model/advice.hpp"

namespace gputsp::io {

using detail::advised;
using detail::excerpt;
using detail::invalid_input;
using detail::Message;
using detail::text;
using detail::operator""_option;

/// No line may be longer, except in JSON. A matrix row of the largest size takes a tenth of it.
inline constexpr std::size_t kMaxLineBytes = std::size_t{16} << 20;

/// `decode` leaves room for so many bytes after the contents, which the JSON parser reads past.
inline constexpr std::size_t kSourcePadding = 64;

/// A file's contents as UTF-8, with every line ending in a line feed.
struct Source {
    std::string name;
    std::string contents;
    std::string encoding{};         ///< That of the file; empty for plain UTF-8.
    std::int64_t lines_before = 0;  ///< In the file, if this is a later piece of it.

    /// Throws `InvalidInput` that names the file and the line.
    [[noreturn]] void fail(std::int64_t line, const Message& cause) const;
    /// Throws `InvalidInput` that names the line on which a piece of `contents` begins.
    [[noreturn]] void fail_at(std::string_view piece, const Message& cause) const;
    [[noreturn]] void refuse_long_line(std::string_view line) const;

    [[nodiscard]] std::string_view from(std::size_t offset) const {
        return std::string_view(contents).substr(offset);
    }
    [[nodiscard]] std::string_view end() const { return from(contents.size() - 1); }
};

/// The bytes are in the encoding of their byte-order mark, or else in `encoding`, or else UTF-8.
[[nodiscard]] Source decode(std::string_view name, std::string bytes,
                            const std::string& encoding = "");

/// As `decode`, for the bytes that follow `before` in its file. There may be none.
[[nodiscard]] Source decode_next(const Source& before, std::string bytes);

/// A name from the system or the command line, with U+FFFD for each byte that is not UTF-8.
[[nodiscard]] std::string as_utf8(std::string_view bytes);

/// Text for a terminal: UTF-8, with a blank for each character that would control it.
[[nodiscard]] inline std::string printable(std::string_view bytes) {
    return detail::without_controls(as_utf8(bytes));
}

}  // namespace gputsp::io
