#include "io/table/columns.hpp"

#include <algorithm>

#include "base/lists.hpp"
#include "io/table/not_stops.hpp"
#include "io/table/unnamed_axes.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

struct AxisChooser {
    const Table& table;
    const std::vector<Profile>& profiles;
    Notes& notes;

    /// Nothing if none was given.
    [[nodiscard]] std::optional<Axes> by_options(const ReadOptions& options) const {
        const bool wants_plane = !options.x.empty() || !options.y.empty();
        const bool wants_degrees = !options.latitude.empty() || !options.longitude.empty();
        if (wants_plane && wants_degrees)
            table.refuse(Message("give ", "x"_option, " and ", "y"_option, ", or ", "lat"_option,
                                 " and ", "lon"_option, ", not some of each"));
        if (!wants_plane && !wants_degrees) return std::nullopt;
        const std::string& x = wants_degrees ? options.longitude : options.x;
        const std::string& y = wants_degrees ? options.latitude : options.y;
        if (x.empty() ||
            y.empty()) {  // One flag may name a cell by the coordinate that it has first.
            const int column = find_column(table, x + y, option_of(wants_degrees, x.empty()));
            if (profiles[column].has_pairs() && !profiles[column].is_numeric())
                return Axes{column, column, wants_degrees, x.empty()};
        }
        const std::optional<Axes> axes = named(wants_degrees, true, x, y);
        if (!axes)
            table.refuse(wants_degrees ? Message("give both ", "lat"_option, " and ", "lon"_option)
                                       : Message("give both ", "x"_option, " and ", "y"_option));
        return axes;
    }

    /// Nothing if the header does not name both.
    [[nodiscard]] std::optional<Axes> by_names() const {
        for (const bool by_word : {false, true}) {
            const std::optional<Axes> plane = named(false, by_word);
            const std::optional<Axes> degrees = named(true, by_word);
            if (plane && degrees) {
                table.refuse(Message(
                    "there are both plane and geographic coordinates; choose with ", "x"_option,
                    " ", plane->x + 1, " ", "y"_option, " ", plane->y + 1, ", or with ",
                    "lat"_option, " ", degrees->y + 1, " ", "lon"_option, " ", degrees->x + 1));
            }
            const std::optional<Axes>& axes = plane ? plane : degrees;
            if (axes && by_word && !axes->share_a_cell()) {
                notes.emplace_back("columns ", table.list({axes->x, axes->y}), " were taken as ",
                                   degrees ? "longitude and latitude" : "x and y",
                                   ", by a word of their names");
            }
            if (axes) return axes;
        }
        const bool has_latitude = !columns_named(table.header, Meaning::latitude, false).empty();
        if (has_latitude != !columns_named(table.header, Meaning::longitude, false).empty()) {
            table.refuse(
                has_latitude
                    ? Message("there is a latitude but no longitude; say which column it is with ",
                              "lon"_option)
                    : Message("there is a longitude but no latitude; say which column it is with ",
                              "lat"_option));
        }
        return std::nullopt;
    }

    /// A column of N and S could as well name districts. It gives the signs if its name says so, or
    /// if one of E and W stands by the longitude as it does by the latitude.
    void find_hemispheres(Axes& axes, const Ignored& ignored) const {
        const std::optional<int> north = column_of_letters(axes.y, Bearing::north_south);
        const std::optional<int> east = column_of_letters(axes.x, Bearing::east_west);
        const bool are_alike =
            north && east && (*north - axes.y == *east - axes.x || std::abs(*north - *east) == 1);
        const bool has_letters =
            profiles[axes.x].has_angles() && profiles[axes.x].bearing == Bearing::east_west;
        if (!axes.geographic && !has_letters) return;
        axes.geographic = true;
        for (const auto& [column, own] :
             {std::pair(north, &axes.y_hemisphere), {east, &axes.x_hemisphere}}) {
            if (!column || table.ignores(ignored, *column)) continue;
            if (are_alike ||
                (!table.header.empty() && mentions(table.header[*column], Meaning::hemisphere))) {
                *own = column;
            } else {
                table.refuse({"column ", table.list({*column}),
                              " may be the hemisphere; if it is, call it so",
                              or_ignore(table.name_for_flag(*column))});
            }
        }
    }

private:
    [[nodiscard]] static Message option_of(bool geographic, bool is_y) {
        return geographic ? (is_y ? "lat"_option : "lon"_option) : (is_y ? "y"_option : "x"_option);
    }

    /// The nearest to `axis`, and of two the one after it.
    [[nodiscard]] std::optional<int> column_of_letters(int axis, Bearing bearing) const {
        std::optional<int> nearest;
        for (int column = 0; column < table.width; ++column) {
            if (profiles[column].has_only(bearing) &&
                (!nearest || std::abs(column - axis) <= std::abs(*nearest - axis)))
                nearest = column;
        }
        return nearest;
    }

    [[nodiscard]] bool are_equal(int a, int b) const {
        std::vector<Cell> cells;
        for (int row = 0; row < table.size(); ++row) {
            table.split(row, cells);
            if (cells[a].raw != cells[b].raw &&
                (!looks_numeric(cells[a]) || any_number(cells[a]) != any_number(cells[b])))
                return false;
        }
        return true;
    }

    /// Without the columns of hemispheres, and those that only repeat the first.
    [[nodiscard]] std::vector<int> candidates(Meaning meaning, bool by_word) const {
        std::vector<int> columns = columns_named(table.header, meaning, by_word);
        std::erase_if(columns, [&](int column) {
            return profiles[column].has_only(profiles[column].bearing);
        });
        while (columns.size() > 1 && are_equal(columns[0], columns.back())) columns.pop_back();
        return columns;
    }

    /// The pair that the header names, if it names both. Either half may come from a flag.
    [[nodiscard]] std::optional<Axes> named(bool geographic, bool by_word,
                                            const std::string& x = "",
                                            const std::string& y = "") const {
        const Message options[] = {option_of(geographic, false), option_of(geographic, true)};
        const std::vector<int> found[] = {
            x.empty() ? candidates(geographic ? Meaning::longitude : Meaning::x, by_word)
                      : std::vector{find_column(table, x, options[0])},
            y.empty() ? candidates(geographic ? Meaning::latitude : Meaning::y, by_word)
                      : std::vector{find_column(table, y, options[1])}};
        if (found[0].empty() || found[1].empty()) return std::nullopt;
        if (found[0].size() > 1 || found[1].size() > 1) {
            table.refuse(Message("several columns could be meant; choose with ", options[0], " (",
                                 table.list(found[0]), ") and ", options[1], " (",
                                 table.list(found[1]), ")"));
        }
        Axes axes{found[0][0], found[1][0], geographic};
        if (!axes.share_a_cell()) return axes;
        if (!profiles[axes.x].has_pairs())
            table.refuse(Message(options[0], " and ", options[1], " are the same column, ",
                                 table.list(found[0])));
        axes.y_first = names_y_first(table.column_name(axes.x)).value_or(geographic);
        return axes;
    }
};

}  // namespace

bool names_coordinates(const std::vector<Cell>& cells, const ReadOptions& options) {
    Names names;
    for (const Cell& cell : cells) names.push_back(cell.value());
    const auto has = [&](const std::string& given, Meaning meaning) {
        return given.empty() || parse_integer(given) ? columns_named(names, meaning, true)
                                                     : columns_called(names, given);
    };
    const auto has_pair = [](const std::vector<int>& a, const std::vector<int>& b) {
        return !a.empty() && !b.empty() && a != b;
    };
    return std::ranges::count_if(cells, looks_numeric) < std::ssize(cells) - 1 &&
           (has_pair(has(options.x, Meaning::x), has(options.y, Meaning::y)) ||
            has_pair(has(options.longitude, Meaning::longitude),
                     has(options.latitude, Meaning::latitude)));
}

Axes choose_axes(const Table& table, const ReadOptions& options, Notes& notes) {
    const std::vector<Profile> profiles = profile_columns(table);
    const AxisChooser chooser{table, profiles, notes};
    std::optional<Axes> axes = chooser.by_options(options);
    if (!axes) {
        refuse_labelled_matrix(table);
        axes = chooser.by_names();
    }
    if (!axes) return unnamed_axes(table, profiles, options, notes);
    if (!axes->share_a_cell()) chooser.find_hemispheres(*axes, options.ignored);
    return *axes;
}

int find_column(const Table& table, const std::string& given, const Message& option) {
    const std::vector<int> named = columns_called(table.header, given);
    if (named.size() == 1) return named[0];
    if (named.size() > 1)
        table.refuse(
            Message(option, " could mean columns ", table.list(named), "; give the number"));
    if (const auto number = parse_integer(given); number && *number >= 1 && *number <= table.width)
        return static_cast<int>(*number - 1);
    table.refuse(Message(option, ": there is no column ", excerpt(given), "; the columns are ",
                         table.list(detail::indices(table.width))));
}

}  // namespace gputsp::io
