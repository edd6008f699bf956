#include "io/flags/request.hpp"

#include "io/metric_names.hpp"
#include "io/read/input_file.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

/// Shares the salesmen among the depots, the first depots taking any remainder.
std::vector<int> salesmen_by_depot(const std::vector<int>& given, int depots) {
    if (std::ssize(given) == depots) return given;
    if (given.size() > 1)
        throw InvalidInput(
            text("--salesmen has ", given.size(), " numbers for ", depots, " depot(s)"));
    const int total = given.empty() ? depots : given[0];
    if (total < depots) {
        throw InvalidInput(text(depots, " depots need at least ", depots, " salesmen, not ", total,
                                "; for a number at each, write --salesmen 2,3"));
    }
    std::vector<int> counts(depots, total / depots);
    for (int i = 0; i < total % depots; ++i) ++counts[i];
    return counts;
}

Fleet make_fleet(const Request& request, Input& input) {
    const std::vector<std::string> names =
        !request.depots.empty() ? request.depots
                                : std::vector{request.start.empty() ? "1" : request.start};
    const std::vector<int> counts =
        salesmen_by_depot(request.salesmen, static_cast<int>(names.size()));
    Fleet fleet{.objective = request.objective.value_or(Objective::min_sum),
                .min_stops = request.min_stops.value_or(1),
                .max_stops = request.max_stops};
    for (std::size_t i = 0; i < names.size(); ++i) {
        const DepotSite site = names[i] == "mean"      ? DepotSite::mean
                               : names[i] == "centers" ? DepotSite::centers
                                                       : DepotSite::stop;
        fleet.depots.push_back(
            {site, site == DepotSite::stop ? input.find_stop(names[i], "--depot") : 0, counts[i]});
    }
    return fleet;
}

}  // namespace

Flag Request::path_flag() {
    return text_flag("INPUT", "FILE",
                     "A table, or TSPLIB, JSON, GeoJSON, GPX or KML; - for standard input", path);
}

Flag Request::numbering_flag() {
    return choice_flag<Numbering>(
        "--numbering",
        "What a given tour counts by: places in the input (default), or its own numbers", numbering,
        {{"position", Numbering::position}, {"file", Numbering::file}});
}

FlagGroup Request::input_flags() {
    return {"Reading the input (a COLUMN is a name, or a number from 1)",
            {text_flag("--x", "COLUMN", "The first coordinate in a plane", reading.x),
             text_flag("--y", "COLUMN", "The second", reading.y),
             text_flag("--lat", "COLUMN", "The latitude, in degrees", reading.latitude),
             text_flag("--lon", "COLUMN", "The longitude", reading.longitude),
             text_flag("--id", "COLUMN", "The stops' names", reading.id),
             choice_flag<char>("--decimal", "The decimal mark", reading.decimal_mark,
                               {{"point", '.'}, {"comma", ','}}),
             choice_flag<Metric>("--metric", "In place of the file's own", reading.metric,
                                 {kMetricNames.begin(), kMetricNames.end()})}};
}

FlagGroup Request::route_flags() {
    return {"The route (a STOP is a position from 1, or a name)",
            {switch_flag("--open", "Do not return to the start", open),
             text_flag("--start", "STOP", "Begin here", start),
             text_flag("--end", "STOP", "End here; implies --open", end),
             text_flag("--groups", "COLUMN", "Visit the stops of each group in one stretch",
                       reading.groups)}};
}

FlagGroup Request::salesmen_flags() {
    const auto take_counts = [this](const std::string& list) {
        for (std::size_t begin = 0, comma = 0; comma != list.npos; begin = comma + 1) {
            comma = list.find(',', begin);
            salesmen.push_back(static_cast<int>(
                parse_whole(list.substr(begin, comma - begin), 1, Problem::kMaxStops)));
        }
    };
    return {
        "Salesmen",
        {{"--salesmen", "M", "Routes in all, or at each depot as in 2,3", take_counts, true},
         {"--depot", "STOP", "Where they start (default 1): a stop, mean or centers. Repeatable",
          [this](const std::string& name) { depots.push_back(name); }, true},
         choice_flag<Objective>("--objective", "Shorten the total (default) or the longest route",
                                objective,
                                {{"min-sum", Objective::min_sum}, {"min-max", Objective::min_max}}),
         count_flag("--min-stops", "The fewest stops on a route (default 1)", min_stops),
         count_flag("--max-stops", "The most stops on a route", max_stops)}};
}

void Request::set_rules(Input& input) const {
    const bool has_fleet = !depots.empty() || (!salesmen.empty() && salesmen != std::vector{1}) ||
                           min_stops || max_stops;
    Shape shape{.open = open || !end.empty()};
    // With no --depot, the salesmen's start is their depot.
    if (!start.empty() && (!has_fleet || !depots.empty()))
        shape.start = input.find_stop(start, "--start");
    if (!end.empty()) shape.end = input.find_stop(end, "--end");
    if (!salesmen.empty() && !has_fleet && !shape.start && shape.end != 0) shape.start = 0;
    const Fleet fleet = has_fleet ? make_fleet(*this, input) : Fleet{};
    input.problem.set_shape(shape).set_fleet(fleet);
}

Input Request::read() const {
    Input input = read_file(path, reading);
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
    if (!salesmen.empty() || !depots.empty() || objective || min_stops || max_stops)
        throw InvalidInput("--batch finds one route for each line, so it takes no salesmen");
    if (!(reading.x + reading.y + reading.latitude + reading.longitude + reading.id +
          reading.groups)
             .empty() ||
        reading.decimal_mark == ',')
        throw InvalidInput("a line of --batch is x y x y ..., with decimal points and no columns");
    return io::read_batch(load(path), reading.metric.value_or(Metric::euclidean), batch_shape());
}

Routes Request::read_routes(const std::string& file, Input& input) const {
    Routes routes = io::read_routes(load(file), input, numbering);
    input.notes.insert(input.notes.end(), routes.notes.begin(), routes.notes.end());
    return routes;
}

}  // namespace gputsp::io
