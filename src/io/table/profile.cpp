#include "io/table/profile.hpp"

#include <cmath>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

void include_text(Profile& profile, std::string_view cell) {
    ++profile.texts;
    if (const std::optional<Angle> hemisphere = parse_hemisphere(cell)) {
        const bool agrees = profile.hemispheres == 0 || profile.bearing == hemisphere->bearing;
        profile.hemispheres += agrees ? 1 : 0;
        profile.bearing = hemisphere->bearing;
    } else if (const std::optional<Angle> angle = parse_angle(cell); angle && angle->is_marked) {
        ++profile.angles;
        if (angle->bearing != Bearing::none) profile.bearing = angle->bearing;
    }
}

void include_pair(Profile& profile, std::string_view cell) {
    const std::optional<Pair> pair = parse_pair(cell);
    if (!pair) return;
    ++profile.pairs;
    profile.pair = *pair;
    profile.firsts.include(pair->first.degrees);
    profile.seconds.include(pair->second.degrees);
}

}  // namespace

std::optional<double> any_number(const Cell& cell) {
    const std::string_view word = trim(cell.raw);
    std::optional<double> value = parse_number(word);
    for (const char mark : {',', '.'}) value = value ? value : parse_written_number(word, mark);
    return value;
}

int count_coordinates(const std::vector<Cell>& cells) {
    int count = 0;
    for (const Cell& cell : cells) {
        if (looks_numeric(cell) || parse_angle(cell.raw).value_or(Angle{}).is_marked) {
            ++count;
        } else if (const std::optional<Pair> pair = parse_pair(cell.raw)) {
            // A whole line of "1 2" is two cells to another delimiter, and so is the "5 -2" of "1,5
            // -2,5".
            const bool is_plain =
                cell.raw.find(',') != cell.raw.npos || std::ranges::count(cell.raw, '.') == 2;
            const bool is_a_cell = (cells.size() > 1 && is_plain) || pair->is_unmistakable() ||
                                   cell.is_text() || pair->bracket != 0;
            count += is_a_cell ? 2 : 0;
        }
    }
    return count;
}

void Spread::include(double value) {
    largest = std::max(largest, std::abs(value));
    least = std::min(least, std::abs(value));
    has_fractions |= value != std::floor(value);
    has_thousandths |= std::abs(100 * value - std::round(100 * value)) > 1e-6;
    has_negatives |= value < 0;
}

bool may_be_degrees(const Spread& a, const Spread& b) {
    return std::min(a.largest, b.largest) <= 90 && std::max(a.largest, b.largest) <= 180 &&
           a.has_fractions && b.has_fractions;
}

bool are_likely_degrees(const Spread& a, const Spread& b) {
    const bool are_precise = a.has_thousandths && b.has_thousandths;
    const auto tells = [&](const Spread& axis) {
        if (!are_precise) return axis.least > 20 && axis.least > 0.75 * axis.largest;
        return (axis.least > 1 && 2 * axis.least > axis.largest) ||
               (axis.has_negatives && axis.largest > 90);
    };
    return may_be_degrees(a, b) && (tells(a) || tells(b));
}

std::vector<Profile> profile_columns(const Table& table) {
    std::vector<Profile> profiles(table.width);
    std::vector<double> firsts(table.width);
    std::vector<Cell> cells;
    for (int row = 0; row < std::min(table.size(), kSampleRows); ++row) {
        table.split(row, cells);
        for (int column = 0; column < table.width; ++column) {
            Profile& profile = profiles[column];
            const std::optional<double> value = any_number(cells[column]);
            if (row == 0) firsts[column] = value.value_or(-1);
            profile.counts_rows &=
                value == firsts[column] + row && (firsts[column] == 0 || firsts[column] == 1);
            const std::string cell = cells[column].value();
            if (value) {
                ++profile.numbers;
                profile.values.include(*value);
            } else if (!trim(cell).empty()) {
                include_text(profile, trim(cell));
            }
            if (!parse_number(cell)) include_pair(profile, cell);
        }
    }
    return profiles;
}

}  // namespace gputsp::io
