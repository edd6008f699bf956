#include "io/formats/json_matrix.hpp"

#include <set>

#include "io/formats/json_members.hpp"
#include "io/formats/readers.hpp"
#include "io/labels.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

struct Waypoints {
    std::vector<Point> points;
    std::vector<std::string> names;
};

/// All that the file has besides its costs.
struct Reply {
    bool is_ok = false;
    std::set<std::string>
        grids;  ///< The keys of the lists of lists; an empty one for a bare matrix.
    Waypoints sources, destinations;
    int guessed_cells = 0;
};

bool names_matrix(std::string_view key) {
    const std::string name = to_lower(key);
    return name == "durations" || name == "distances" || name == "costs" ||
           name.ends_with("matrix");
}

/// Empty unless each has a location.
Waypoints waypoints_in(JsonValue list) {
    Waypoints found;
    for_each_item(list, [&](JsonValue waypoint) {
        std::optional<Point> point;
        std::string& name = found.names.emplace_back();
        for_each_member(waypoint, [&](std::string_view key, JsonValue member) {
            if (key == "location") point = point_in(member);
            if (key == "name" && type_of(member) == JsonType::string) name = cell_of(member).raw;
        });
        if (point) found.points.push_back(*point);
    });
    return found.points.size() == found.names.size() ? found : Waypoints{};
}

Reply survey(JsonFile& file) {
    Reply reply;
    const JsonValue root = file.root();
    for_each_item(root, [&](JsonValue) { reply.grids.emplace(); });
    for_each_member(root, [&](std::string_view key, JsonValue member) {
        if (key == "code") {
            reply.is_ok = cell_of(member).raw == "Ok";
        } else if (key == "sources" || key == "destinations") {
            (key == "sources" ? reply.sources : reply.destinations) = waypoints_in(member);
        } else if (key == "fallback_speed_cells") {
            for_each_item(member, [&](JsonValue) { ++reply.guessed_cells; });
        } else {
            for_each_item(member, [&](JsonValue row) {
                if (type_of(row) == JsonType::array || names_matrix(key)) reply.grids.emplace(key);
            });
        }
    });
    return reply;
}

/// The key of the matrix that the options ask for.
std::string choose_grid(const Source& source, std::set<std::string> keys,
                        const ReadOptions& options) {
    std::string wanted = options.cost == RoadCost::distance ? "distances" : "durations";
    if (keys.contains(wanted)) return wanted;
    if (options.cost)
        source.fail(1,
                    {"cost"_option, ": the file has no \"", wanted,
                     "\"; OSRM sends them for annotations=", wanted.substr(0, wanted.size() - 1)});
    if (std::ranges::any_of(keys, names_matrix)) std::erase_if(keys, std::not_fn(names_matrix));
    if (keys.empty()) source.fail(1, "this JSON has no matrix, which is a list of lists of costs");
    if (keys.size() > 1)
        source.fail(1, {"the lists ", excerpt(*keys.begin()), " and ", excerpt(*keys.rbegin()),
                        " could both be the matrix"});
    return *keys.begin();
}

Input read_costs(JsonFile& file, const std::string& key, bool is_reply, const Ignored& ignored) {
    RecordTable rows(file.source);
    int width = 0;
    const auto add_row = [&](JsonValue row) {
        if (type_of(row) != JsonType::array)
            file.source.fail(
                1, {"a row of the matrix is ", excerpt(cell_of(row).raw), ", not a list of costs"});
        rows.clear();
        int column = 0;
        for_each_item(row, [&](JsonValue cost) { put_field(rows, column++, cell_of(cost)); });
        if (rows.size() == 0) width = column;
        rows.add_row();
    };
    const JsonValue root = file.root();
    for_each_item(root, add_row);
    for_each_member(root, [&](std::string_view own, JsonValue member) {
        if (own == key) for_each_item(member, add_row);
    });
    Table grid = rows.finish("row");
    grid.header.clear();
    if (!is_reply) return read_matrix(grid, ignored);
    // A service's table has no labels and is no triangle, which `read_matrix` would guess at.
    if (width != grid.size())
        grid.refuse({"its ", key, " go from ", grid.size(), " stops to ", width,
                     "; a tour needs the table from all stops to all"});
    return read_bare_square(grid);
}

void check_same_stops(const Source& source, const std::vector<Point>& from,
                      const std::vector<Point>& to) {
    if (from.empty() || to.empty() || from == to) return;
    throw invalid_input(source.name, ": its ", from.size(), " sources and ", to.size(),
                        " destinations differ at number ",
                        std::ranges::mismatch(from, to).in1 - from.begin() + 1,
                        "; a tour needs the table from all stops to all");
}

void attach_waypoints(const Source& source, Waypoints stops, Input& input) {
    if (stops.points.empty()) return;
    if (std::ssize(stops.points) != input.problem.size())
        throw invalid_input(source.name, ": it has ", stops.points.size(), " sources, but ",
                            input.problem.size(), " rows");
    input.places.emplace(std::move(stops.points), Metric::haversine);
    // A waypoint is called by its street, which may have no name.
    for (int stop = 0; stop < input.problem.size(); ++stop) {
        if (stops.names[stop].empty()) stops.names[stop] = text(stop + 1);
    }
    label_stops(input, stops.names);
}

}  // namespace

void refuse_failed_reply(JsonFile& file) {
    std::string_view code;
    std::optional<std::string_view> message;
    int members = 0;
    for_each_member(file.root(), [&](std::string_view key, JsonValue member) {
        const bool is_string = type_of(member) == JsonType::string;
        members += is_string || type_of(member) == JsonType::number ? 1 : 4;
        if (key == "origin_addresses")
            file.source.fail(
                1,
                "this is a reply of Google's Distance Matrix service, which is not read; "
                "give its values as a list of rows, or the reply of OSRM's table service");
        if (is_string && key == "code") code = cell_of(member).raw;
        if (is_string && key == "message") message = cell_of(member).raw;
    });
    if (!code.empty() && code != "Ok" && members <= (message ? 3 : 1))
        file.source.fail(1, {"the routing service replied ", excerpt(code), " ",
                             excerpt(message.value_or("")), ", and sent no matrix"});
}

Input read_json_matrix(JsonFile& file, const ReadOptions& options) {
    refuse_failed_reply(file);
    Reply reply = survey(file);
    check_same_stops(file.source, reply.sources.points, reply.destinations.points);
    const std::string key = choose_grid(file.source, reply.grids, options);
    OtherMembers others;
    for_each_member(file.root(), [&](std::string_view own, JsonValue member) {
        if (own != key) others.add(own, member);
    });
    if (options.wants_times && key == "distances")
        file.source.fail(1, R"(the file has "distances", but no "durations")");
    Input input = read_costs(file, key, reply.is_ok, options.ignored);
    StatedFleet& stated = input.builder.stated;
    others.heed(file.source, options.ignored, input);
    stated.costs_are_times =
        !options.cost && key == "durations" && (reply.is_ok || reply.grids.contains("distances"));
    if (key == "distances" && reply.grids.contains("durations"))
        stated.durations = read_costs(file, "durations", reply.is_ok, options.ignored).problem;
    if (!key.empty()) input.description = text(excerpt(key), ", ", input.description);
    attach_waypoints(file.source, std::move(reply.sources), input);
    if (reply.guessed_cells > 0)
        input.notes.emplace_back(reply.guessed_cells,
                                 " cost(s) are the service's guesses from a straight line");
    return input;
}

}  // namespace gputsp::io
