// GeoJSON points (RFC 7946). The features become a table, so that their properties reach the
// output as a table's other columns do.
#include <unordered_map>

#include "io/input.hpp"
#include "io/read/json.hpp"

namespace gputsp::io {
namespace {

class FeatureTable {
public:
    explicit FeatureTable(const Source& source) : source_(source) {}

    /// Takes a feature or a bare geometry.
    void add(const Json& feature) {
        ++features_;
        std::vector<std::string> cells(2);
        if (const Json* id = member(feature, "id")) put(cells, "id", *id);
        if (const Json* properties = member(feature, "properties");
            properties != nullptr && properties->is_object()) {
            for (const auto& [name, value] : properties->items()) put(cells, name, value);
        }
        const Json* geometry = member(feature, "geometry");
        add_geometry(geometry != nullptr ? *geometry : feature, cells);
    }

    Input finish(const ReadOptions& options) {
        if (points_.empty()) source_.fail(1, "the file has no points");
        Table table{std::make_shared<const Source>(
            Source{source_.name + " as a table", std::move(rows_), source_.was_marked})};
        table.header = std::move(header_);
        table.holds_json = std::move(holds_json_);
        table.width = static_cast<int>(table.header.size());
        std::vector<Cell> cells;
        for (std::string_view rest = table.source->contents; !rest.empty();) {
            const std::string_view from = rest;
            take_row(rest, ',', cells);
            table.rows.push_back(from.substr(0, from.size() - rest.size()));
        }
        const Metric metric = options.metric.value_or(Metric::haversine);
        Input input{Problem(std::move(points_), metric), "", "GeoJSON points"};
        input.table = std::move(table);
        read_labels(input, options);
        return input;
    }

private:
    void put(std::vector<std::string>& cells, const std::string& name, const Json& value) {
        const auto [entry, is_new] = columns_.try_emplace(name, header_.size());
        const std::size_t column = entry->second;
        if (is_new) header_.push_back(name);
        holds_json_.resize(header_.size(), true);
        if (value.is_string()) holds_json_[column] = false;
        cells.resize(std::max(cells.size(), column + 1));
        cells[column] = value.is_string() ? value.get<std::string>()
                        : value.is_null() ? ""
                                          : value.dump();
    }

    [[noreturn]] void fail(const std::string& cause) const {
        throw InvalidInput(text(source_.name, ", feature ", features_, ": ", cause));
    }

    void add_geometry(const Json& geometry, const std::vector<std::string>& cells) {
        const Json* type = member(geometry, "type");
        if (type == nullptr || !type->is_string() || *type == "Feature") fail("it has no geometry");
        const bool is_collection = *type == "GeometryCollection";
        if (!is_collection && *type != "Point" && *type != "MultiPoint") {
            fail(text("it is a ", io::excerpt(type->get<std::string>()),
                      ", and only points can be stops"));
        }
        const Json* parts = member(geometry, is_collection ? "geometries" : "coordinates");
        if (parts == nullptr || !parts->is_array() || parts->empty()) fail("it has no coordinates");
        if (*type == "Point") return add_point(*parts, cells);
        for (const Json& part : *parts)
            is_collection ? add_geometry(part, cells) : add_point(part, cells);
    }

    void add_point(const Json& position, std::vector<std::string> cells) {
        if (!is_position(position)) {
            fail(text("the position ", io::excerpt(position.dump()), " is not two numbers"));
        }
        points_.push_back({position[0].get<double>(), position[1].get<double>()});
        cells[0] = text(points_.back().x);
        cells[1] = text(points_.back().y);
        if (position.size() > 2) put(cells, "position_altitude", position[2]);
        for (const std::string& cell : cells) {
            append_cell(rows_, cell, ',');
            rows_ += ',';
        }
        rows_.back() = '\n';
    }

    const Source& source_;
    int features_ = 0;
    std::vector<Point> points_;
    std::vector<std::string> header_{"longitude", "latitude"};
    std::vector<bool> holds_json_{true, true};
    std::unordered_map<std::string, std::size_t> columns_;
    std::string rows_;
};

/// Files from before RFC 7946 may name a projection, whose coordinates are no degrees.
void check_reference_system(const Source& source, const Json& root) {
    const Json* system = member(root, "crs");
    const Json* properties = system != nullptr ? member(*system, "properties") : nullptr;
    if (properties == nullptr) return;
    const std::string name = properties->dump();
    // WGS 84, and the American and European datums that differ from it by a few metres.
    for (const char* in_degrees : {"CRS84", "4326", "4269", "4258"}) {
        if (name.find(in_degrees) != name.npos) return;
    }
    throw InvalidInput(text(source.name,
                            ": the \"crs\" is not WGS 84; give --metric euclidean if it is a "
                            "projection, or --metric haversine if it is in degrees"));
}

}  // namespace

Input read_geojson(const Source& source, const ReadOptions& options) {
    if (!(options.x + options.y + options.latitude + options.longitude).empty()) {
        throw InvalidInput(source.name +
                           " is GeoJSON, whose coordinates are its geometry and not columns");
    }
    FeatureTable table(source);
    bool in_features = false;
    // Each feature is taken and dropped as it ends, so the whole tree is never in memory.
    const Json root =
        parse_json(source, [&](int depth, Json::parse_event_t event, const Json& value) {
            if (depth == 1 && event == Json::parse_event_t::key) in_features = value == "features";
            const bool is_whole = event == Json::parse_event_t::object_end ||
                                  event == Json::parse_event_t::array_end ||
                                  event == Json::parse_event_t::value;
            if (!in_features || depth != 2 || !is_whole) return true;
            table.add(value);
            return false;
        });
    if (root.is_array()) {
        for (const Json& feature : root) table.add(feature);
    } else if (member(root, "features") == nullptr) {
        if (member(root, "type") == nullptr)
            source.fail(1, "this JSON is not GeoJSON: it has no \"type\"");
        table.add(root);
    }
    if (!options.metric) check_reference_system(source, root);
    return table.finish(options);
}

}  // namespace gputsp::io
