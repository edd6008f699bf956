// Users' text as a message or a terminal may show it.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace gputsp::detail {

/// The bytes of the control character that UTF-8 text begins with: C0, DEL, C1, or one that turns
/// the direction of the text. It is 0 for any other character.
[[nodiscard]] inline std::size_t control_length(std::string_view rest) {
    const auto begins_in = [&](std::string_view low, std::string_view high) {
        return rest.substr(0, low.size()) >= low && rest.substr(0, low.size()) <= high;
    };
    if (static_cast<unsigned char>(rest[0]) < 0x20 || rest[0] == 0x7F) return 1;
    if (begins_in("\xC2\x80", "\xC2\x9F")) return 2;
    return begins_in("\xE2\x80\xA8", "\xE2\x80\xAE") || begins_in("\xE2\x81\xA6", "\xE2\x81\xA9")
               ? 3
               : 0;
}

/// The text with a blank for each control character.
[[nodiscard]] inline std::string without_controls(std::string_view rest) {
    std::string shown;
    while (!rest.empty()) {
        const std::size_t length = control_length(rest);
        shown += length > 0 ? ' ' : rest[0];
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return shown;
}

/// A piece of the input in quotes, cut short and free of control characters.
[[nodiscard]] inline std::string excerpt(std::string_view piece) {
    constexpr std::size_t kLongest = 40;
    std::size_t length = std::min(piece.size(), kLongest);
    while (length > 0 && length < piece.size() && (piece[length] & 0xC0) == 0x80) --length;
    return "'" + without_controls(piece.substr(0, length)) + (length < piece.size() ? "...'" : "'");
}

}  // namespace gputsp::detail
