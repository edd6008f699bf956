// GeoJSON (RFC 7946) and GPX 1.1.
#include <cmath>
#include <utility>

#include "io/write/escape.hpp"
#include "io/write/result.hpp"

namespace gputsp::io {
namespace {

std::string position_text(Point at) { return text('[', at.x, ',', at.y, ']'); }

/// A line that crosses the 180th meridian is cut there, or maps would draw it round the world.
std::string line_geometry(const Result& result, const std::vector<int>& route) {
    Point previous = result.map_point(route[0]);
    std::string lines = '[' + position_text(previous);
    bool is_cut = false;
    const std::size_t legs = std::max<std::size_t>(1, route.size() - (result.is_open() ? 1 : 0));
    for (std::size_t position = 1; position <= legs; ++position) {
        const Point at = result.map_point(route[position % route.size()]);
        if (result.is_geographic() && std::abs(at.x - previous.x) > 180) {
            const double seam = std::copysign(180, previous.x);
            const double span = at.x + 2 * seam - previous.x;
            const double latitude =
                span == 0 ? at.y : previous.y + (at.y - previous.y) * (seam - previous.x) / span;
            lines +=
                text(',', position_text({seam, latitude}), "],[", position_text({-seam, latitude}));
            is_cut = true;
        }
        lines += ',' + position_text(at);
        previous = at;
    }
    return is_cut ? "{\"type\":\"MultiLineString\",\"coordinates\":[" + lines + "]]}"
                  : "{\"type\":\"LineString\",\"coordinates\":" + lines + "]}";
}

void append_point(std::string& out, const Result& result, int stop, const std::string& added) {
    out += text(R"({"type":"Feature","geometry":{"type":"Point","coordinates":)",
                position_text(result.map_point(stop)), R"(},"properties":{"stop":)", stop + 1, ',',
                added);
    if (const auto& table = result.input.table; table && stop < table->size()) {
        std::vector<Cell> cells;
        table->split(stop, cells);
        for (int column = 0; column < table->width; ++column) {
            std::string name = result.column_name(column);
            for (const char* taken : {"stop", "route", "position", "leg_distance", "cluster"})
                name += name == taken ? "_input" : "";
            const std::string value = cells[column].value();
            const bool is_json = !table->holds_json.empty() && table->holds_json[column];
            out += text(',', json_string(name), ':',
                        !is_json        ? json_string(value)
                        : value.empty() ? "null"
                                        : value);
        }
    }
    out += "}},\n";
}

/// GPX has no exponents.
std::string degrees_text(double value) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                         std::chars_format::fixed, 8)
                               .ptr};
}

}  // namespace

std::string to_geojson(const Result& result) {
    std::string out = "{\"type\":\"FeatureCollection\",\"features\":[\n";
    for (int stop = 0; result.clustering != nullptr && stop < result.stop_count(); ++stop) {
        append_point(out, result, stop, text("\"cluster\":", result.clustering->labels[stop]));
    }
    for (std::size_t i = 0; result.solution != nullptr && i < result.solution->routes.size(); ++i) {
        const std::vector<int>& route = result.solution->routes[i];
        out += text(R"({"type":"Feature","geometry":)", line_geometry(result, route),
                    R"(,"properties":{"route":)", i + 1, R"(,"length":)",
                    number_text(result.solution->route_lengths[i]), "}},\n");
        for (std::size_t position = 0; position < route.size(); ++position) {
            append_point(out, result, route[position],
                         text("\"route\":", i + 1, ",\"position\":", position + 1,
                              ",\"leg_distance\":", number_text(result.leg(route, position))));
        }
    }
    out.replace(out.size() - 2, 2, "\n]}\n");
    return out;
}

std::string to_gpx(const Result& result) {
    std::string out =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<gpx version=\"1.1\" creator=\"gputsp\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n";
    int number = 0;
    for (const std::vector<int>& route : result.solution->routes) {
        out += text("<rte><name>", xml_text(result.input.name), ' ', ++number, "</name>\n");
        for (std::size_t position = 0; position < route.size() + (result.is_open() ? 0 : 1);
             ++position) {
            const int stop = route[position % route.size()];
            const Point at = result.map_point(stop);
            out += text("<rtept lat=\"", degrees_text(at.y), "\" lon=\"",
                        degrees_text(at.x == 180 ? -180 : at.x), "\"><name>",
                        xml_text(result.label(stop)), "</name></rtept>\n");
        }
        out += "</rte>\n";
    }
    out += "</gpx>\n";
    return out;
}

}  // namespace gputsp::io
