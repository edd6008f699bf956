#include "io/text/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace gputsp::io {
namespace {

constexpr std::array<std::string_view, 8> kBlanks{" ",      "\r",     "\t",     "\n",
                                                  "\u00A0", "\u202F", "\u200B", "\uFEFF"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace

std::string_view trim(std::string_view piece) {
    const auto is_plain = [](char c) { return c > ' ' && c < 0x7F; };
    while (!piece.empty() && !is_plain(piece.front()) && take_any(piece, kBlanks)) {
    }
    while (!piece.empty() && !is_plain(piece.back())) {
        const auto blank = std::ranges::find_if(
            kBlanks, [&](std::string_view mark) { return piece.ends_with(mark); });
        if (blank == kBlanks.end()) break;
        piece.remove_suffix(blank->size());
    }
    return piece;
}

std::string to_lower(std::string_view piece) {
    std::string lower(piece);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

std::string_view take_line(std::string_view& rest) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    return line;
}

bool take_minus(std::string_view& rest) {
    return !take_any(rest, std::array{"+"}) && take_any(rest, std::array{"-", "\u2212", "\u2013"});
}

std::string plainly_spelt(std::string_view cell) {
    std::string plain;
    while (!cell.empty()) {
        // U+FF01 to U+FF3F are '!' to '_'.
        const bool is_wide = take_any(cell, std::array{"\xEF\xBC"});
        plain += is_wide ? static_cast<char>((cell[0] & 0x3F) + ' ') : cell[0];
        cell.remove_prefix(1);
    }
    const bool is_bracketed = plain.starts_with('(') && plain.ends_with(')');
    if (!is_bracketed && !plain.ends_with('-')) return plain;
    plain.pop_back();
    return '-' + plain.substr(is_bracketed ? 1 : 0);
}

bool is_json_number(std::string_view word) {
    const auto take = [&](char a, char b) {
        const bool is_there = word.starts_with(a) || word.starts_with(b);
        word.remove_prefix(is_there ? 1 : 0);
        return is_there;
    };
    const auto take_digits = [&] {
        const std::size_t count = std::ranges::find_if_not(word, is_digit) - word.begin();
        word.remove_prefix(count);
        return count > 0;
    };
    take('-', '-');
    if (!take('0', '0') && !take_digits()) return false;
    if (take('.', '.') && !take_digits()) return false;
    if (!take('e', 'E')) return word.empty();
    take('+', '-');
    return take_digits() && word.empty();
}

std::optional<double> parse_written_number(std::string_view cell, char decimal_mark) {
    // Most cells need only their mark changed.
    const auto is_simple = [&](char c) { return is_digit(c) || c == '-' || c == decimal_mark; };
    if (std::array<char, 32> copy{}; !cell.empty() && cell.size() <= copy.size() &&
                                     is_digit(cell.back()) &&
                                     std::ranges::all_of(cell, is_simple)) {
        std::ranges::replace_copy(cell, copy.begin(), decimal_mark, '.');
        return parse_number({copy.data(), cell.size()});
    }
    if (cell.ends_with("\u00B0")) cell = trim(cell.substr(0, cell.size() - 2));
    std::string plain;
    if (take_minus(cell)) plain += '-';
    const auto take_digits = [&] {
        const auto count =
            static_cast<std::size_t>(std::ranges::find_if_not(cell, is_digit) - cell.begin());
        plain += cell.substr(0, count);
        cell.remove_prefix(count);
        return count;
    };
    const bool leading_zero = cell.starts_with('0');
    const std::size_t leading = take_digits();
    const std::array<std::string_view, 6> separators{
        decimal_mark == '.' ? "," : ".", " ", "'", "\u2019", "\u00A0", "\u202F"};
    while (take_any(cell, separators)) {
        if (leading == 0 || leading > 3 || leading_zero || take_digits() != 3) return std::nullopt;
    }
    if (cell.starts_with(decimal_mark)) {
        cell.remove_prefix(1);
        plain += '.';
        if (take_digits() == 0 && decimal_mark == ',') return std::nullopt;
    }
    if (cell.starts_with('-') || cell.starts_with('+')) return std::nullopt;
    return parse_number(plain.append(cell));
}

}  // namespace gputsp::io
