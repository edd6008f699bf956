#include "io/table/stroke_table.hpp"

#include "io/table/coordinates.hpp"
#include "io/table/stops.hpp"
#include "io/table/vocabulary.hpp"

namespace gputsp::io {
namespace {

/// The columns of the strokes' first ends (1) or their second (2).
std::optional<Axes> axes_of_end(const Names& header, int end) {
    const std::vector<int> x = columns_called(header, text('x', end));
    const std::vector<int> y = columns_called(header, text('y', end));
    return x.size() == 1 && y.size() == 1 ? std::optional(Axes{x[0], y[0]}) : std::nullopt;
}

}  // namespace

bool has_strokes(const Table& table, const ReadOptions& options) {
    const bool has_points =
        !columns_called(table.header, "x").empty() && !columns_called(table.header, "y").empty();
    return !options.names_axes() && !has_points && axes_of_end(table.header, 1) &&
           axes_of_end(table.header, 2);
}

Input read_strokes(Table table, const ReadOptions& options, Notes notes) {
    const Axes first = axes_of_end(table.header, 1).value_or(Axes{});
    const Axes second = axes_of_end(table.header, 2).value_or(Axes{});
    const Metric metric = options.metric_or_straight();
    ReadOptions settled = options;
    const auto points_in = [&](const Axes& axes) {
        table.axes = axes;
        std::vector<Point> points = read_points(table, settled, notes);
        if (metric == Metric::haversine) check_geographic(table, points, "x is the longitude");
        if (table.decimal_mark == ',') settled.decimal_mark = ',';
        return points;
    };
    std::vector<Point> ends = points_in(second);
    std::vector<Point> starts = points_in(first);
    Input input = attach_table(
        Problem::from_strokes(std::move(starts), std::move(ends), options.direction(), metric),
        std::move(table), options, std::move(notes));
    input.description = "strokes from x1, y1 to x2, y2";
    input.second_axes = second;
    return input;
}

}  // namespace gputsp::io
