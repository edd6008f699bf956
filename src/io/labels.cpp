#include "io/labels.hpp"

#include <unordered_map>

#include "cost/metric.hpp"
#include "io/table/records.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {

void label_stops(Input& input, std::span<const std::string> names) {
    const Problem& problem = input.map();
    if (std::ssize(names) != problem.size())
        throw invalid_input("there are ", names.size(), " names for ", problem.size(), " stops");
    const bool has_points = problem.metric() != Metric::matrix;
    const bool is_geographic = detail::is_spherical(problem.metric());
    RecordTable rows({input.name, ""});
    const auto put = [&](const char* axis, double value) {
        rows.put(rows.column(axis), {number_text(value)});
    };
    for (int stop = 0; stop < problem.size(); ++stop) {
        rows.put_text(rows.column("id"), names[stop]);
        if (has_points) put(is_geographic ? "lon" : "x", problem.points()[stop].x);
        if (has_points) put(is_geographic ? "lat" : "y", problem.points()[stop].y);
        if (!problem.heights().empty()) put("z", problem.heights()[stop]);
        rows.add_row();
    }
    input.table = rows.finish("stop");
    input.table->axes = has_points ? Axes{1, 2, is_geographic} : kNoAxes;
    input.id_column = 0;
    input.used_columns.clear();
}

std::vector<int> match_names(std::span<const std::string> wanted,
                             std::span<const std::string> names) {
    for (const bool ignores_case : {false, true}) {
        const auto key = [&](const std::string& name) {
            return ignores_case ? to_lower(name) : name;
        };
        std::unordered_map<std::string, int> places;
        for (int i = 0; i < std::ssize(names); ++i) places.emplace(key(names[i]), i);
        std::vector<int> order;
        for (const std::string& name : wanted) {
            const auto found = places.extract(key(name));
            if (found.empty()) break;
            order.push_back(found.mapped());
        }
        if (order.size() == wanted.size()) return order;
    }
    return {};
}

}  // namespace gputsp::io
