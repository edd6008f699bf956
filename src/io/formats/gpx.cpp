// GPX. A file's waypoints are its stops; if it has none, the points of its routes, or else of its
// tracks. Routes are written as version 1.1.
#include <set>
#include <utility>

#include "io/formats/readers.hpp"
#include "io/result.hpp"
#include "io/table/records.hpp"
#include "io/table/stops.hpp"
#include "io/text/xml.hpp"

namespace gputsp::io {
namespace {

class GpxReader {
public:
    explicit GpxReader(const XmlFile& file)
        : file_(file),
          kinds_{{{"wpt", "waypoints", PlaceTable(file.source)},
                  {"rtept", "route points", PlaceTable(file.source)},
                  {"trkpt", "track points", PlaceTable(file.source)}}} {}

    Input read(const ReadOptions& options) {
        file_.walk(file_.root(), [&](XmlNode element) {
            const auto kind = std::ranges::find(kinds_, local_name(element), &Kind::element);
            if (kind != kinds_.end()) add_point(*kind, element);
            return kind == kinds_.end();
        });
        Notes notes;
        Kind* chosen = nullptr;
        for (Kind& kind : kinds_) {
            if (kind.places.points.empty()) continue;
            if (chosen != nullptr)
                notes.emplace_back(kind.places.points.size(), ' ', kind.plural,
                                   " were passed over");
            if (chosen == nullptr) chosen = &kind;
        }
        if (chosen == nullptr) file_.source.fail(1, "the file has no waypoints, routes or tracks");
        if (chosen->element == "rtept" && returns_ > 0)
            notes.emplace_back(
                returns_, " route point(s) only repeat where a route begins, and were passed over");
        note_added_depots(added_depots_, notes);
        Input input =
            read_map(std::move(chosen->places.points), options.metric.value_or(Metric::haversine),
                     chosen->places.fields.finish("point"), options, std::move(notes));
        input.description = text("GPX ", chosen->plural);
        return input;
    }

private:
    struct Kind {
        std::string_view element, plural;
        PlaceTable places;
    };

    void add_point(Kind& kind, XmlNode point) {
        const std::string_view longitude = point.attribute("lon").value();
        const std::string_view latitude = point.attribute("lat").value();
        std::string identity = text(longitude, ' ', latitude, ' ');
        bool is_added = false;
        RecordTable& fields = kind.places.fields;
        fields.clear();
        for (const XmlNode field : point) {
            const std::string words = text_in(field);
            if (words.empty()) continue;
            fields.put_text(fields.column(local_name(field)), words);
            if (local_name(field) == "name") identity += words;
            is_added |= local_name(field) == "type" && words == kAddedDepot;
        }
        const bool is_on_route = kind.element == "rtept";
        if (is_on_route && beginnings_.contains(identity)) {
            ++returns_;
        } else if (is_added) {
            ++added_depots_;
        } else if (!kind.places.add(longitude, latitude)) {
            file_.fail(point, {"lat is ", excerpt(latitude), " and lon is ", excerpt(longitude),
                               ", not two decimal numbers"});
        }
        if (is_on_route && std::exchange(route_, point.parent()) != point.parent())
            beginnings_.insert(identity);
    }

    const XmlFile& file_;
    std::array<Kind, 3> kinds_;
    XmlNode route_;  ///< That of the last route point.
    std::set<std::string> beginnings_;
    int returns_ = 0;
    int added_depots_ = 0;
};

}  // namespace

Input read_gpx(const XmlFile& file, const ReadOptions& options) {
    return GpxReader(file).read(options);
}

std::string to_gpx(const Result& result) {
    std::string out = text(
        kXmlDeclaration,
        R"(<gpx version="1.1" creator="gputsp" xmlns="http://www.topografix.com/GPX/1/1">)", '\n');
    pugi::xml_document part;
    for (std::size_t index = 0; index < result.solution->routes.size(); ++index) {
        const std::vector<int>& route = result.solution->routes[index];
        out += "<rte>";
        add_element(part, "name", text(result.input.name, ' ', index + 1));
        add_element(part, "desc", result.describe_route(index));
        flush_to(out, part);
        const std::size_t points = route.size() + (result.is_open(index) ? 0 : 1);
        for (std::size_t position = 0; position < points; ++position) {
            const int stop = route[position % route.size()];
            const Point at = result.map_point(stop);
            XmlNode point = add_element(part, "rtept");
            point.append_attribute("lat") = decimal_text(at.y).c_str();
            point.append_attribute("lon") = decimal_text(at.x == 180 ? -180 : at.x).c_str();
            add_element(point, "name", result.label(stop));
            if (result.is_added(stop)) add_element(point, "type", kAddedDepot);
            flush_to(out, part);
        }
        out += "</rte>\n";
    }
    out += "</gpx>\n";
    return out;
}

}  // namespace gputsp::io
