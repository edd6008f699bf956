#include "io/read/geojson.hpp"

#include <algorithm>

#include "io/metric_names.hpp"
#include "io/read/coordinates.hpp"
#include "io/read/profile.hpp"
#include "io/read/stops.hpp"
#include "io/read/vocabulary.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

bool is_geometry(const Json& value) {
    const std::string_view type = value.string_at("type");
    return (type == "GeometryCollection" || value.member("coordinates") != nullptr) &&
           std::ranges::any_of(std::array{"Point", "LineString", "Polygon", "GeometryCollection"},
                               [&](const char* known) { return type.ends_with(known); });
}

/// Files from before RFC 7946 may name a projection, whose coordinates are no degrees.
void check_reference_system(const Source& source, const Json& root) {
    const Json* const system = root.member("crs");
    const Json* const properties = system != nullptr ? system->member("properties") : nullptr;
    if (properties == nullptr) return;
    const std::string name = properties->dump();
    const auto names = [&](int srid) { return name.find(text(srid)) != name.npos; };
    if (name.find("CRS84") != name.npos || std::ranges::any_of(kSystemsInDegrees, names)) return;
    throw InvalidInput(text(source.name,
                            ": the \"crs\" is not WGS 84; give --metric euclidean if it is a "
                            "projection, or --metric haversine if it is in degrees"));
}

}  // namespace

bool is_geojson(const Json& value) {
    const Json* const geometry = value.member("geometry");
    return value.member("features") != nullptr || value.string_at("type").starts_with("Feature") ||
           is_geometry(value) || (geometry != nullptr && is_geometry(*geometry));
}

void put_field(RecordTable& table, int column, const Json& value) {
    if (value.is_string()) return table.put_string(column, value.text);
    if (value.is_array() || value.is_object()) return table.put_json(column, value.dump());
    table.put_json(column, value.text);
}

void FeatureReader::fail(const std::string& cause) const {
    throw InvalidInput(text(source_.name, ", feature ", features_, ": ", cause));
}

bool FeatureReader::is_written_route(const Json& geometry, const Json* properties) const {
    const Json* const route = properties != nullptr ? properties->member("route") : nullptr;
    return route != nullptr && parse_number(route->text) == routes_ + 1 &&
           properties->member("length") != nullptr &&
           geometry.string_at("type").ends_with("LineString");
}

/// Each written route begins with its depot, which may be another's too, or no stop at all.
bool FeatureReader::is_no_new_stop(const Json& properties) {
    const Json* const position = properties.member("position");
    const Json* const stop = properties.member("stop");
    const bool is_first =
        routes_ > 0 && stop != nullptr && position != nullptr && parse_number(position->text) == 1;
    if (is_first && !first_stops_.emplace(stop->text).second) return true;
    const bool is_added = stop != nullptr && properties.member(kAddedDepot) != nullptr;
    added_depots_ += is_added ? 1 : 0;
    return is_added;
}

void FeatureReader::add(const Json& feature) {
    ++features_;
    const Json* const properties = feature.member("properties");
    const Json* const own = feature.member("geometry");
    const Json& geometry = own != nullptr ? *own : feature;
    if (is_written_route(geometry, properties)) {
        ++routes_;
        return;
    }
    RecordTable& fields = places_.fields;
    fields.clear();
    if (const Json* const id = feature.member("id")) {
        if (!ids_) ids_ = fields.own_column("id");
        put_field(fields, *ids_, *id);
    }
    if (properties != nullptr && properties->is_object()) {
        if (is_no_new_stop(*properties)) return;
        for (const Json& property : *properties)
            put_field(fields, fields.column(property.key), property);
    }
    add_geometry(geometry);
}

void FeatureReader::add_geometry(const Json& geometry) {
    const std::string_view type = geometry.string_at("type");
    if (type.empty() || type == "Feature") fail("it has no geometry");
    const bool is_collection = type == "GeometryCollection";
    const bool is_line = type == "LineString" || type == "MultiLineString";
    if (!is_collection && !is_line && type != "Point" && type != "MultiPoint")
        fail(text("it is a ", excerpt(type), ", and only points can be stops, and lines strokes"));
    if (!is_collection && !places_.points.empty() && is_line == lines_.empty())
        fail(text("it is a ", excerpt(type), ", and those before it are ",
                  is_line ? "points" : "lines", "; a file has either stops or strokes"));
    const Json* const parts = geometry.member(is_collection ? "geometries" : "coordinates");
    if (parts == nullptr || !parts->is_array() || parts->empty()) fail("it has no coordinates");
    if (type == "Point") return add_point(*parts);
    if (type == "LineString") return add_line(*parts);
    for (const Json& part : *parts)
        is_collection ? add_geometry(part) : is_line ? add_line(part) : add_point(part);
}

void FeatureReader::add_line(const Json& positions) {
    std::vector<Vertex>& line = lines_.emplace_back();
    for (const Json& position : positions) {
        std::vector<double> numbers;
        for (const Json& item : position)
            numbers.push_back(parse_number(trim(item.text)).value_or(NAN));
        if (numbers.size() < 2 || !std::ranges::all_of(numbers, is_usable))
            fail(text("the position ", excerpt(position.dump()),
                      " is not two numbers within 1e300"));
        line.push_back({{numbers[0], numbers[1]},
                        numbers.size() > 2 ? std::optional(numbers[2]) : std::nullopt});
    }
    if (line.size() < 2) fail("a line needs at least two positions");
    RecordTable& fields = places_.fields;
    if (!line_ends_) line_ends_ = Axes{fields.own_column("x2"), fields.own_column("y2")};
    fields.put_json(line_ends_->x, text(line.back().at.x));
    fields.put_json(line_ends_->y, text(line.back().at.y));
    std::ignore = places_.add(text(line[0].at.x), text(line[0].at.y));
}

Input FeatureReader::finish_lines(Table table, Metric metric, const ReadOptions& options,
                                  Notes notes) {
    std::vector<Point> ends;
    ends.reserve(lines_.size());
    for (const std::vector<Vertex>& line : lines_) ends.push_back(line.back().at);
    for (const auto* points : {&places_.points, &ends}) {
        if (metric == Metric::haversine)
            check_on_globe(table, *points,
                           "the longitude comes first; for a plane, give --metric euclidean");
    }
    for (const int axis : {0, 1}) {
        std::string& name = table.header[axis] = axis == 0 ? "x1" : "y1";
        while (std::ranges::count(table.header, name) > 1) name += "_own";
    }
    table.is_of_a_map = true;
    Input input{Problem::from_strokes(std::move(places_.points), std::move(ends),
                                      options.direction(), metric)};
    input.notes = std::move(notes);
    input.second_axes = line_ends_;
    input.lines = std::move(lines_);
    input.table = std::move(table);
    read_other_columns(input, *input.table, options);
    return input;
}

void FeatureReader::add_point(const Json& position) {
    // The numbers may stand in quotes.
    const Json* const items = &position + 1;
    const bool is_flat =
        position.is_array() && position.extent > 2 && items[0].extent == 1 && items[1].extent == 1;
    const bool has_altitude = is_flat && position.extent > 3;
    if (has_altitude && !altitudes_) altitudes_ = places_.fields.column("position_altitude");
    if (has_altitude) put_field(places_.fields, *altitudes_, items[2]);
    if (!is_flat || !places_.add(items[0].text, items[1].text))
        fail(text("the position ", excerpt(position.dump()), " is not two numbers within 1e300"));
    if (has_altitude) places_.fields.put_json(*altitudes_, "");
}

Metric FeatureReader::choose_metric(const Json& root, const Table& table, Notes& notes) const {
    if (const std::optional<Metric> stated = metric_named(root.string_at(kMetricMember)))
        return *stated;
    check_reference_system(source_, root);
    const auto has = [&](Meaning meaning) {
        return !columns_named(table.header, meaning, false).empty();
    };
    if (routes_ == 0 || !has(Meaning::x) || !has(Meaning::y)) return Metric::haversine;
    // Version 0.1.0 stated no metric.
    const auto column = [&](Meaning meaning) {
        return columns_named(table.header, meaning, false)[0];
    };
    std::vector<Cell> cells;
    table.split(0, cells);
    if (any_number(cells[column(Meaning::x)]) != any_number(cells[0]) ||
        any_number(cells[column(Meaning::y)]) != any_number(cells[1]))
        return Metric::haversine;
    notes.emplace_back(
        "the points are the properties x and y, so they were taken to lie in a plane; for degrees, "
        "give --metric haversine");
    return Metric::euclidean;
}

Input FeatureReader::finish(const Json& root, const ReadOptions& options) {
    refuse_axis_flags(source_, options, "GeoJSON");
    if (places_.points.empty()) source_.fail(1, "the file has no points");
    Table table = places_.fields.finish(lines_.empty() ? "point" : "line string");
    table.feature_ids = ids_;
    Notes notes;
    if (routes_ > 0) notes.push_back(text("the lines of ", routes_, " route(s) were passed over"));
    note_added_depots(added_depots_, notes);
    const Metric metric = options.metric ? *options.metric : choose_metric(root, table, notes);
    Input input = line_ends_ ? finish_lines(std::move(table), metric, options, std::move(notes))
                             : attach_table(std::move(places_.points), metric, std::move(table),
                                            options, std::move(notes));
    input.description = line_ends_ ? "GeoJSON lines as strokes" : "GeoJSON points";
    if (const Json* const system = root.member("crs"); system != nullptr && system->is_object())
        input.reference_system = system->dump();
    return input;
}

}  // namespace gputsp::io
