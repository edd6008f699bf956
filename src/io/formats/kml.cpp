// KML 2.2. The placemarks that are points are the stops.
#include "io/formats/readers.hpp"
#include "io/plot/drawing.hpp"
#include "io/table/records.hpp"
#include "io/table/stops.hpp"
#include "io/text/words.hpp"
#include "io/text/xml.hpp"

namespace gputsp::io {
namespace {

class KmlReader {
public:
    KmlReader(const XmlFile& file, const Ignored& ignored)
        : file_(file), ignored_(ignored), places_(file.source) {}

    Input read(const ReadOptions& options) {
        // Overlays have points too, folders have data, and a tour's updates name placemarks.
        file_.walk(file_.root(), [&](XmlNode element) {
            const std::string_view name = local_name(element);
            if (name == "NetworkLink")
                refuse(element, "a link to another file is never followed", "links");
            if (name == "Placemark") add_placemark(element);
            return name != "Placemark" && name != "Update";
        });
        if (places_.points.empty())
            file_.source.fail(1, "the file has no placemark that is a point");
        Notes notes;
        if (lines_ > 0) notes.emplace_back(lines_, " line(s) were passed over");
        note_added_depots(added_depots_, notes);
        Input input =
            read_map(std::move(places_.points), options.metric.value_or(Metric::haversine),
                     places_.fields.finish("point"), options, std::move(notes));
        input.description = "KML points";
        return input;
    }

private:
    /// For what may hold a stop, and would be lost.
    void refuse(XmlNode element, const char* cause, const char* name) const {
        if (!is_ignored(ignored_, name)) file_.fail(element, {cause, or_ignore(name)});
    }

    /// KML has no placemark within another, but a misplaced closing tag makes one.
    void add_placemark(XmlNode placemark) {
        bool has_line = false;
        bool has_area = false;
        bool has_name = false;
        bool has_address = false;
        bool is_added = false;
        std::vector<XmlNode> places;  // Its points, and any placemarks within it.
        RecordTable& fields = places_.fields;
        fields.clear();
        const auto put_datum = [&](XmlNode datum, XmlNode value) {
            const std::string name = as_utf8(datum.attribute("name").value());
            is_added |= name == kAddedDepot;
            if (!is_added)
                fields.put_text(fields.column(name == "name" && has_name ? "data_name" : name),
                                text_in(value));
        };
        file_.walk(placemark, [&](XmlNode element) {
            const std::string_view name = local_name(element);
            const std::string_view parent = local_name(element.parent());
            if (name == "Placemark" || (name == "coordinates" && parent == "Point")) {
                places.push_back(element);
                return false;
            }
            has_line |= name == "LineString" || name == "Track";
            has_area |= name == "LinearRing" || name == "Polygon" || name == "Model";
            if (name == "SimpleData") put_datum(element, element);
            if (name == "value" && parent == "Data") put_datum(element.parent(), element);
            if (element.parent() != placemark) return true;
            if (name == "name" || name == "description" || name == "address")
                fields.put_text(fields.column(name), text_in(element));
            has_name |= name == "name";
            has_address |= name == "address" || name == "AddressDetails";
            return true;
        });
        if (places.empty() && !has_line && !has_area && has_address)
            file_.fail(
                placemark,
                "the placemark has no coordinates; an address needs them too, so geocode it");
        if (places.empty() && has_area)
            refuse(placemark, "the placemark is an area, and a stop needs a point", "areas");
        if (places.empty() && !has_area && !has_line)
            refuse(placemark, "the placemark has no place", "unplaced");
        lines_ += places.empty() && has_line ? 1 : 0;
        added_depots_ += is_added ? 1 : 0;
        for (const XmlNode place : is_added ? std::vector<XmlNode>() : places)
            local_name(place) == "Placemark" ? add_placemark(place) : add_point(place);
        fields.clear();
    }

    void add_point(XmlNode position) {
        const std::string tuple = text_in(position);
        const std::size_t comma = std::min(tuple.find(','), tuple.size());
        const std::string rest = tuple.substr(std::min(comma + 1, tuple.size()));
        const std::size_t altitude = rest.find(',');
        const bool is_one_tuple =
            altitude == rest.npos || parse_number(trim(rest.substr(altitude + 1)));
        if (!is_one_tuple || !places_.add(tuple.substr(0, comma), rest.substr(0, altitude)))
            file_.fail(position,
                       {"the coordinates ", excerpt(tuple), " are not longitude,latitude"});
    }

    const XmlFile& file_;
    const Ignored& ignored_;
    PlaceTable places_;
    int lines_ = 0, added_depots_ = 0;
};

class KmlWriter {
public:
    explicit KmlWriter(const Result& result)
        : result_(result), names_(result.field_names()), is_written_(result.stop_count()) {}

    std::string write() {
        out_ = text(kXmlDeclaration, R"(<kml xmlns="http://www.opengis.net/kml/2.2"><Document>)",
                    '\n');
        add_element(part_, "name", result_.input.name);
        result_.solution != nullptr ? put_routes(*result_.solution)
                                    : put_clusters(*result_.clustering);
        out_ += "</Document></kml>\n";
        return std::move(out_);
    }

private:
    using Data = std::vector<std::pair<std::string, std::string>>;

    [[nodiscard]] std::string tuple(int stop) const {
        const Point at = result_.map_point(stop);
        return text(decimal_text(at.x), ',', decimal_text(at.y));
    }

    void put_styles(int count) {
        for (int index = 0; index < count; ++index) {
            const auto [red, green, blue] = color_of(index);
            const std::string color = hex_text(0xFF000000U | blue << 16U | green << 8U | red);
            XmlNode style = add_element(part_, "Style");
            style.append_attribute("id") = text('s', index).c_str();
            add_element(add_element(style, "IconStyle"), "color", color);
            const XmlNode line = add_element(style, "LineStyle");
            add_element(line, "color", color);
            add_element(line, "width", "3");
            flush_to(out_, part_);
        }
    }

    /// A depot is on several routes, but is one place.
    void put_stop(int stop, int style, Data data) {
        if (is_written_[stop]) return;
        is_written_[stop] = true;
        data.insert(data.begin(), {"stop", text(stop + 1)});
        if (result_.is_added(stop)) {
            data.emplace_back(kAddedDepot, "true");
        } else {
            result_.split_row(stop, cells_);
            for (std::size_t column = 0; column < cells_.size(); ++column)
                data.emplace_back(names_[column], cells_[column].value());
        }
        const XmlNode placemark = add_element(part_, "Placemark");
        add_element(placemark, "name", result_.label(stop));
        add_element(placemark, "styleUrl", text("#s", style));
        const XmlNode list = add_element(placemark, "ExtendedData");
        for (const auto& [name, value] : data) {
            if (value.empty()) continue;
            XmlNode datum = add_element(list, "Data");
            datum.append_attribute("name") = xml_characters(name).c_str();
            add_element(datum, "value", value);
        }
        add_element(add_element(placemark, "Point"), "coordinates", tuple(stop));
        flush_to(out_, part_);
    }

    void put_line(int index, const std::vector<int>& route) {
        const std::string name = text("Route ", index + 1);
        add_element(part_, "name", name);
        const XmlNode placemark = add_element(part_, "Placemark");
        add_element(placemark, "name", name);
        add_element(placemark, "description", result_.describe_route(index));
        add_element(placemark, "styleUrl", text("#s", index));
        const XmlNode line = add_element(placemark, "LineString");
        add_element(line, "tessellate", "1");
        std::string tuples = tuple(route[0]);
        for (const int stop : std::span(route).subspan(1)) tuples += ' ' + tuple(stop);
        if (!result_.is_open(index) || route.size() == 1) tuples += ' ' + tuple(route[0]);
        add_element(line, "coordinates", tuples);
        flush_to(out_, part_);
    }

    void put_routes(const Solution& solution) {
        const auto count = static_cast<int>(solution.routes.size());
        put_styles(count + (solution.unserved.empty() ? 0 : 1));
        for (int i = 0; i < std::ssize(solution.routes); ++i) {
            const std::vector<int>& route = solution.routes[i];
            out_ += "<Folder>";
            put_line(i, route);
            for (std::size_t position = 0; position < route.size(); ++position)
                put_stop(route[position], i,
                         {{"route", text(i + 1)},
                          {"position", text(position + 1)},
                          {"leg_distance", number_text(result_.leg(i, position))}});
            out_ += "</Folder>\n";
        }
        for (const auto& [stop, reason] : solution.unserved)
            put_stop(stop, count, {{"unserved", reason}});
    }

    void put_clusters(const Clustering& clustering) {
        put_styles(clustering.count);
        for (int stop = 0; stop < result_.stop_count(); ++stop)
            put_stop(stop, clustering.labels[stop], {{"cluster", text(clustering.labels[stop])}});
    }

    const Result& result_;
    std::vector<std::string> names_;
    std::vector<bool> is_written_;
    std::vector<Cell> cells_;
    pugi::xml_document part_;
    std::string out_;
};

}  // namespace

Input read_kml(const XmlFile& file, const ReadOptions& options) {
    return KmlReader(file, options.ignored).read(options);
}

std::string to_kml(const Result& result) { return KmlWriter(result).write(); }

}  // namespace gputsp::io
