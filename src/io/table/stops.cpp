#include "io/table/stops.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <unordered_map>

#include "cost/metric.hpp"
#include "io/table/coordinates.hpp"
#include "io/table/fleet_columns.hpp"
#include "io/table/stroke_table.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

bool is_total_label(const Cell& cell) { return means_only(cell.raw, {Meaning::total}); }

/// Whether each coordinate of `row` is missing, or is the sum of the `points` above it as far as
/// its digits go. A stop may be called Total too.
bool is_total(const Table& table, std::string_view row, const std::vector<Point>& points) {
    std::vector<Cell> cells;
    take_row(row, table.delimiter, cells);
    cells.resize(table.width);
    const auto is_sum = [&](int column, double Point::* axis) {
        const std::string_view cell = trim(cells[column].raw);
        if (cell.empty() || cell == "-" || is_total_label(cells[column])) return true;
        double sum = 0;
        double size = 0;
        for (const Point& point : points) {
            sum += point.*axis;
            size += std::abs(point.*axis);
        }
        const std::size_t mark = cell.find(table.decimal_mark);
        const double last_digit = mark == cell.npos ? 0 : std::pow(0.1, cell.size() - mark - 1);
        const double value = parse_written_number(cell, table.decimal_mark).value_or(HUGE_VAL);
        return std::abs(value - sum) <= 1e-9 * size + last_digit / 2;
    };
    return is_sum(table.axes.x, &Point::x) && is_sum(table.axes.y, &Point::y);
}

std::string describe_axes(const Table& table, bool is_geographic) {
    const Axes& axes = table.axes;
    if (axes.share_a_cell())
        return text(is_geographic ? "latitude and longitude" : "x and y", " from ",
                    table.column_name(axes.x));
    const auto from = [&](int column, std::optional<int> hemisphere) {
        return text(" from ", table.column_name(column),
                    hemisphere ? " and " + table.column_name(*hemisphere) : "");
    };
    const std::string x = from(axes.x, axes.x_hemisphere);
    const std::string y = from(axes.y, axes.y_hemisphere);
    return is_geographic ? text("latitude", y, ", longitude", x) : text("x", x, ", y", y);
}

std::optional<int> guess_id_column(const Table& table, const std::vector<int>& taken,
                                   Notes& notes) {
    for (const char* name : {"name", "id"}) {
        if (const auto found = columns_called(table.header, name); !found.empty()) return found[0];
    }
    std::vector<int> labels;
    for (const char* name : {"label", "stop", "city", "title"})
        std::ranges::copy(columns_called(table.header, name), std::back_inserter(labels));
    if (!labels.empty()) return std::ranges::min(labels);
    const std::vector<Profile> profiles = profile_columns(table);
    for (int column = 0; column < table.width; ++column) {
        if (!profiles[column].is_text() || table.axes.use(column) ||
            std::ranges::count(taken, column) > 0)
            continue;
        notes.emplace_back("column ", table.list({column}), " was taken as the stops' names; ",
                           "id"_option, " chooses another");
        return column;
    }
    return std::nullopt;
}

void read_groups(Input& input, const Table& table, int column) {
    std::unordered_map<std::string, int> numbers;
    std::vector<int> labels(table.size());
    for (int row = 0; row < table.size(); ++row) {
        const std::string label = table.cell(row, column);
        if (label.empty()) table.fail(row, "the group is empty");
        labels[row] = numbers.try_emplace(label, static_cast<int>(numbers.size())).first->second;
    }
    input.builder.groups = std::move(labels);
    input.notes.emplace_back("solved as a clustered TSP: each of the ", numbers.size(),
                             " groups is visited in one stretch");
}

/// Unless the options name the axes, a column z beside two in a plane is the third, and so is
/// "Z (mm)" beside "X (mm)".
std::optional<int> third_axis(const Table& table, const ReadOptions& options, Metric metric) {
    if (!options.z.empty()) return find_column(table, options.z, "z"_option);
    if (table.header.empty() || is_ignored(options.ignored, "z")) return std::nullopt;
    Names sibling = words_of(table.header[table.axes.x]);
    std::ranges::replace(sibling, "x", "z");
    std::vector<int> found = columns_called(table.header, "z");
    for (int column = 0; column < table.width && std::ranges::count(sibling, "z") > 0; ++column) {
        if (words_of(table.header[column]) == sibling) found.push_back(column);
    }
    if (options.names_axes() || table.axes.geographic || detail::is_spherical(metric) ||
        metric == Metric::tsplib_att || found.empty() || table.axes.use(found[0]) ||
        table.ignores(options.ignored, found[0]) || !profile_columns(table)[found[0]].is_numeric())
        return std::nullopt;
    return found[0];
}

}  // namespace

bool is_labelled_total(const Table& table, int row) {
    std::vector<Cell> cells;
    table.split(row, cells);
    return !table.has_records() && std::ranges::any_of(cells, is_total_label);
}

void read_named_columns(Input& input, const Table& table, const ReadOptions& options) {
    if (!options.id.empty()) input.id_column = use_column(input, table, options.id, "id"_option);
    if (!options.groups.empty())
        read_groups(input, table, use_column(input, table, options.groups, "groups"_option));
    read_fleet_columns(input, table, options);
}

void read_other_columns(Input& input, const Table& table, const ReadOptions& options) {
    std::vector<int> taken;
    for (const auto& [name, option] : {std::pair(options.window, "window"_option),
                                       {options.shipment, "shipment"_option},
                                       {options.skills, "skills"_option}}) {
        if (!name.empty()) taken.push_back(find_column(table, name, option));
    }
    if (options.id.empty()) input.id_column = guess_id_column(table, taken, input.notes);
    read_named_columns(input, table, options);
}

Input read_stops(Table table, const ReadOptions& options, Notes notes) {
    if (has_strokes(table, options))
        return read_strokes(std::move(table), options, std::move(notes));
    // A total would mislead the choice of the columns, so it is set aside first.
    const std::string_view last_row = table.rows.back();
    bool has_total = table.size() > 1 && is_labelled_total(table, table.size() - 1);
    if (has_total) table.rows.pop_back();
    table.axes = choose_axes(table, options, notes);
    Notes own_notes = notes;
    std::vector<Point> points = read_points(table, options, own_notes);
    if (has_total && !is_total(table, last_row, points)) {
        has_total = false;
        table.rows.push_back(last_row);
        points = read_points(table, options, own_notes = notes);
    }
    notes = std::move(own_notes);
    if (has_total) notes.emplace_back(kTotalNote, excerpt(trim(last_row)));

    const Axes axes = table.axes;
    const Metric metric =
        options.metric.value_or(axes.geographic ? Metric::haversine : Metric::euclidean);
    if (metric == Metric::haversine) {
        check_geographic(table, points,
                         axes.share_a_cell()
                             ? Message("name the column with ", "lat"_option, " or ", "lon"_option,
                                       ", whichever is first; for a plane, with ", "x"_option)
                             : Message("if the columns are swapped, give ", "lat"_option, " ",
                                       axes.x + 1, " ", "lon"_option, " ", axes.y + 1,
                                       "; for a plane, ", "x"_option, " and ", "y"_option));
    }
    std::vector<double> z;
    std::string description = describe_axes(table, axes.geographic || metric == Metric::haversine);
    if (const std::optional<int> third = third_axis(table, options, metric)) {
        const int column = *third;
        if (axes.use(column))
            table.refuse(Message("z"_option, ": column ", table.list({column}),
                                 " is another axis; name them with ", "x"_option, " and ",
                                 "y"_option));
        z = read_numbers(table, column, options);
        description += text(", z from ", table.column_name(column));
        table.axes.z = column;
    }
    Input input = attach_table(Problem(std::move(points), metric, std::move(z)), std::move(table),
                               options, std::move(notes));
    input.description = std::move(description);
    return input;
}

Input attach_table(const Problem& stops, Table table, const ReadOptions& options, Notes notes) {
    assert(stops.size() == table.size());
    Input input{.problem = stops, .notes = std::move(notes)};
    read_other_columns(input, input.table.emplace(std::move(table)), options);
    return input;
}

void check_map_points(const Table& table, const std::vector<Point>& points, Metric metric) {
    if (metric == Metric::haversine)
        check_geographic(
            table, points,
            {"the longitude comes first; for a plane, give ", "metric"_option, " euclidean"});
}

Input read_map(std::vector<Point> points, Metric metric, Table table, const ReadOptions& options,
               Notes notes) {
    check_map_points(table, points, metric);
    table.is_of_a_map = true;
    table.axes.geographic = detail::is_spherical(metric);
    return attach_table(Problem(std::move(points), metric), std::move(table), options,
                        std::move(notes));
}

void note_added_depots(int count, Notes& notes) {
    if (count > 0)
        notes.emplace_back(count, " depot(s) that an earlier solve added were passed over");
}

void refuse_axis_options(const Source& source, const ReadOptions& options,
                         std::string_view format) {
    if (!options.names_axes()) return;
    throw invalid_input(source.name, " is ", format,
                        ", whose coordinates are its geometry and not columns");
}

}  // namespace gputsp::io
