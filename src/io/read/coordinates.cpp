#include "io/read/coordinates.hpp"

#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

/// Reads the points, and returns false at the first cell that `parse` does not take.
template <class Parse>
bool parse_points(const Table& table, const Axes& axes, std::vector<Point>& points,
                  const Parse& parse) {
    std::vector<Cell> cells;
    for (int row = 0; row < table.size(); ++row) {
        table.split(row, cells);
        for (const int column : {axes.x, axes.y}) {
            const std::optional<double> value = parse(row, column, trim(cells[column].raw));
            if (!value) return false;
            (column == axes.x ? points[row].x : points[row].y) = *value;
        }
    }
    return true;
}

[[noreturn]] void refuse_mark(const Table& table, int row, std::string_view cell,
                              const char* mark) {
    table.fail(row,
               text("the ", mark, " in ", excerpt(cell),
                    " may mark decimals or thousands; give --decimal comma or --decimal point"));
}

/// The mark that the coordinates themselves prove; "1,234" proves nothing.
char infer_decimal_mark(const Table& table, const Axes& axes, std::vector<Point>& points) {
    char proven = 0;
    std::optional<std::pair<int, std::string_view>> doubt;
    parse_points(table, axes, points,
                 [&](int row, int, std::string_view cell) -> std::optional<double> {
                     const auto with_point = parse_written_number(cell, '.');
                     const auto with_comma = parse_written_number(cell, ',');
                     if (with_point.has_value() != with_comma.has_value())
                         proven = with_point ? '.' : ',';
                     if (with_point && with_comma && cell.find(',') != cell.npos && !doubt)
                         doubt = {row, cell};
                     return proven == 0 ? std::optional(0.0) : std::nullopt;
                 });
    if (proven != 0 || !doubt) return proven != 0 ? proven : '.';
    if (axes.geographic) return ',';
    refuse_mark(table, doubt->first, doubt->second, "comma");
}

/// Semicolons suggest a country where "1.234" is over a thousand. Refuses if it stands beside
/// numbers such as "950", and else returns whether every coordinate could be read in that way.
bool may_be_thousands(const Table& table, const Axes& axes, std::vector<Point> points) {
    std::optional<std::pair<int, std::string_view>> dotted;
    bool has_undotted = false;
    const bool all_fit =
        parse_points(table, axes, points, [&](int row, int, std::string_view cell) {
            const bool has_dot = cell.find('.') != cell.npos;
            if (has_dot && !dotted) dotted = {row, cell};
            has_undotted |= !has_dot;
            return has_dot || cell.size() <= 4 ? parse_written_number(cell, ',') : std::nullopt;
        });
    if (!all_fit || !dotted) return false;
    if (has_undotted) refuse_mark(table, dotted->first, dotted->second, "point");
    return true;
}

}  // namespace

std::vector<Point> read_points(Table& table, const Axes& axes, const ReadOptions& options,
                               std::vector<std::string>& notes) {
    std::vector<Point> points(table.size());
    const auto plain = [](int, int, std::string_view cell) {
        const auto value = parse_number(cell);
        return value && is_usable(*value) ? value : std::nullopt;
    };
    if (options.decimal_mark != ',' && parse_points(table, axes, points, plain)) {
        if (options.decimal_mark == 0 && table.delimiter == ';' && !axes.geographic &&
            may_be_thousands(table, axes, points))
            notes.emplace_back(
                "points were read as decimal points; if they mark thousands, give --decimal comma");
        return points;
    }

    table.decimal_mark =
        options.decimal_mark != 0 ? options.decimal_mark : infer_decimal_mark(table, axes, points);
    parse_points(table, axes, points, [&](int row, int column, std::string_view cell) {
        const auto value = parse_written_number(cell, table.decimal_mark);
        if (value && is_usable(*value)) return value;
        table.fail(row, text(table.column_name(column),
                             cell.empty() ? " is empty" : " is " + excerpt(cell),
                             cell.empty()                ? ""
                             : value                     ? ", not a finite number within 1e300"
                             : !looks_numeric({cell})    ? ", not a decimal number"
                             : table.decimal_mark == ',' ? ", but the table has decimal commas"
                                                         : ", but the table has decimal points"));
    });
    return points;
}

void check_on_globe(const Table& table, const Axes& axes, const std::vector<Point>& points) {
    for (int row = 0; row < table.size(); ++row) {
        if (std::abs(points[row].y) <= 90 && std::abs(points[row].x) <= 360) continue;
        table.fail(row, text("latitude ", points[row].y, " and longitude ", points[row].x,
                             " are not on the globe; if the columns ", "are swapped, give --lat ",
                             axes.x + 1, " --lon ", axes.y + 1, "; for a plane, --x and --y"));
    }
}

}  // namespace gputsp::io
