#include "io/labels.hpp"

#include "cost/metric.hpp"
#include "io/write/numbers.hpp"

namespace gputsp::io {

void label_stops(Input& input, std::span<const std::string> names) {
    const Problem& problem = input.map();
    if (std::ssize(names) != problem.size())
        throw InvalidInput(
            text("there are ", names.size(), " names for ", problem.size(), " stops"));
    const bool has_points = problem.metric() != Metric::matrix;
    const bool is_geographic = detail::is_spherical(problem.metric());
    Table table{.source = nullptr, .axes = {-1, -2}, .header = {"id"}};
    if (has_points) {
        table.axes = {1, 2, is_geographic};
        table.header = {"id", is_geographic ? "lon" : "x", is_geographic ? "lat" : "y"};
        if (!problem.heights().empty()) table.header.emplace_back("z");
    }
    table.width = static_cast<int>(table.header.size());

    std::string rows;
    std::vector<std::size_t> starts;
    for (int stop = 0; stop < problem.size(); ++stop) {
        starts.push_back(rows.size());
        append_quoted(rows, names[stop]);
        const Point at = problem.points()[stop];
        if (has_points) rows += text(',', number_text(at.x), ',', number_text(at.y));
        if (!problem.heights().empty()) rows += ',' + number_text(problem.heights()[stop]);
        rows += '\n';
    }
    starts.push_back(rows.size());
    table.source = std::make_shared<const Source>(input.name, std::move(rows));
    for (int stop = 0; stop < problem.size(); ++stop)
        table.rows.push_back(
            table.source->from(starts[stop]).substr(0, starts[stop + 1] - starts[stop]));
    input.table = std::move(table);
    input.id_column = 0;
}

}  // namespace gputsp::io
