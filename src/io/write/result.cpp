#include "io/write/result.hpp"

#include "cost/metric.hpp"

namespace gputsp::io {

bool Result::is_geographic() const { return detail::is_spherical(input.problem.metric()); }

std::string Result::column_name(int column) const {
    if (input.table && !input.table->header.empty()) return input.table->column_name(column);
    const Table* const table = input.table ? &*input.table : nullptr;
    if (column == (table != nullptr ? table->x_column : 1)) return is_geographic() ? "lon" : "x";
    if (column == (table != nullptr ? table->y_column : 2)) return is_geographic() ? "lat" : "y";
    return table != nullptr ? table->column_name(column) : column == 0 ? "stop" : "z";
}

Point Result::map_point(int stop) const {
    Point at = point(stop);
    if (!is_geographic()) return at;
    if (input.problem.metric() == Metric::tsplib_geo) {
        for (double* value : {&at.x, &at.y}) *value = detail::decimal_degrees(*value);
    }
    return {std::remainder(at.x, 360), at.y};
}

double Result::leg(const std::vector<int>& route, std::size_t position) const {
    if (position + 1 == route.size() && is_open()) return 0;
    const int from = route[position];
    const int to = route[(position + 1) % route.size()];
    if (std::max(from, to) < input.problem.size()) return input.problem.distance(from, to);
    return detail::exact_distance(input.problem.metric(), {point(from).x, point(from).y},
                                  {point(to).x, point(to).y});
}

std::string number_text(double value) {
    return std::abs(value) < 1e18 && value == std::floor(value)
               ? text(static_cast<std::int64_t>(value))
               : text(value);
}

std::string_view name_of(Backend backend) { return backend == Backend::cuda ? "cuda" : "cpu"; }

std::string_view name_of(Stopped stopped) {
    switch (stopped) {
        case Stopped::time_limit:
            return "time-limit";
        case Stopped::target:
            return "target";
        case Stopped::interrupted:
            return "interrupted";
        default:
            return "finished";
    }
}

}  // namespace gputsp::io
