// Input that has two readings is refused, and the message advises the option for each.
#pragma once

#include "base/message.hpp"
#include "model/excerpt.hpp"

namespace gputsp::detail {

/// The setting as data alone. A message has it for the plainer reading, which is the one that the
/// migration of an old pickle takes.
[[nodiscard]] inline MessagePiece advice(const MessagePiece& option, std::string_view value) {
    return {MessagePiece::Type::advice, text(option.words, '=', value)};
}

/// The setting as data and in words, such as "--decimal point".
[[nodiscard]] inline Message advised(const MessagePiece& option, std::string_view value) {
    constexpr std::string_view kBare = "abcdefghijklmnopqrstuvwxyz0123456789_,:";
    const bool is_bare = value.size() < 30 && value.find_first_not_of(kBare) == value.npos;
    return {advice(option, value), option, ' ', is_bare ? std::string(value) : excerpt(value)};
}

}  // namespace gputsp::detail
