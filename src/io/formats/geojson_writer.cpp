// GeoJSON (RFC 7946).
#include <cmath>

#include "io/names.hpp"
#include "io/result.hpp"
#include "io/text/json_writer.hpp"

namespace gputsp::io {
namespace {

using Line = std::vector<std::array<double, 2>>;

/// A route's line. One that crosses the 180th meridian is cut there, or maps would draw it round
/// the world.
std::vector<Line> lines_of(const Result& result, std::size_t index) {
    const std::vector<int>& route = result.solution->routes[index];
    Point previous = result.map_point(route[0]);
    std::vector<Line> lines{Line{{previous.x, previous.y}}};
    const std::size_t legs =
        std::max<std::size_t>(1, route.size() - (result.is_open(index) ? 1 : 0));
    for (std::size_t position = 1; position <= legs; ++position) {
        const Point at = result.map_point(route[position % route.size()]);
        if (result.is_geographic() && std::abs(at.x - previous.x) > 180) {
            const double seam = std::copysign(180, previous.x);
            const double span = at.x + 2 * seam - previous.x;
            const double latitude =
                span == 0 ? at.y : previous.y + (at.y - previous.y) * (seam - previous.x) / span;
            lines.back().push_back({seam, latitude});
            lines.emplace_back().push_back({-seam, latitude});
        }
        lines.back().push_back({at.x, at.y});
        previous = at;
    }
    return lines;
}

class FeatureWriter {
public:
    explicit FeatureWriter(const Result& result) : result_(result), keys_(result.field_names()) {}

    std::string write() {
        return json_.document([&] {
            json_.member("type", "FeatureCollection");
            if (const std::string& system = result_.input.reference_system; !system.empty())
                json_.member("crs", RawJson{system});
            if (!result_.is_geographic())
                json_.member(kMetricMember, name_of(result_.input.map().metric()));
            json_.value("features");
            json_.list([&] { result_.clustering != nullptr ? put_clusters() : put_routes(); });
        });
    }

private:
    template <class Coordinates, class Properties>
    void put_feature(const char* type, const Coordinates& coordinates,
                     const Properties& put_properties) {
        json_.object([&] {
            json_.member("type", "Feature");
            json_.object("geometry", [&] {
                json_.member("type", type);
                json_.member("coordinates", coordinates);
            });
            id_.reset();
            json_.object("properties", put_properties);
            if (id_) put_cell("id", *id_);
        });
    }

    template <class Properties>
    void put_point(int stop, const Properties& put_added) {
        const Point at = result_.map_point(stop);
        put_feature("Point", std::array{at.x, at.y}, [&] { put_stop(stop, put_added); });
    }

    template <class Properties>
    void put_stop(int stop, const Properties& put_added) {
        json_.member("stop", stop + 1);
        put_added();
        if (result_.is_added(stop)) return json_.member(kAddedDepot, true);
        const std::optional<Table>& table = result_.input.table;
        const std::optional<Axes>& ends = result_.input.second_axes;
        result_.split_row(stop, cells_);
        for (int column = 0; table && column < table->width; ++column) {
            if (ends && table->is_of_a_map && (ends->use(column) || table->axes.use(column)))
                continue;
            if (column == table->feature_ids) {
                id_ = cells_[column];
            } else {
                put_cell(keys_[column], cells_[column]);
            }
        }
    }

    void put_cell(std::string_view key, const Cell& cell) {
        if (cell.type != Cell::Type::json) return json_.member(key, cell.value());
        if (!cell.raw.empty()) json_.member(key, RawJson{cell.raw});
    }

    void put_clusters() {
        for (int stop = 0; stop < result_.stop_count(); ++stop)
            put_point(stop, [&] { json_.member("cluster", result_.clustering->labels[stop]); });
    }

    void put_routes() {
        const Solution& solution = *result_.solution;
        if (result_.has_strokes()) return put_strokes(solution.routes[0]);
        for (std::size_t index = 0; index < solution.routes.size(); ++index) {
            const auto put_totals = [&] {
                json_.member("route", index + 1);
                json_.member("length", solution.route_lengths[index]);
                if (result_.has_loads()) json_.member("load", solution.route_loads[index]);
                if (result_.has_durations())
                    json_.member("duration", solution.route_durations[index]);
                if (const std::string name = result_.vehicle_name(index); !name.empty())
                    json_.member("vehicle", name);
            };
            const std::vector<Line> lines = lines_of(result_, index);
            lines.size() == 1 ? put_feature("LineString", lines[0], put_totals)
                              : put_feature("MultiLineString", lines, put_totals);
            for (std::size_t position = 0; position < solution.routes[index].size(); ++position) {
                put_point(solution.routes[index][position], [&] {
                    json_.member("route", index + 1);
                    json_.member("position", position + 1);
                    json_.member("leg_distance", result_.leg(index, position));
                    if (!has_clock(result_.fleet)) return;
                    json_.member("arrival", solution.route_arrivals[index][position]);
                    json_.member("service_start", solution.route_starts[index][position]);
                });
            }
        }
        for (const Unserved& own : solution.unserved)
            put_point(own.stop, [&] { json_.member("unserved", own.reason); });
    }

    void put_strokes(const std::vector<int>& route) {
        for (std::size_t position = 0; position < route.size(); ++position) {
            const int stroke = route[position];
            std::vector<std::vector<double>> line;
            for (const auto& [at, altitude] : result_.line_of(stroke)) {
                line.push_back({at.x, at.y});
                if (altitude) line.back().push_back(*altitude);
            }
            put_feature("LineString", line, [&] {
                put_stop(stroke, [&] {
                    json_.member("position", position + 1);
                    json_.member("reversed", result_.is_reversed(stroke));
                    json_.member("leg_distance", result_.leg(0, position));
                });
            });
        }
    }

    const Result& result_;
    std::vector<std::string> keys_;
    std::vector<Cell> cells_;
    std::optional<Cell> id_;  ///< Of the feature at hand.
    JsonWriter json_;
};

}  // namespace

std::string to_geojson(const Result& result) { return FeatureWriter(result).write(); }

}  // namespace gputsp::io
