// The lines of a TSPLIB file, and what its first ones tell about it.
#pragma once

#include <string>
#include <string_view>

namespace gputsp::io {

struct Entry {
    std::string keyword;  ///< In lower case.
    std::string_view value;
};

/// Before a colon, a keyword may have several words: "TYPE OF DATA :" is not TYPE.
[[nodiscard]] Entry split_entry(std::string_view line);
/// "INFINITY" is a word.
[[nodiscard]] bool is_data(const Entry& entry);
/// "COMMENT_SECTION : none" is a keyword with its value.
[[nodiscard]] bool opens_section(const Entry& entry);

[[nodiscard]] bool is_tsplib(std::string_view contents);
/// The length of the file's part before its matrix, or 0 if `beginning` does not have that.
[[nodiscard]] std::size_t bytes_before_matrix(std::string_view beginning);

}  // namespace gputsp::io
