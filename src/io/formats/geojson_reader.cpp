#include "io/formats/geojson_reader.hpp"

#include <unordered_set>

#include "io/formats/json_members.hpp"
#include "io/names.hpp"
#include "io/table/coordinates.hpp"
#include "io/table/stops.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

bool has_geojson_type(JsonValue value, bool must_be_geometry) {
    if (type_of(value) != JsonType::object) return false;
    JsonObject object = value.get_object();
    const std::string_view type = string_at(object, "type");
    if (!must_be_geometry) {
        if (type.starts_with("Feature") || member_of(object, "features")) return true;
        const std::optional<JsonValue> geometry = member_of(object, "geometry");
        if (geometry && has_geojson_type(*geometry, true)) return true;
    }
    return type == "GeometryCollection" ||
           ((type.ends_with("Point") || type.ends_with("LineString") ||
             type.ends_with("Polygon")) &&
            member_of(object, "coordinates"));
}

class FeatureReader {
public:
    explicit FeatureReader(JsonFile& file) : file_(file), places_(file.source) {}

    Input read(const ReadOptions& options) {
        const auto add_each = [&](JsonValue list) {
            for_each_item(list, [&](JsonValue item) { add_feature(item); });
        };
        bool is_list = type_of(file_.root()) == JsonType::array;
        add_each(file_.root());
        OtherMembers others;
        for_each_member(file_.root(), [&](std::string_view key, JsonValue member) {
            is_list |= key == "features";
            if (key == "features") add_each(member);
            others.add(key, member);
            if (key == kMetricMember) stated_metric_ = cell_of(member).raw;
            if (key == "crs" && type_of(member) == JsonType::object)
                system_ = minified(cell_of(member).raw);
        });
        if (!is_list) add_feature(file_.root());
        Input input = finish(options);
        others.heed(file_.source, options.ignored, input);
        return input;
    }

private:
    [[noreturn]] void fail(const Message& cause) const {
        throw invalid_input(file_.source.name, ", feature ", features_, ": ", cause);
    }

    [[noreturn]] void refuse_position() const {
        std::string items;
        for (const Cell& cell : cells_) items += text(items.empty() ? "" : ",", cell.raw);
        fail({"the position ", excerpt('[' + items + ']'), " is not two numbers within 1e300"});
    }

    [[nodiscard]] std::optional<std::string_view> property(std::string_view key) const {
        const auto found = std::ranges::find(properties_, key, &Property::first);
        return found == properties_.end() ? std::nullopt : std::optional(found->second.raw);
    }

    /// Each written route begins with its depot, which may be another's too, or no stop at all.
    bool is_no_new_stop() {
        const std::optional<std::string_view> stop = property("stop");
        if (!stop) return false;
        const bool is_first = routes_ > 0 && parse_number(property("position").value_or("")) == 1;
        if (is_first && !first_stops_.emplace(*stop).second) return true;
        const bool is_added = property(kAddedDepot).has_value();
        added_depots_ += is_added ? 1 : 0;
        return is_added;
    }

    JsonObject object_of(JsonValue value) const {
        if (type_of(value) != JsonType::object) fail("it has no geometry");
        return value.get_object();
    }

    /// It may be a bare geometry too.
    void add_feature(JsonValue value) {
        ++features_;
        JsonObject feature = object_of(value);
        std::optional<Cell> id;
        if (const auto member = member_of(feature, "id")) id = cell_of(*member);
        properties_.clear();
        if (const auto member = member_of(feature, "properties"))
            for_each_member(*member, [&](std::string_view key, JsonValue own) {
                properties_.emplace_back(key, cell_of(own));
            });
        const std::optional<JsonValue> member = member_of(feature, "geometry");
        JsonObject geometry = member ? object_of(*member) : feature;
        const std::string_view type = string_at(geometry, "type");
        if (type.ends_with("LineString") && property("length") &&
            parse_number(property("route").value_or("")) == routes_ + 1) {
            ++routes_;
            return;
        }
        if (is_no_new_stop()) return;
        fields_.clear();
        if (id && !ids_) ids_ = fields_.own_column("id");
        if (id && ids_) put_field(fields_, *ids_, *id);
        for (const auto& [key, cell] : properties_) put_field(fields_, fields_.column(key), cell);
        add_geometry(geometry, type);
    }

    void add_geometry(JsonObject& geometry, std::string_view type, int depth = 0) {
        if (depth > kMaxJsonDepth) fail("its collections are nested too deeply");
        if (type.empty() || type == "Feature") fail("it has no geometry");
        const bool is_collection = type == "GeometryCollection";
        const bool is_line = type == "LineString" || type == "MultiLineString";
        if (!is_collection && !is_line && type != "Point" && type != "MultiPoint")
            fail({"it is a ", excerpt(type), ", and only points can be stops, and lines strokes"});
        if (!is_collection && !places_.points.empty() && is_line == lines_.empty())
            fail({"it is a ", excerpt(type), ", and those before it are ",
                  is_line ? "points" : "lines", "; a file has either stops or strokes"});
        const std::optional<JsonValue> parts =
            member_of(geometry, is_collection ? "geometries" : "coordinates");
        if (!parts || type_of(*parts) != JsonType::array) fail("it has no coordinates");
        if (type == "Point") return add_point(*parts);
        if (type == "LineString") return add_line(*parts);
        const std::size_t before = places_.points.size();
        for_each_item(*parts, [&](JsonValue part) {
            if (!is_collection) return is_line ? add_line(part) : add_point(part);
            JsonObject own = object_of(part);
            add_geometry(own, string_at(own, "type"), depth + 1);
        });
        if (places_.points.size() == before) fail("it has no coordinates");
    }

    /// The numbers may stand in quotes.
    void add_point(JsonValue position) {
        read_cells(position, cells_);
        const bool has_altitude = cells_.size() > 2;
        if (has_altitude && !altitudes_) altitudes_ = fields_.column("position_altitude");
        const int altitude = altitudes_.value_or(0);
        if (has_altitude) put_field(fields_, altitude, cells_[2]);
        if (cells_.size() < 2 || !places_.add(cells_[0].raw, cells_[1].raw)) refuse_position();
        if (has_altitude) fields_.put(altitude, {"", Cell::Type::json});
    }

    void add_line(JsonValue positions) {
        std::vector<Vertex>& line = lines_.emplace_back();
        for_each_item(positions, [&](JsonValue position) {
            read_cells(position, cells_);
            std::vector<double> numbers;
            numbers.reserve(cells_.size());
            for (const Cell& cell : cells_)
                numbers.push_back(parse_number(trim(cell.raw)).value_or(NAN));
            if (numbers.size() < 2 || !std::ranges::all_of(numbers, is_usable)) refuse_position();
            line.push_back({{numbers[0], numbers[1]},
                            numbers.size() > 2 ? std::optional(numbers[2]) : std::nullopt});
        });
        if (line.size() < 2) fail("a line needs at least two positions");
        if (!line_ends_) line_ends_ = Axes{fields_.own_column("x2"), fields_.own_column("y2")};
        fields_.put_number(line_ends_->x, line.back().at.x);
        fields_.put_number(line_ends_->y, line.back().at.y);
        std::ignore = places_.add(text(line[0].at.x), text(line[0].at.y));
    }

    /// Files from before RFC 7946 may name a projection, whose coordinates are no degrees.
    void check_reference_system() const {
        const auto names = [&](auto part) { return system_.find(text(part)) != system_.npos; };
        if (!names("\"properties\"") || names("CRS84") ||
            std::ranges::any_of(kSystemsInDegrees, names))
            return;
        throw invalid_input(file_.source.name, ": the \"crs\" is not WGS 84; give ",
                            "metric"_option, " euclidean if it is a projection, or ",
                            "metric"_option, " haversine if it is in degrees");
    }

    Metric choose_metric(const Table& table, Notes& notes) const {
        for (const auto& [name, metric] : names_of(Metric{})) {
            if (name == stated_metric_) return metric;
        }
        check_reference_system();
        // The maps that 0.1.0 wrote state no metric, but repeat a plane's coordinates as x and y.
        const auto repeats = [&](Meaning axis, int position) {
            const std::vector<int> columns = columns_named(table.header, axis, false);
            return !columns.empty() &&
                   any_number({table.cell(0, columns[0])}) == any_number({table.cell(0, position)});
        };
        if (routes_ == 0 || !repeats(Meaning::x, 0) || !repeats(Meaning::y, 1))
            return Metric::haversine;
        notes.emplace_back(
            "the points are the properties x and y, so they were taken to lie in a plane; for "
            "degrees, give ",
            "metric"_option, " haversine");
        return Metric::euclidean;
    }

    Input finish_lines(Table table, Metric metric, const ReadOptions& options, Notes notes) {
        std::vector<Point> ends;
        ends.reserve(lines_.size());
        for (const std::vector<Vertex>& line : lines_) ends.push_back(line.back().at);
        for (const auto* points : {&places_.points, &ends})
            check_map_points(table, *points, metric);
        for (const int axis : {0, 1}) {
            std::string& name = table.header[axis] = axis == 0 ? "x1" : "y1";
            while (std::ranges::count(table.header, name) > 1) name += "_own";
        }
        table.is_of_a_map = true;
        Input input = attach_table(Problem::from_strokes(std::move(places_.points), std::move(ends),
                                                         options.direction(), metric),
                                   std::move(table), options, std::move(notes));
        input.second_axes = line_ends_;
        input.lines = std::move(lines_);
        return input;
    }

    Input finish(const ReadOptions& options) {
        refuse_axis_options(file_.source, options, "GeoJSON");
        if (places_.points.empty()) file_.source.fail(1, "the file has no points");
        Table table = fields_.finish(lines_.empty() ? "point" : "line string");
        table.feature_ids = ids_;
        Notes notes;
        if (routes_ > 0) notes.emplace_back("the lines of ", routes_, " route(s) were passed over");
        note_added_depots(added_depots_, notes);
        const Metric metric = options.metric ? *options.metric : choose_metric(table, notes);
        Input input = line_ends_ ? finish_lines(std::move(table), metric, options, std::move(notes))
                                 : read_map(std::move(places_.points), metric, std::move(table),
                                            options, std::move(notes));
        input.description = line_ends_ ? "GeoJSON lines as strokes" : "GeoJSON points";
        input.reference_system = system_;
        return input;
    }

    using Property = std::pair<std::string_view, Cell>;

    JsonFile& file_;
    PlaceTable places_;
    RecordTable& fields_ = places_.fields;
    std::vector<Property> properties_;  ///< Of the feature at hand.
    std::vector<Cell> cells_;           ///< Of the position at hand.
    std::optional<int> ids_, altitudes_;
    std::vector<std::vector<Vertex>> lines_;
    std::optional<Axes> line_ends_;
    std::string stated_metric_, system_;
    int features_ = 0;
    // Where the file is this command's own output.
    int routes_ = 0;
    int added_depots_ = 0;
    std::unordered_set<std::string> first_stops_;
};

}  // namespace

bool is_geojson(JsonFile& file) {
    JsonValue value = file.root();
    if (type_of(value) != JsonType::array) return has_geojson_type(value, false);
    auto first = value.at(0);
    return first.error() != simdjson::INDEX_OUT_OF_BOUNDS && has_geojson_type(first.value(), false);
}

Input read_geojson(JsonFile& file, const ReadOptions& options) {
    return FeatureReader(file).read(options);
}

}  // namespace gputsp::io
