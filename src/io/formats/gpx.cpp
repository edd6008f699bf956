// GPX. A file's stops are its waypoints, the points of its routes, or those of its tracks. Routes
// are written as version 1.1.
#include <set>
#include <utility>

#include "io/formats/readers.hpp"
#include "io/result.hpp"
#include "io/table/records.hpp"
#include "io/table/stops.hpp"
#include "io/text/xml.hpp"

namespace gputsp::io {
namespace {

bool lie_among(const std::vector<Point>& some, const std::vector<Point>& all) {
    std::set<std::pair<double, double>> known;
    for (const auto [x, y] : all) known.emplace(x, y);
    return std::ranges::all_of(some, [&](Point at) { return known.contains({at.x, at.y}); });
}

class GpxReader {
public:
    explicit GpxReader(const XmlFile& file)
        : file_(file),
          kinds_{{{"wpt", "waypoints", "waypoints", PlaceTable(file.source)},
                  {"rtept", "route points", "routes", PlaceTable(file.source)},
                  {"trkpt", "track points", "tracks", PlaceTable(file.source)}}} {}

    Input read(const ReadOptions& options) {
        file_.walk(file_.root(), [&](XmlNode element) {
            const auto kind = std::ranges::find(kinds_, local_name(element), &Kind::element);
            if (kind != kinds_.end()) add_point(*kind, element);
            return kind == kinds_.end();
        });
        Notes notes;
        Kind* chosen = nullptr;
        for (Kind& kind : kinds_) {
            if (kind.places.points.empty() || is_ignored(options.ignored, kind.section)) continue;
            if (chosen == nullptr) {
                chosen = &kind;
            } else if (!lie_among(kind.places.points, chosen->places.points)) {
                throw invalid_input(file_.source.name, ": its ", chosen->plural, " or its ",
                                    kind.plural, " could be the stops; give ",
                                    advised("ignore"_option, kind.section), " or ", "ignore"_option,
                                    ' ', chosen->section);
            }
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
        std::string_view element, plural, section;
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
