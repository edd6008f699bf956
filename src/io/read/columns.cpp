#include "io/read/columns.hpp"

#include <algorithm>
#include <cmath>

#include "base/lists.hpp"
#include "cost/metric.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

using Names = std::vector<std::string>;
using Spellings = std::initializer_list<std::string_view>;

const Spellings kXNames{"x", "easting", "xcoord", "xpos", "posx"};
const Spellings kYNames{"y", "northing", "ycoord", "ypos", "posy"};
const Spellings kLatitudeNames{"lat", "latitude"};
const Spellings kLongitudeNames{"lon", "lng", "long", "longitude"};
constexpr int kSampleRows = 200;

/// The lower-case words of a name such as "Pickup_Latitude (deg)" or "centerX".
Names words_of(std::string_view name) {
    Names words(1);
    const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool is_upper = name[i] >= 'A' && name[i] <= 'Z';
        const bool is_letter = is_upper || is_lower(name[i]) || (name[i] & 0x80) != 0;
        if (!is_letter || (is_upper && i > 0 && is_lower(name[i - 1]))) words.emplace_back();
        if (is_letter) words.back() += to_lower(name.substr(i, 1));
    }
    return words;
}

/// The columns called by one of `spellings`, or else those with one among their words.
std::vector<int> columns_named(const Names& names, Spellings spellings, bool by_word) {
    const auto is_spelling = [&](const std::string& word) {
        return std::ranges::count(spellings, word) > 0;
    };
    std::vector<int> exact;
    std::vector<int> partial;
    for (int column = 0; column < std::ssize(names); ++column) {
        if (is_spelling(to_lower(trim(names[column])))) exact.push_back(column);
        if (by_word && std::ranges::any_of(words_of(names[column]), is_spelling))
            partial.push_back(column);
    }
    return exact.empty() ? partial : exact;
}

std::string list_columns(const Table& table, const std::vector<int>& columns) {
    std::string list;
    for (std::size_t i = 0; i < std::min<std::size_t>(columns.size(), 20); ++i) {
        list += text(i == 0 ? "" : ", ", columns[i] + 1,
                     table.header.empty() ? "" : " " + excerpt(table.header[columns[i]]));
    }
    return list;
}

[[noreturn]] void refuse(const Table& table, const std::string& cause) {
    throw InvalidInput(table.source->name + ": " + cause);
}

/// The pair that the header names, if it names both. One half may come from a flag.
std::optional<Axes> named_axes(const Table& table, bool geographic, bool by_word,
                               const std::string& given_x = "", const std::string& given_y = "") {
    const std::string flags[] = {geographic ? "--lon" : "--x", geographic ? "--lat" : "--y"};
    const std::vector<int> found[] = {
        given_x.empty()
            ? columns_named(table.header, geographic ? kLongitudeNames : kXNames, by_word)
            : std::vector{find_column(table, given_x, flags[0])},
        given_y.empty()
            ? columns_named(table.header, geographic ? kLatitudeNames : kYNames, by_word)
            : std::vector{find_column(table, given_y, flags[1])}};
    if (found[0].empty() || found[1].empty()) return std::nullopt;
    if (found[0].size() > 1 || found[1].size() > 1) {
        refuse(table, text("several columns could be meant; choose with ", flags[0], " (",
                           list_columns(table, found[0]), ") and ", flags[1], " (",
                           list_columns(table, found[1]), ")"));
    }
    if (found[0] == found[1])
        refuse(table, text(flags[0], " and ", flags[1], " are the same column, ",
                           list_columns(table, found[0])));
    return Axes{found[0][0], found[1][0], geographic};
}

/// What the first rows show of a column.
struct Profile {
    int numbers = 0;
    int texts = 0;
    bool counts_rows = true;
    bool has_fractions = false;
    double largest = 0;
};

std::vector<Profile> profile_columns(const Table& table) {
    std::vector<Profile> profiles(table.width);
    std::vector<double> firsts(table.width);
    std::vector<Cell> cells;
    for (int row = 0; row < std::min(table.size(), kSampleRows); ++row) {
        table.split(row, cells);
        for (int column = 0; column < table.width; ++column) {
            Profile& profile = profiles[column];
            const std::string_view cell = trim(cells[column].raw);
            auto value = parse_number(cell);
            for (const char mark : {',', '.'})
                value = value ? value : parse_written_number(cell, mark);
            if (row == 0) firsts[column] = value.value_or(-1);
            profile.counts_rows &=
                value == firsts[column] + row && (firsts[column] == 0 || firsts[column] == 1);
            profile.texts += !value && !cell.empty() ? 1 : 0;
            if (!value) continue;
            ++profile.numbers;
            profile.has_fractions |= *value != std::floor(*value);
            profile.largest = std::max(profile.largest, std::abs(*value));
        }
    }
    return profiles;
}

void refuse_pair_in_one_cell(const Table& table, int row) {
    std::vector<Cell> cells;
    std::vector<Cell> halves;
    table.split(row, cells);
    for (const Cell& cell : cells) {
        for (const char delimiter : {',', kBlankRun}) {
            std::string_view rest = cell.raw;
            if (take_row(rest, delimiter, halves) && halves.size() == 2 && !looks_numeric(cell) &&
                std::ranges::all_of(halves, looks_numeric))
                table.fail(row,
                           text(excerpt(cell.raw),
                                " has both coordinates in one cell; split it into two columns"));
        }
    }
}

/// Without names, only a table with just two columns of numbers, a row count aside, is clear.
Axes unnamed_axes(const Table& table, const ReadOptions& options) {
    const std::vector<Profile> profiles = profile_columns(table);
    std::vector<int> numeric;
    bool has_text = false;
    for (int column = 0; column < table.width; ++column) {
        const Profile& profile = profiles[column];
        if (profile.numbers > 0 && profile.numbers >= profile.texts) numeric.push_back(column);
        has_text |= profile.texts > profile.numbers;
    }
    if (numeric.size() == 3 && profiles[numeric[0]].counts_rows) numeric.erase(numeric.begin());
    if (numeric.size() < 2) refuse_pair_in_one_cell(table, table.size() - 1);
    if (table.width == 2)
        numeric = {0, 1};  // Whatever is wrong with a cell is then reported with its line.
    if (numeric.size() < 2)
        table.fail(0, "expected two columns of numbers, the coordinates of a stop");
    if (numeric.size() > 2) {
        refuse(table, text("columns ", list_columns(table, numeric),
                           " all hold numbers; say which are the coordinates ",
                           "with --x and --y, or with --lat and --lon"));
    }
    const Profile& first = profiles[numeric[0]];
    const Profile& second = profiles[numeric[1]];
    const bool fits_globe = std::min(first.largest, second.largest) <= 90 &&
                            std::max(first.largest, second.largest) <= 180;
    const bool may_be_degrees = fits_globe && first.has_fractions && second.has_fractions;
    const bool may_be_places = may_be_degrees && (has_text || !table.header.empty());
    if (options.metric ? detail::is_spherical(*options.metric) : may_be_places) {
        const int a = numeric[0] + 1;
        const int b = numeric[1] + 1;
        refuse(table, text("no known name says what columns ", list_columns(table, numeric),
                           " are; give --lat ", a, " --lon ", b, ", or --lon ", a, " --lat ", b,
                           ", or for a plane --x ", a, " --y ", b));
    }
    return {numeric[0], numeric[1], false, may_be_degrees && !options.metric};
}

}  // namespace

bool looks_numeric(const Cell& cell) {
    const std::string_view value = trim(cell.raw);
    return parse_number(value) || parse_written_number(value, ',') ||
           parse_written_number(value, '.');
}

bool names_coordinates(const std::vector<Cell>& cells, const ReadOptions& options) {
    Names names;
    for (const Cell& cell : cells) names.push_back(cell.value());
    const auto has = [&](const std::string& given, Spellings spellings) {
        if (given.empty() || parse_integer(given)) return columns_named(names, spellings, true);
        return columns_named(names, {to_lower(trim(given))}, false);
    };
    const auto has_pair = [](const std::vector<int>& a, const std::vector<int>& b) {
        return !a.empty() && !b.empty() && a != b;
    };
    return std::ranges::count_if(cells, looks_numeric) < std::ssize(cells) - 1 &&
           (has_pair(has(options.x, kXNames), has(options.y, kYNames)) ||
            has_pair(has(options.longitude, kLongitudeNames),
                     has(options.latitude, kLatitudeNames)));
}

Axes choose_axes(const Table& table, const ReadOptions& options) {
    const bool wants_plane = !options.x.empty() || !options.y.empty();
    const bool wants_globe = !options.latitude.empty() || !options.longitude.empty();
    if (wants_plane && wants_globe)
        refuse(table, "give --x and --y, or --lat and --lon, not some of each");
    if (wants_plane || wants_globe) {
        const auto axes = wants_globe
                              ? named_axes(table, true, true, options.longitude, options.latitude)
                              : named_axes(table, false, true, options.x, options.y);
        if (!axes)
            refuse(table, wants_globe ? "give both --lat and --lon" : "give both --x and --y");
        return *axes;
    }
    for (const bool by_word : {false, true}) {
        const auto plane = named_axes(table, false, by_word);
        const auto globe = named_axes(table, true, by_word);
        if (plane && globe) {
            refuse(table, text("there are both plane and geographic coordinates; choose with --x ",
                               plane->x + 1, " --y ", plane->y + 1, ", or with --lat ",
                               globe->y + 1, " --lon ", globe->x + 1));
        }
        if (plane) return *plane;
        if (globe) return *globe;
    }
    const bool has_latitude = !columns_named(table.header, kLatitudeNames, false).empty();
    if (has_latitude != !columns_named(table.header, kLongitudeNames, false).empty()) {
        refuse(table,
               has_latitude
                   ? "there is a latitude but no longitude; say which column it is with --lon"
                   : "there is a longitude but no latitude; say which column it is with --lat");
    }
    return unnamed_axes(table, options);
}

int find_column(const Table& table, const std::string& given, const std::string& flag) {
    const std::vector<int> named = columns_named(table.header, {to_lower(trim(given))}, false);
    if (named.size() == 1) return named[0];
    if (named.size() > 1)
        refuse(table,
               text(flag, " could mean columns ", list_columns(table, named), "; give the number"));
    if (const auto number = parse_integer(given);
        number && *number >= 1 && *number <= table.width) {
        return static_cast<int>(*number - 1);
    }
    refuse(table, text(flag, ": there is no column ", excerpt(given), "; the columns are ",
                       list_columns(table, detail::indices(table.width))));
}

std::optional<int> guess_id_column(const Table& table) {
    for (const Spellings spellings :
         {Spellings{"name"}, Spellings{"id"}, Spellings{"label", "stop", "city", "title"}}) {
        if (const auto found = columns_named(table.header, spellings, false); !found.empty())
            return found[0];
    }
    const std::vector<Profile> profiles = profile_columns(table);
    const auto found =
        std::ranges::find_if(profiles, [](const Profile& p) { return p.texts > p.numbers; });
    if (found == profiles.end()) return std::nullopt;
    return static_cast<int>(found - profiles.begin());
}

}  // namespace gputsp::io
