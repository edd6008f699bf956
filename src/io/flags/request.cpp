#include "io/flags/request.hpp"

#include "io/drill_file.hpp"
#include "io/durations_beside.hpp"
#include "io/metric_names.hpp"
#include "io/read/input_file.hpp"
#include "io/read/vehicles_reader.hpp"
#include "io/read/words.hpp"
#include "io/stops_beside.hpp"

namespace gputsp::io {
namespace {

void fit_drill_file(const Request& request, Input& input) {
    const std::vector<DrillFile::Cut>& cuts = input.drill->cuts;
    std::vector<int> tools(cuts.size());
    std::ranges::transform(cuts, tools.begin(), &DrillFile::Cut::tool);
    const bool has_several = std::ranges::count(tools, tools[0]) < std::ssize(tools);
    if (has_several && !request.start.empty() && !request.open && request.end.empty())
        input.notes.emplace_back(
            "a closed route's drill file begins where a tool is taken; with --open it begins at "
            "--start");
    if (!request.home || !input.problem.stroke_ends().empty()) return;
    // Only strokes take a home, and a hole is one of no length.
    const std::vector<Point> holes(input.problem.points().begin(), input.problem.points().end());
    input.problem =
        Problem::from_strokes(holes, holes, Direction::both_ways, input.problem.metric());
    if (has_several) input.problem.set_groups(tools);
}

}  // namespace

Flag Request::path_flag() {
    return text_flag("INPUT", "FILE",
                     "A table, a matrix, or TSPLIB, CVRPLIB, JSON, GeoJSON, GPX, KML, Excellon or "
                     ".npy; - for standard input",
                     path);
}

Flag Request::numbering_flag() {
    return choice_flag<Numbering>(
        "--numbering",
        "What a given tour counts by: positions in the input (default), or its own numbers",
        numbering, {{"position", Numbering::position}, {"file", Numbering::file}});
}

FlagGroup Request::input_flags() {
    return {"Reading the input (a COLUMN is a name, or a number from 1)",
            {text_flag("--x", "COLUMN", "The first coordinate in a plane", reading.x),
             text_flag("--y", "COLUMN", "The second", reading.y),
             text_flag("--z", "COLUMN", "A third", reading.z),
             text_flag("--lat", "COLUMN", "The latitude, in degrees", reading.latitude),
             text_flag("--lon", "COLUMN", "The longitude", reading.longitude),
             text_flag("--id", "COLUMN", "The stops' names", reading.id),
             choice_flag<char>("--decimal", "The decimal mark", reading.decimal_mark,
                               {{"point", '.'}, {"comma", ','}}),
             choice_flag<Metric>("--metric", "In place of the file's own", reading.metric,
                                 {kMetricNames.begin(), kMetricNames.end()}),
             switch_flag("--matrix", "It is a matrix of costs; a row is where they come from",
                         reading.is_matrix),
             switch_flag("--edges", "It is a list of the only links: from, to and cost",
                         reading.has_links),
             switch_flag("--directed", "Those links are one-way", reading.is_directed),
             choice_flag<RoadCost>(
                 "--cost", "Of OSRM's two matrices (default duration)", reading.cost,
                 {{"duration", RoadCost::duration}, {"distance", RoadCost::distance}}),
             text_flag("--stops", "FILE", "Beside either: the stops' names, coordinates and groups",
                       stops_path)}};
}

FlagGroup Request::route_flags() {
    const auto take_home = [this](const std::string& pair) {
        const std::size_t comma = pair.find(',');
        const auto x = parse_number(trim(pair.substr(0, comma)));
        const auto y =
            comma == pair.npos ? std::nullopt : parse_number(trim(pair.substr(comma + 1)));
        if (!x || !y) throw InvalidInput(text(excerpt(pair), " is not two numbers, as in 0,0"));
        home = {*x, *y};
    };
    return {"The route (a STOP is a position from 1, or a name)",
            {switch_flag("--open", "Do not return to the start", open),
             text_flag("--start", "STOP", "Begin here", start),
             text_flag("--end", "STOP", "End here; implies --open", end),
             text_flag("--groups", "COLUMN", "Visit the stops of each group in one stretch",
                       reading.groups),
             switch_flag("--no-reverse", "Draw strokes only from their first ends",
                         reading.keeps_directions),
             {"--home", "X,Y", "Where the pen or a drill file's drill starts", take_home}}};
}

void Request::set_rules(Input& input) const {
    if (input.drill) fit_drill_file(*this, input);
    const bool has_fleet = fleet.applies(input.fleet);
    Shape shape{.open = open || !end.empty() || input.fleet.is_open};
    // With no --depot, the salesmen's start is their depot.
    if (!start.empty() && (!has_fleet || !fleet.depots.empty()))
        shape.start = input.find_stop(start, "--start");
    if (!end.empty()) shape.end = input.find_stop(end, "--end");
    // One salesman needs no fleet, but he too begins at the default depot.
    if (!fleet.salesmen.empty() && !has_fleet && !shape.start && shape.end != 0) shape.start = 0;
    Fleet made = has_fleet ? fleet.make(start, input) : Fleet{};
    try {
        input.problem.set_shape(shape).set_fleet(std::move(made));
    } catch (const InvalidInput& error) {
        throw input.with_names(error);
    }
    if (home) input.problem.set_home(home);
}

ReadOptions Request::own_reading() const {
    if (stops_path.empty()) return reading;
    return {.decimal_mark = reading.decimal_mark,
            .is_matrix = !reading.has_links,
            .has_links = reading.has_links,
            .is_directed = reading.is_directed,
            .keeps_directions = reading.keeps_directions,
            .cost = reading.cost};
}

Input Request::read() const {
    Input input = read_file(path, own_reading());
    if (!fleet.durations_path.empty())
        attach_durations(read_file(fleet.durations_path, reading_of_durations(reading, input)),
                         input);
    if (!stops_path.empty()) attach_stops(load(stops_path), reading, input);
    if (!fleet.vehicles_path.empty())
        input.fleet.vehicles = read_vehicles(load(fleet.vehicles_path), reading, input);
    set_rules(input);
    return input;
}

Shape Request::batch_shape() const {
    const auto position = [](const std::string& stop, const char* flag) -> std::optional<int> {
        if (stop.empty()) return std::nullopt;
        const std::int64_t number = parse_integer(stop).value_or(0);
        if (number < 1 || number > Problem::kMaxStops)
            throw InvalidInput(text(flag, ": a batch's stops have only positions, from 1"));
        return static_cast<int>(number - 1);
    };
    return {open || !end.empty(), position(start, "--start"), position(end, "--end")};
}

BatchInput Request::read_batch() const {
    if (!fleet.salesmen.empty() || fleet.objective || fleet.applies({}))
        throw InvalidInput("--batch finds one route for each line, so it takes no salesmen");
    if (reading.names_columns() || !stops_path.empty() || reading.decimal_mark == ',' ||
        reading.is_matrix || reading.has_links || reading.is_directed || reading.keeps_directions ||
        reading.cost || home)
        throw InvalidInput("a line of --batch is x y x y ..., with decimal points and no columns");
    return io::read_batch(load(path), reading.metric_or_straight(), batch_shape());
}

Routes Request::read_routes(const std::string& file, Input& input) const {
    Routes routes = io::read_routes(load(file), input, numbering);
    input.notes.insert(input.notes.end(), routes.notes.begin(), routes.notes.end());
    return routes;
}

}  // namespace gputsp::io
