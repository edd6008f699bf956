#include "io/text/angles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

using Signs = std::array<std::string_view, 5>;

/// Of degrees, minutes and seconds, as keyboards and word processors make them. A table's quotes
/// may still be doubled.
constexpr std::array<Signs, 3> kSigns{{{"\u00B0", "\u00BA", "\u02DA", "deg", "*"},
                                       {"'", "\u2032", "\u2019", "\u00B4", "\u2018"},
                                       {"\"\"", "\"", "''", "\u2033", "\u201D"}}};

bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

/// Without the apostrophe that keeps a spreadsheet from taking "-10°30'" for a formula.
std::string_view without_text_mark(std::string_view cell) {
    cell = trim(cell);
    return cell.starts_with("'-") || cell.starts_with("'+") ? cell.substr(1) : cell;
}

std::optional<Angle> take_hemisphere(std::string_view& cell) {
    const std::size_t leading = std::ranges::find_if_not(cell, is_letter) - cell.begin();
    const std::size_t trailing =
        std::find_if_not(cell.rbegin(), cell.rend(), is_letter) - cell.rbegin();
    const std::optional<Angle> hemisphere = parse_hemisphere(
        leading > 0 ? cell.substr(0, leading) : cell.substr(cell.size() - trailing));
    if (hemisphere)
        cell = trim(leading > 0 ? cell.substr(leading) : cell.substr(0, cell.size() - trailing));
    return hemisphere;
}

std::optional<double> take_unsigned(std::string_view& rest) {
    std::string digits(rest.substr(0, rest.find_first_not_of("0123456789.,")));
    rest.remove_prefix(digits.size());
    if (digits.starts_with(',') || digits.ends_with(',')) return std::nullopt;
    std::ranges::replace(digits, ',', '.');
    return parse_number(digits);
}

bool take_brackets(std::string_view& cell) {
    const bool has_them = (cell.starts_with('(') && cell.ends_with(')')) ||
                          (cell.starts_with('[') && cell.ends_with(']'));
    if (has_them) cell = trim(cell.substr(1, cell.size() - 2));
    return has_them;
}

std::optional<Angle> parse_half(std::string_view half) {
    const std::optional<double> number = parse_number(half);
    return number && is_usable(*number) ? Angle{*number} : parse_angle(half);
}

/// Both have a hemisphere, and not of one axis, or neither has.
bool go_together(const Angle& a, const Angle& b) {
    return a.bearing == b.bearing ? a.bearing == Bearing::none
                                  : a.bearing != Bearing::none && b.bearing != Bearing::none;
}

/// The OGC's well-known text. A height or a measure is passed over.
std::optional<Pair> parse_wkt(std::string_view cell) {
    if (!cell.ends_with(')')) return std::nullopt;
    const std::string lower = to_lower(cell);
    std::string_view rest = lower;
    Pair pair{.first = {}, .second = {}, .is_wkt = true};
    if (const std::size_t end = rest.find(';'); end != rest.npos && rest.starts_with("srid=")) {
        const auto srid = parse_integer(rest.substr(5, end - 5));
        if (!srid || *srid < 0 || *srid > INT32_MAX) return std::nullopt;
        pair.srid = static_cast<int>(*srid);
        rest = trim(rest.substr(end + 1));
    }
    if (!take_any(rest, std::array{"point"})) return std::nullopt;
    rest.remove_prefix(rest.find_first_not_of(" zm"));
    if (!take_brackets(rest)) return std::nullopt;
    int count = 0;
    for (std::string_view word; !(word = take_word(rest)).empty(); ++count) {
        const std::optional<double> value = parse_number(word);
        if (!value || !is_usable(*value)) return std::nullopt;
        if (count < 2) (count == 0 ? pair.first : pair.second).degrees = *value;
    }
    return count >= 2 && count <= 4 ? std::optional(pair) : std::nullopt;
}

}  // namespace

std::optional<Angle> parse_hemisphere(std::string_view cell) {
    constexpr std::array<std::string_view, 4> kNames{"north", "south", "east", "west"};
    if (cell.size() > kNames[0].size()) return std::nullopt;
    const std::string word = to_lower(cell);
    for (std::size_t i = 0; i < kNames.size(); ++i) {
        if (word == kNames[i] || word == kNames[i].substr(0, 1))
            return Angle{i % 2 == 0 ? 1.0 : -1.0, i < 2 ? Bearing::north_south : Bearing::east_west,
                         true};
    }
    return std::nullopt;
}

std::optional<Angle> parse_angle(std::string_view cell) {
    cell = without_text_mark(cell);
    const std::optional<Angle> hemisphere = take_hemisphere(cell);
    const bool is_negative = take_minus(cell);
    // "-10 N" contradicts itself, where "-10 S" only says it twice.
    if (is_negative && hemisphere && hemisphere->degrees > 0) return std::nullopt;

    Angle angle = hemisphere.value_or(Angle{1});
    double degrees = 0;
    for (std::size_t part = 0; part == 0 || !cell.empty(); ++part) {
        const std::optional<double> value = take_unsigned(cell);
        if (!value || part == kSigns.size() || (part > 0 && *value >= 60)) return std::nullopt;
        degrees += *value / std::pow(60, part);
        cell = trim(cell);
        const bool has_sign = take_any(cell, kSigns[part]);
        const bool has_colon = !has_sign && take_any(cell, std::array{":"});
        cell = trim(cell);
        angle.is_marked |= has_sign && part == 0;
        // Only the last part has a fraction, and only a hemisphere lets blanks alone part them.
        if (cell.empty() ? has_colon
                         : *value != std::floor(*value) || !(has_sign || has_colon || hemisphere))
            return std::nullopt;
    }
    angle.degrees = is_negative ? -degrees : angle.degrees * degrees;
    return is_usable(degrees) ? std::optional(angle) : std::nullopt;
}

std::optional<Pair> parse_pair(std::string_view cell) {
    constexpr std::size_t kLongest = 160;
    cell = without_text_mark(cell);
    if (cell.size() > kLongest) return std::nullopt;
    if (const std::optional<Pair> point = parse_wkt(cell)) return point;
    const char first_letter = cell.empty() ? '\0' : cell[0];
    const char bracket = take_brackets(cell) ? first_letter : '\0';
    for (const std::string_view separator : {";", ", ", ",", " ", ""}) {
        for (std::size_t at = 1; (at = cell.find(separator, at)) < cell.size(); ++at) {
            const std::string_view left = trim(cell.substr(0, at));
            const std::string_view right = trim(cell.substr(at + separator.size()));
            // A comma must not be taken for the separator here and for a decimal mark there.
            if (separator == "," && std::ranges::count(left, ',') != std::ranges::count(right, ','))
                continue;
            if (separator.empty() && !parse_hemisphere(cell.substr(at - 1, 1))) continue;
            const std::optional<Angle> first = parse_half(left);
            const std::optional<Angle> second = first ? parse_half(right) : std::nullopt;
            if (first && second && go_together(*first, *second))
                return Pair{.first = *first, .second = *second, .bracket = bracket};
        }
    }
    return std::nullopt;
}

}  // namespace gputsp::io
