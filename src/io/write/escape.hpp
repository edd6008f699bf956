// Users' text, made safe for each format. It is valid UTF-8 already.
#pragma once

#include <string>
#include <string_view>

#include "io/read/words.hpp"

namespace gputsp::io {

[[nodiscard]] inline std::string hex_byte(unsigned char byte) {
    constexpr std::string_view kHex = "0123456789abcdef";
    return {kHex[byte >> 4], kHex[byte & 15]};
}

/// With its quotes.
[[nodiscard]] inline std::string json_string(std::string_view value) {
    std::string escaped = "\"";
    for (const char c : value) {
        if (static_cast<unsigned char>(c) < 0x20) {
            escaped.append("\\u00").append(hex_byte(c));
        } else {
            escaped.append(c == '"' || c == '\\' ? 1 : 0, '\\').append(1, c);
        }
    }
    return escaped + '"';
}

/// What XML cannot hold at all becomes a space.
[[nodiscard]] inline std::string xml_text(std::string_view value) {
    std::string escaped;
    for (std::size_t i = 0; i < value.size(); ++i) {
        const char c = value[i];
        const bool is_no_character =
            value.substr(i, 3) == "\xEF\xBF\xBE" || value.substr(i, 3) == "\xEF\xBF\xBF";
        i += is_no_character ? 2 : 0;
        if (is_no_character || static_cast<unsigned char>(c) < 0x20) {
            escaped += ' ';
        } else {
            escaped += c == '&'   ? "&amp;"
                       : c == '<' ? "&lt;"
                       : c == '>' ? "&gt;"
                       : c == '"' ? "&quot;"
                                  : std::string_view(&c, 1);
        }
    }
    return escaped;
}

/// A spreadsheet would run a cell that begins like a formula. A leading apostrophe makes it text.
[[nodiscard]] inline std::string spreadsheet_text(const std::string& value) {
    const std::string_view bare = trim(value);
    const bool is_formula = !bare.empty() &&
                            std::string_view("=+-@").find(bare[0]) != std::string_view::npos &&
                            !parse_written_number(bare, '.') && !parse_written_number(bare, ',');
    return is_formula ? "'" + value : value;
}

}  // namespace gputsp::io
