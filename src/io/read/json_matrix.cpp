#include "io/read/json_matrix.hpp"

#include <algorithm>
#include <map>

#include "io/labels.hpp"
#include "io/read/geojson.hpp"
#include "io/read/grid.hpp"
#include "io/read/readers.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

/// The lists of rows, by their keys.
class Grids {
public:
    explicit Grids(const Source& source) : source_(source) {}

    void add_row(std::string_view key, const Json& row) {
        RecordTable& grid = grids_.try_emplace(std::string(key), source_).first->second;
        grid.clear();
        int column = 0;
        for (const Json& cell : row) {
            while (column >= widths_[&grid]) widths_[&grid] = 1 + grid.own_column("");
            put_field(grid, column++, cell);
        }
        grid.add_row();
    }

    /// The one that the options ask for, with its key.
    std::pair<std::string, Table> choose(const ReadOptions& options) {
        const std::string wanted = options.cost == RoadCost::distance ? "distances" : "durations";
        if (options.cost && !grids_.contains(wanted))
            source_.fail(1, text("--cost: the file has no \"", wanted,
                                 "\"; OSRM sends them for annotations=",
                                 wanted.substr(0, wanted.size() - 1)));
        auto chosen = grids_.find(wanted);
        if (chosen == grids_.end()) {
            if (std::ranges::any_of(grids_,
                                    [](const auto& grid) { return names_matrix(grid.first); }))
                std::erase_if(grids_, [](const auto& grid) { return !names_matrix(grid.first); });
            if (grids_.empty())
                source_.fail(1, "this JSON has no matrix, which is a list of lists of costs");
            if (grids_.size() > 1)
                source_.fail(1, text("the lists ", excerpt(grids_.begin()->first), " and ",
                                     excerpt(grids_.rbegin()->first), " could both be the matrix"));
            chosen = grids_.begin();
        }
        Table grid = chosen->second.finish("row");
        grid.header.clear();
        return {chosen->first, std::move(grid)};
    }

    [[nodiscard]] bool has(const std::string& key) const { return grids_.contains(key); }

private:
    const Source& source_;
    std::map<std::string, RecordTable> grids_;
    std::map<const RecordTable*, int> widths_;
};

struct Waypoints {
    std::vector<Point> points;
    std::vector<std::string> names;
};

/// Empty unless each has a location.
Waypoints waypoints_in(const Json* list) {
    Waypoints found;
    if (list == nullptr || !list->is_array()) return found;
    for (const Json& waypoint : *list) {
        const Json* const location = waypoint.member("location");
        const auto position = location != nullptr ? location->position() : std::nullopt;
        if (!position) return {};
        found.points.push_back({parse_number(position->first->text).value_or(NAN),
                                parse_number(position->second->text).value_or(NAN)});
        found.names.emplace_back(waypoint.string_at("name"));
    }
    return found;
}

void check_same_stops(const Source& source, const Waypoints& sources,
                      const Waypoints& destinations) {
    if (sources.points.empty() || destinations.points.empty() ||
        sources.points == destinations.points)
        return;
    const auto first =
        std::ranges::mismatch(sources.points, destinations.points).in1 - sources.points.begin();
    throw InvalidInput(text(source.name, ": its ", sources.points.size(), " sources and ",
                            destinations.points.size(), " destinations differ at number ",
                            first + 1, "; a tour needs the table from all stops to all"));
}

/// A service's table has no labels and is no triangle, which `read_matrix` would guess at.
Input read_reply(const Source& source, const std::string& key, const Table& grid) {
    std::vector<Cell> cells;
    split_whole(grid, 0, cells);
    if (std::ssize(cells) != grid.size())
        throw InvalidInput(text(source.name, ": its ", key, " go from ", grid.size(), " stops to ",
                                cells.size(), "; a tour needs the table from all stops to all"));
    return read_bare_square(grid);
}

void attach_waypoints(const Source& source, Waypoints stops, Input& input) {
    if (stops.points.empty()) return;
    if (std::ssize(stops.points) != input.problem.size())
        throw InvalidInput(text(source.name, ": it has ", stops.points.size(), " sources, but ",
                                input.problem.size(), " rows"));
    input.places.emplace(std::move(stops.points), Metric::haversine);
    // A waypoint is called by its street, which may have no name.
    for (int stop = 0; stop < input.problem.size(); ++stop) {
        if (stops.names[stop].empty()) stops.names[stop] = text(stop + 1);
    }
    label_stops(input, stops.names);
}

}  // namespace

bool names_matrix(std::string_view key) {
    const std::string name = to_lower(key);
    return name == "durations" || name == "distances" || name == "costs" ||
           name.ends_with("matrix");
}

void refuse_failed_reply(const Source& source, const Json& root) {
    const std::string_view code = root.string_at("code");
    const bool is_bare = root.member("message") != nullptr || root.extent == 2;
    if (!code.empty() && code != "Ok" && is_bare && root.extent <= 4)
        source.fail(1, text("the routing service replied ", excerpt(code), " ",
                            excerpt(root.string_at("message")), ", and sent no matrix"));
}

Input read_json_matrix(const Source& source, const ReadOptions& options) {
    Grids grids(source);
    const auto take = [&](std::string_view key, const Json& item) {
        const bool is_row = item.is_array() && key != "fallback_speed_cells";
        if (is_row) grids.add_row(key, item);
        if (!is_row && (key.empty() || names_matrix(key)))
            source.fail(
                1, text("a row of the matrix is ", excerpt(item.dump()), ", not a list of costs"));
        return is_row;
    };
    std::optional<Input> input;
    parse_json(source, take, [&](const Json& root) {
        refuse_failed_reply(source, root);
        Waypoints sources = waypoints_in(root.member("sources"));
        check_same_stops(source, sources, waypoints_in(root.member("destinations")));
        const auto [key, grid] = grids.choose(options);
        if (options.wants_times && key == "distances")
            source.fail(1, "the file has \"distances\", but no \"durations\"");
        const bool is_reply = root.string_at("code") == "Ok";
        const auto read = [&](const std::string& name, const Table& table) {
            return is_reply ? read_reply(source, name, table) : read_matrix(table);
        };
        input = read(key, grid);
        input->fleet.costs_are_times = key == "durations" && (is_reply || grids.has("distances"));
        if (!key.empty()) input->description = text(excerpt(key), ", ", input->description);
        if (key == "distances" && grids.has("durations"))
            input->fleet.own_durations = std::make_shared<const Problem>(
                read("durations", grids.choose({.cost = RoadCost::duration}).second).problem);
        attach_waypoints(source, std::move(sources), *input);
        if (const Json* const guessed = root.member("fallback_speed_cells");
            guessed != nullptr && !guessed->empty())
            input->notes.push_back(text((guessed->extent - 1) / 3,
                                        " cost(s) are the service's guesses from a straight line"));
    });
    return std::move(*input);  // NOLINT(bugprone-unchecked-optional-access): or the parser threw.
}

}  // namespace gputsp::io
