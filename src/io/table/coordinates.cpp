#include "io/table/coordinates.hpp"

#include <cmath>
#include <utility>

#include "io/table/decimal_mark.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// Reads the points, and returns false at the first cell for which `parse` gives NaN. Passing an
/// optional about would take as long as parsing.
template <class Parse>
bool parse_points(const Table& table, const Axes& axes, std::vector<Point>& points,
                  const Parse& parse) {
    std::vector<Cell> cells;
    for (int row = 0; row < table.size(); ++row) {
        table.split(row, cells);
        for (const int column : {axes.x, axes.y}) {
            const double value = parse(row, column, trim(cells[column].raw));
            if (std::isnan(value)) return false;
            (column == axes.x ? points[row].x : points[row].y) = value;
        }
    }
    return true;
}

/// `are_plain` says that all cells are numbers with no comma, which only leaves points in doubt.
char find_decimal_mark(const Table& table, const Axes& axes, bool are_plain) {
    if (are_plain && (axes.geographic || table.has_records() || table.delimiter == ',' ||
                      table.source->contents.find('.') == std::string::npos))
        return '.';
    DecimalEvidence evidence;
    std::vector<Cell> cells;
    for (int row = 0;
         row < table.size() && (are_plain ? !evidence.trusts_points() : evidence.proven() == 0);
         ++row) {
        table.split(row, cells);
        for (const int column : {axes.x, axes.y}) evidence.add(row, trim(cells[column].raw));
        for (const int column : {table.axes.x, table.axes.y}) {
            if (column >= 0 && !axes.use(column))
                evidence.add_neighbor(trim(cells[column].raw), table.axes.geographic);
        }
    }
    return evidence.settle(table, axes.geographic, axes.share_a_cell());
}

[[noreturn]] void refuse_cell(const Table& table, int row, int column, const Message& why) {
    const std::string cell = table.cell(row, column);
    table.fail(row,
               {table.column_name(column),
                trim(cell).empty() ? Message(" is empty") : Message(" is ", excerpt(cell), why)});
}

std::vector<Point> read_pairs(const Table& table, const Axes& axes) {
    std::vector<Point> points(table.size());
    std::vector<Cell> cells;
    for (int row = 0; row < table.size(); ++row) {
        table.split(row, cells);
        const std::optional<Pair> pair = parse_pair(cells[axes.x].raw);
        if (!pair) refuse_cell(table, row, axes.x, ", not a pair of coordinates");
        const Bearing bearing = pair->first.bearing;
        const bool y_first = bearing == Bearing::none ? axes.y_first && !pair->is_wkt
                                                      : bearing == Bearing::north_south;
        points[row] = {pair->first.degrees, pair->second.degrees};
        if (y_first) std::swap(points[row].x, points[row].y);
    }
    return points;
}

/// A cell that is no number.
double read_angle(const Table& table, const Axes& axes, int row, int column,
                  std::string_view cell) {
    if (looks_numeric({cell})) {
        refuse_cell(
            table, row, column,
            text(", but the table has decimal ", table.decimal_mark == ',' ? "commas" : "points"));
    }
    const std::optional<Angle> angle = parse_angle(cell);
    if (!angle || axes.share_a_cell())  // Amounts are no angles.
        refuse_cell(table, row, column,
                    axes.geographic ? ", not a number of degrees" : ", not a decimal number");
    if (!axes.geographic)
        refuse_cell(table, row, column,
                    Message(", not a decimal number; for degrees, give ", "lat"_option, " and ",
                            "lon"_option));
    if (angle->bearing == (column == axes.x ? Bearing::north_south : Bearing::east_west))
        refuse_cell(table, row, column,
                    ", whose hemisphere is of the other axis; are the columns swapped?");
    return angle->degrees;
}

std::vector<Point> read_columns(Table& table, const Axes& axes, const ReadOptions& options,
                                Notes& notes) {
    std::vector<Point> points(table.size());
    const auto plain = [](int, int, std::string_view cell) {
        const double value = parse_number(cell).value_or(NAN);
        return is_usable(value) ? value : NAN;
    };
    const bool are_plain = options.decimal_mark != ',' && parse_points(table, axes, points, plain);
    const char mark = options.decimal_mark != 0 ? options.decimal_mark
                                                : find_decimal_mark(table, axes, are_plain);
    if (are_plain) return points;
    table.decimal_mark = mark;
    bool is_noted = false;
    parse_points(table, axes, points, [&](int row, int column, std::string_view cell) {
        std::optional<double> value = parse_written_number(cell, table.decimal_mark);
        if (!value) {
            const std::string spelt = plainly_spelt(cell);
            value = parse_written_number(spelt, table.decimal_mark);
            if (!value) return read_angle(table, axes, row, column, cell);
            if (!std::exchange(is_noted, true))
                notes.emplace_back(excerpt(cell), " was read as ", excerpt(spelt),
                                   ", and so were others like it");
        }
        if (!is_usable(*value))
            refuse_cell(table, row, column, ", not a finite number within 1e300");
        return *value;
    });
    return points;
}

void apply_hemispheres(const Table& table, int column, Bearing bearing, double Point::* axis,
                       std::vector<Point>& points) {
    for (int row = 0; row < table.size(); ++row) {
        double& value = points[row].*axis;
        const std::optional<Angle> side = parse_hemisphere(trim(table.cell(row, column)));
        if (value == 0) continue;
        if (!side || side->bearing != bearing)
            refuse_cell(table, row, column,
                        bearing == Bearing::north_south ? ", not N or S" : ", not E or W");
        if (value < 0 && side->degrees > 0)
            refuse_cell(table, row, column, ", but the degrees are negative");
        value = std::copysign(value, side->degrees);
    }
}

}  // namespace

std::vector<Point> read_points(Table& table, const ReadOptions& options, Notes& notes) {
    const Axes& axes = table.axes;
    if (axes.share_a_cell()) return read_pairs(table, axes);
    std::vector<Point> points = read_columns(table, axes, options, notes);
    if (axes.x_hemisphere)
        apply_hemispheres(table, *axes.x_hemisphere, Bearing::east_west, &Point::x, points);
    if (axes.y_hemisphere)
        apply_hemispheres(table, *axes.y_hemisphere, Bearing::north_south, &Point::y, points);
    return points;
}

std::vector<double> read_numbers(const Table& table, int column, const ReadOptions& options) {
    Table own = table;
    Notes unheard;
    // As the other axis beside the table's first, it shares the evidence for a decimal mark.
    const Axes axes{table.axes.x, column};
    std::vector<double> numbers;
    for (const Point point : read_columns(own, axes, options, unheard)) numbers.push_back(point.y);
    return numbers;
}

std::vector<double> read_amounts(const Table& table, int column, const ReadOptions& options,
                                 Notes& notes) {
    std::vector<double> amounts(table.size(), NAN);
    std::vector<int> filled;
    for (int row = 0; row < table.size(); ++row) {
        if (!trim(table.cell(row, column)).empty()) filled.push_back(row);
    }
    if (filled.empty()) return amounts;
    // A filled row stands in for each empty one, so that messages keep their places.
    Table own = table;
    own.rows.assign(table.size(), table.rows[filled[0]]);
    for (const int row : filled) own.rows[row] = table.rows[row];
    ReadOptions marked = options;
    if (marked.decimal_mark == 0 && table.decimal_mark == ',') marked.decimal_mark = ',';
    const std::vector<Point> values = read_columns(own, {column, column}, marked, notes);
    for (const int row : filled) {
        amounts[row] = values[row].x;
        if (amounts[row] < 0) refuse_cell(table, row, column, ", which is negative");
    }
    return amounts;
}

void check_geographic(const Table& table, const std::vector<Point>& points, const Message& advice) {
    for (int row = 0; row < table.size(); ++row) {
        if (std::abs(points[row].y) <= 90 && std::abs(points[row].x) <= 360) continue;
        table.fail(row, Message("latitude ", points[row].y, " and longitude ", points[row].x,
                                " are out of range; ", advice));
    }
}

}  // namespace gputsp::io
