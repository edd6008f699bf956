// Words and numbers within a text.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gputsp::io {

/// Without the blanks around it, no-break spaces included.
[[nodiscard]] std::string_view trim(std::string_view piece);

[[nodiscard]] std::string to_lower(std::string_view piece);

/// Removes the first line from `rest` and returns it without its line feed.
[[nodiscard]] std::string_view take_line(std::string_view& rest);

/// Removes the first run of characters that are not blank from `rest`. Empty at its end.
[[nodiscard]] inline std::string_view take_word(std::string_view& rest) {
    const auto is_blank = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
    std::size_t begin = 0;
    while (begin < rest.size() && is_blank(rest[begin])) ++begin;
    std::size_t end = begin;
    while (end < rest.size() && !is_blank(rest[end])) ++end;
    const std::string_view word = rest.substr(begin, end - begin);
    rest.remove_prefix(end);
    return word;
}

/// Removes the first of `marks` that `rest` starts with, and says whether there was one.
template <class Marks>
bool take_any(std::string_view& rest, const Marks& marks) {
    for (const std::string_view mark : marks) {
        if (!rest.starts_with(mark)) continue;
        rest.remove_prefix(mark.size());
        return true;
    }
    return false;
}

/// Removes a sign, typographic or plain, and says whether it was a minus.
bool take_minus(std::string_view& rest);

[[nodiscard]] inline std::optional<std::int64_t> parse_integer(std::string_view word) {
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
    return value;
}

/// A number with a decimal point. NaN, infinity and overflow give a value that is not finite.
[[nodiscard]] inline std::optional<double> parse_number(std::string_view word) {
    if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
    // Whole numbers are common, and take a fraction of the time. Up to 15 digits are exact.
    std::uint64_t whole = 0;
    bool is_whole = !word.empty() && word.size() < 16;
    for (std::size_t i = 0; is_whole && i < word.size(); ++i) {
        const unsigned digit = static_cast<unsigned char>(word[i]) - unsigned{'0'};
        is_whole = digit < 10;
        whole = 10 * whole + digit;
    }
    if (is_whole) return static_cast<double>(static_cast<std::int64_t>(whole));
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (word.empty() || end != word.data() + word.size()) return std::nullopt;
    if (error == std::errc::result_out_of_range)
        return word.find("e-") != word.npos || word.find("E-") != word.npos ? 0 : HUGE_VAL;
    return value;
}

/// A number as people and spreadsheets write it: with `decimal_mark`, perhaps with its thousands
/// set apart, a typographic minus or a degree sign.
[[nodiscard]] std::optional<double> parse_written_number(std::string_view cell, char decimal_mark);

/// A cell with ASCII for its full-width forms, and a leading minus for an accountant's brackets or
/// trailing one.
[[nodiscard]] std::string plainly_spelt(std::string_view cell);

/// Whether it is spelt as JSON spells a number, of any size.
[[nodiscard]] bool is_json_number(std::string_view word);

/// Whether a value may be a coordinate.
[[nodiscard]] inline bool is_usable(double value) { return value >= -1e300 && value <= 1e300; }

}  // namespace gputsp::io
