#include "io/result.hpp"

#include <map>
#include <set>

#include "cost/metric.hpp"

namespace gputsp::io {

bool Result::is_geographic() const { return detail::is_spherical(input.map().metric()); }

std::string Result::short_label(int stop) const {
    const std::string quoted = excerpt(label(stop));
    return quoted.substr(1, quoted.size() - 2);
}

std::string Result::column_name(int column) const {
    if (input.table && !input.table->header.empty()) return input.table->column_name(column);
    const Axes axes = input.table ? input.table->axes : Axes{1, 2};
    const char* const x = is_geographic() ? "lon" : "x";
    const char* const y = is_geographic() ? "lat" : "y";
    if (column == axes.x && column == axes.y)
        return axes.y_first ? text(y, '_', x) : text(x, '_', y);
    if (column == axes.x || column == axes.y) return column == axes.x ? x : y;
    return input.table ? input.table->column_name(column) : column == 0 ? "stop" : "z";
}

std::vector<std::string> Result::field_names() const {
    std::set<std::string> added{"stop",         "route",   "position",
                                "leg_distance", "cluster", std::string(kAddedDepot)};
    if (has_strokes()) added.insert("reversed");
    if (has_clock(fleet)) added.insert({"arrival", "service_start"});
    if (solution != nullptr && !solution->unserved.empty()) added.insert("unserved");
    std::vector<std::string> names(input.table ? input.table->width : 0);
    std::set<std::string> used = added;
    std::vector<int> clashing;
    for (int column = 0; column < std::ssize(names); ++column) {
        names[column] = column_name(column);
        if (!used.insert(names[column]).second) clashing.push_back(column);
    }
    std::map<std::string, int> copies;
    for (const int column : clashing) {
        std::string& name = names[column];
        const std::string stem = added.contains(name) ? name + "_input" : name;
        int& copy = copies.try_emplace(stem, 1).first->second;
        for (name = stem; !used.insert(name).second;) name = text(stem, '_', ++copy);
    }
    return names;
}

Point Result::on_map(Point at) const {
    if (!is_geographic()) return at;
    if (input.map().metric() == Metric::tsplib_geo) {
        for (double* value : {&at.x, &at.y}) *value = detail::decimal_degrees(*value);
    }
    // TSPLIB's formulas take any angle, and a map takes no latitude beyond a pole.
    at.y = std::remainder(at.y, 360);
    if (std::abs(at.y) > 90) at = {at.x + 180, std::copysign(180, at.y) - at.y};
    return {std::remainder(at.x, 360), at.y};
}

std::pair<Point, Point> Result::drawn(int stroke) const {
    const Point end = input.problem.stroke_ends()[stroke];
    return is_reversed(stroke) ? std::pair(end, point(stroke)) : std::pair(point(stroke), end);
}

std::vector<Vertex> Result::line_of(int stroke) const {
    std::vector<Vertex> line =
        input.lines.empty()
            ? std::vector<Vertex>{{point(stroke)}, {input.problem.stroke_ends()[stroke]}}
            : input.lines[stroke];
    if (is_reversed(stroke)) std::ranges::reverse(line);
    return line;
}

void Result::split_row(int stop, std::vector<Cell>& cells) const {
    if (!input.table) return cells.clear();
    input.table->split(stop, cells);
    if (!input.second_axes || !is_reversed(stop)) return;
    std::swap(cells[input.table->axes.x], cells[input.second_axes->x]);
    std::swap(cells[input.table->axes.y], cells[input.second_axes->y]);
}

bool Result::has_durations() const {
    return has_clock(fleet) || !fleet.service_times.empty() || fleet.speed || fleet.durations ||
           fleet.objective == Objective::min_max_duration ||
           std::ranges::any_of(fleet.depots,
                               [](const Depot& depot) { return depot.max_duration.has_value(); });
}

std::span<const int> Result::customers(std::size_t route) const {
    const std::span<const int> stops = solution->routes[route];
    return has_fleet() ? stops.subspan(1, stops.size() - (lists_end(route) ? 2 : 1)) : stops;
}

std::string Result::vehicle_name(std::size_t route) const {
    return has_fleet() ? input.vehicle_name(depot_of(route)) : "";
}

double Result::leg(std::size_t index, std::size_t position) const {
    const std::vector<int>& route = solution->routes[index];
    const bool is_last = position + 1 == route.size();
    if (is_last && is_open(index)) return 0;
    const int from = route[position];
    const int to = route[is_last ? 0 : position + 1];
    const auto between = [&](Point a, Point b) {
        return detail::exact_distance(input.problem.metric(), {a.x, a.y}, {b.x, b.y});
    };
    if (has_strokes()) {
        const std::optional<Point> home = is_last ? input.problem.home() : std::nullopt;
        return between(drawn(from).second, home.value_or(drawn(to).first));
    }
    if (std::max(from, to) < input.problem.size()) return input.problem.distance(from, to);
    return between(point(from), point(to));
}

std::string Result::length_text(double length) const {
    return short_length(length) + (input.problem.metric() == Metric::haversine ? " km" : "");
}

std::string Result::describe_route(std::size_t route) const {
    const std::string name = vehicle_name(route);
    return text(
        length_text(solution->route_lengths[route]), ", ", count_of_stops(customers(route).size()),
        has_loads() ? ", load " + short_amount(solution->route_loads[route]) : "",
        has_durations() ? ", duration " + short_amount(solution->route_durations[route]) : "",
        name.empty() ? "" : ", by " + excerpt(name));
}

std::string count_of_stops(std::size_t count) {
    return text(count, count == 1 ? " stop" : " stops");
}

}  // namespace gputsp::io
