#include "io/table/unnamed_axes.hpp"
#include "io/table/columns.hpp"

#include <algorithm>

#include "cost/metric.hpp"
#include "io/table/not_stops.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

struct Guesser {
    const Table& table;
    const std::vector<Profile>& profiles;
    const ReadOptions& options;
    Notes& notes;

    /// One column of angles to the north or south and one to the east or west. The letters may
    /// follow in columns of their own.
    [[nodiscard]] std::optional<Axes> by_hemispheres() const {
        const auto columns_to = [&](Bearing bearing) {
            return columns_where([&](int column) {
                const Profile& profile = profiles[column];
                return (profile.has_angles() && profile.bearing == bearing) ||
                       (profile.is_numeric() && has_letters_after(column, bearing));
            });
        };
        const std::vector<int> x = columns_to(Bearing::east_west);
        const std::vector<int> y = columns_to(Bearing::north_south);
        if (x.size() != 1 || y.size() != 1) return std::nullopt;
        Axes axes{x[0], y[0], true};
        if (has_letters_after(x[0], Bearing::east_west)) axes.x_hemisphere = x[0] + 1;
        if (has_letters_after(y[0], Bearing::north_south)) axes.y_hemisphere = y[0] + 1;
        // Letters alone could be anything, unless all four columns stand together.
        if (axes.x_hemisphere && axes.y_hemisphere && std::abs(x[0] - y[0]) != 2)
            return std::nullopt;
        notes.emplace_back("columns ", table.list({y[0], x[0]}),
                           " were taken as latitude and longitude, by their hemispheres");
        return axes;
    }

    /// Without a row count beside two others, a fleet's columns, and those that an earlier run
    /// added.
    [[nodiscard]] std::vector<int> numeric_columns() const {
        std::vector<int> numeric = columns_where([&](int column) {
            return (profiles[column].is_numeric() || profiles[column].has_angles()) &&
                   !table.ignores(options.ignored, column);
        });
        if (!options.demand.empty())
            std::erase(numeric, find_column(table, options.demand, "demand"_option));
        if (!options.service.empty())
            std::erase(numeric, find_column(table, options.service, "service"_option));
        for (const std::string& name : options.fleet_columns())
            std::erase(numeric, find_column(table, name, "a fleet's column"));
        const auto drop_added = [&](std::initializer_list<std::string_view> names) {
            const auto is_added = [&](std::string_view name, int column) {
                return name_of(column).starts_with(name);
            };
            if (numeric.size() < names.size() + 2 ||
                !std::equal(names.begin(), names.end(), numeric.end() - std::ssize(names),
                            is_added))
                return false;
            numeric.resize(numeric.size() - names.size());
            return true;
        };
        while (drop_added({"route", "position", "leg_distance"}) || drop_added({"cluster"}) ||
               drop_added({"vehicle"}) || drop_added({"route_load"}) ||
               drop_added({"route_duration"})) {
        }
        if (numeric.size() == 3 && profiles[numeric[0]].counts_rows) numeric.erase(numeric.begin());
        return numeric;
    }

    /// "3 4" may be anything, so a pair needs a name, brackets or the look of degrees as well.
    [[nodiscard]] std::optional<int> column_of_pairs(const std::vector<int>& numeric) const {
        const bool has_rival = numeric.size() == 2 && ruled_out(numeric).empty();
        const std::vector<int> columns = columns_where([&](int column) {
            const Profile& profile = profiles[column];
            if (!profile.has_pairs()) return false;
            const bool is_named = mentions(name_of(column), Meaning::place);
            // "30,40" is a pair only where nothing else has a decimal comma.
            if (profile.is_numeric())
                return is_named && table.delimiter == ',' && !has_rival &&
                       std::ranges::count_if(profiles, &Profile::has_pairs) == 1;
            return is_named || profile.pair.is_unmistakable() ||
                   (!has_rival &&
                    (profile.pair.bracket != 0 || may_be_degrees(profile.firsts, profile.seconds)));
        });
        if (columns.size() < 2) return columns.empty() ? std::nullopt : std::optional(columns[0]);
        refuse_links(table, {});
        table.refuse(Message("columns ", table.list(columns), " all hold places; choose one with ",
                             "lat"_option, ", ", "lon"_option, " or ", "x"_option,
                             ", whichever it has first"));
    }

    [[nodiscard]] Axes in_one_cell(int column) const {
        const Profile& profile = profiles[column];
        const Pair& pair = profile.pair;
        Axes axes{column, column, true};
        if (pair.first.bearing != Bearing::none) return axes;
        if (pair.srid) {
            axes.geographic = std::ranges::count(kSystemsInDegrees, *pair.srid) > 0;
            return axes;
        }
        const std::string name = to_lower(name_of(column));
        if (const std::optional<bool> y_first = names_y_first(name); y_first && !pair.is_wkt)
            return {column, column, name.find("lat") != name.npos, *y_first};

        const bool fits = may_be_degrees(profile.firsts, profile.seconds) &&
                          (!pair.is_wkt || profile.seconds.largest <= 90);
        axes.geographic =
            options.metric ? detail::is_spherical(*options.metric) : fits || pair.first.is_marked;
        axes.y_first = axes.geographic && !pair.is_wkt && profile.firsts.largest <= 90;
        const int number = column + 1;
        // GeoJSON's lists have the longitude first, and a program's tuples may lie in a plane.
        if (axes.y_first && !pair.first.is_marked && pair.bracket != 0 &&
            (pair.bracket == '['
                 ? profile.seconds.largest <= 90
                 : !options.metric && !are_likely_degrees(profile.firsts, profile.seconds)))
            table.refuse({"nothing says what the pairs in column ", table.list({column}),
                          " are; give ", advised("lat"_option, text(number)), " or ", "lon"_option,
                          ' ', number, ", whichever is first, or ", "x"_option, ' ', number,
                          " for a plane"});
        notes.emplace_back(
            "column ", table.list({column}), " was read as ",
            !axes.geographic
                ? Message("x, y in a plane; for degrees, give ", "lat"_option, " ", number, " or ",
                          "lon"_option, " ", number, ", whichever is first")
            : axes.y_first
                ? Message("latitude, longitude; for the other order give ", "lon"_option, " ",
                          number, ", and for a plane ", "x"_option, " ", number)
                : Message("longitude, latitude; for a plane, give ", "x"_option, " ", number));
        return axes;
    }

    /// Only just two columns of numbers are clear, and only if their names do not say otherwise.
    [[nodiscard]] Axes in_two_columns(std::vector<int> numeric) const {
        if (numeric.size() < 2) refuse_written_addresses(table);
        refuse_links(table, numeric);
        if (numeric.size() != 2 || !ruled_out(numeric).empty()) refuse_by_kind(table);
        if (numeric.size() < 2) refuse_unclear_pairs();
        // Whatever is wrong with a cell is then reported with its line.
        if (table.width == 2) numeric = {0, 1};
        if (numeric.size() < 2)
            table.fail(0, "expected two columns of numbers, the coordinates of a stop");
        const Message advice =
            Message("say which are the coordinates with ", "x"_option, " and ", "y"_option,
                    ", or with ", "lat"_option, " and ", "lon"_option);
        if (numeric.size() > 2)
            table.refuse(Message("columns ", table.list(numeric), " all hold numbers; ", advice,
                                 std::abs(table.size() - table.width) <= 1
                                     ? Message("; for a matrix of costs, give ", "matrix"_option)
                                     : Message()));
        if (const std::vector<int> others = ruled_out(numeric); !others.empty()) {
            table.refuse(Message("the table has no coordinates: by its name, column ",
                                 table.list({others[0]}), " is something else; add them, or ",
                                 advice));
        }
        refuse_unclear_degrees(numeric[0], numeric[1]);
        notes.emplace_back("columns ", table.list(numeric), " were taken as x and y in a plane");
        return {numeric[0], numeric[1]};
    }

private:
    template <class Predicate>
    [[nodiscard]] std::vector<int> columns_where(const Predicate& is_wanted) const {
        std::vector<int> columns;
        for (int column = 0; column < table.width; ++column) {
            if (is_wanted(column)) columns.push_back(column);
        }
        return columns;
    }

    [[nodiscard]] std::string_view name_of(int column) const {
        return table.header.empty() ? std::string_view() : table.header[column];
    }

    [[nodiscard]] bool has_letters_after(int column, Bearing bearing) const {
        return column + 1 < table.width && profiles[column + 1].has_only(bearing);
    }

    [[nodiscard]] std::vector<int> ruled_out(std::vector<int> columns) const {
        std::erase_if(columns, [&](int column) {
            return !means_only(name_of(column),
                               {Meaning::address, Meaning::constraint, Meaning::quantity});
        });
        return columns;
    }

    void refuse_unclear_pairs() const {
        for (const int column : columns_where(
                 [&](int i) { return profiles[i].has_pairs() && profiles[i].is_text(); })) {
            table.refuse(Message(
                "column ", table.list({column}),
                " has two numbers in each cell; if they are coordinates, name it with ", "x"_option,
                ", ", "lat"_option, " or ", "lon"_option, ", whichever is first"));
        }
    }

    /// Named places with such numbers are most likely geographic, but in which order is not known.
    void refuse_unclear_degrees(int a, int b) const {
        const bool are_places =
            !table.header.empty() || std::ranges::any_of(profiles, &Profile::is_text);
        const bool fit = (are_places ? may_be_degrees : are_likely_degrees)(profiles[a].values,
                                                                            profiles[b].values);
        if (profiles[a].has_angles() || profiles[b].has_angles() ||
            (options.metric ? detail::is_spherical(*options.metric) : fit)) {
            table.refuse(Message(
                "no known name says what columns ", table.list({a, b}), " are; give ", "lat"_option,
                " ", a + 1, " ", "lon"_option, " ", b + 1, ", or ", "lon"_option, " ", a + 1, " ",
                "lat"_option, " ", b + 1, ", or for a plane ", "x"_option, " ", a + 1, " ",
                "y"_option, " ", b + 1, detail::advice("metric"_option, "euclidean")));
        }
    }
};

}  // namespace

std::optional<bool> names_y_first(std::string_view name) {
    std::vector<bool> is_y;
    for (const std::string& word : words_of(name)) {
        if (word == "latlon" || word == "latlng" || word == "latlong") return true;
        if (word == "lonlat" || word == "lnglat" || word == "longlat" || word == "xy") return false;
        if (is_called(word, Meaning::latitude) || is_called(word, Meaning::y)) is_y.push_back(true);
        if (is_called(word, Meaning::longitude) || is_called(word, Meaning::x))
            is_y.push_back(false);
    }
    return is_y.size() == 2 && is_y[0] != is_y[1] ? std::optional<bool>(is_y[0]) : std::nullopt;
}

Axes unnamed_axes(const Table& table, const std::vector<Profile>& profiles,
                  const ReadOptions& options, Notes& notes) {
    const Guesser guesser{table, profiles, options, notes};
    if (const std::optional<Axes> axes = guesser.by_hemispheres()) return *axes;
    const std::vector<int> numeric = guesser.numeric_columns();
    if (const std::optional<int> column = guesser.column_of_pairs(numeric))
        return guesser.in_one_cell(*column);
    return guesser.in_two_columns(numeric);
}

}  // namespace gputsp::io
