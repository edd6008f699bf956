#include "io/read/geojson.hpp"

#include <algorithm>

#include "io/metric_names.hpp"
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
    if (!is_collection && type != "Point" && type != "MultiPoint")
        fail(text("it is a ", excerpt(type), ", and only points can be stops"));
    const Json* const parts = geometry.member(is_collection ? "geometries" : "coordinates");
    if (parts == nullptr || !parts->is_array() || parts->empty()) fail("it has no coordinates");
    if (type == "Point") return add_point(*parts);
    for (const Json& part : *parts) is_collection ? add_geometry(part) : add_point(part);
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
    Table table = places_.fields.finish("point");
    table.feature_ids = ids_;
    Notes notes;
    if (routes_ > 0) notes.push_back(text("the lines of ", routes_, " route(s) were passed over"));
    note_added_depots(added_depots_, notes);
    const Metric metric = options.metric ? *options.metric : choose_metric(root, table, notes);
    Input input = attach_table(std::move(places_.points), metric, std::move(table), options,
                               std::move(notes));
    input.description = "GeoJSON points";
    if (const Json* const system = root.member("crs"); system != nullptr && system->is_object())
        input.reference_system = system->dump();
    return input;
}

}  // namespace gputsp::io
