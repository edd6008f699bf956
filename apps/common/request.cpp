#include "common/request.hpp"

#include "io/text/input_file.hpp"
#include "io/text/words.hpp"

namespace gputsp::app {
namespace {

Point parse_point(const std::string& pair) {
    const std::size_t comma = pair.find(',');
    const auto x = io::parse_number(io::trim(pair.substr(0, comma)));
    const auto y =
        comma == pair.npos ? std::nullopt : io::parse_number(io::trim(pair.substr(comma + 1)));
    if (!x || !y) throw io::invalid_input(io::excerpt(pair), " is not two numbers, as in 0,0");
    return {*x, *y};
}

void add_route_flags(CLI::App& command, Constraints& asked, io::ReadOptions& reading) {
    begin_group(command, "The route (a STOP is a position from 1, or a name)");
    add_switch(command, "--open", "Do not return to the start", asked.open);
    add_value(command, "--start", "STOP", "Begin here",
              [&](const std::string& stop) { asked.start = io::typed_stop(stop); });
    add_value(command, "--end", "STOP", "End here; implies --open",
              [&](const std::string& stop) { asked.end = io::typed_stop(stop); });
    add_text(command, "--groups", "COLUMN", "Visit the stops of each group in one stretch",
             reading.groups);
    add_choice<io::Visit>(command, "--visit", "The stops of each group to visit", reading.visit);
    add_choice<io::ToolOrder>(command, "--tool-order", "Of a drill file (default keep)",
                              reading.tool_order);
    add_switch(command, "--no-reverse", "Draw strokes only from their first ends",
               reading.keeps_directions);
    add_value(command, "--home", "X,Y", "Where the pen or a drill file's drill starts",
              [&](const std::string& pair) { asked.home = parse_point(pair); });
}

void add_salesmen_flags(CLI::App& command, Constraints& asked) {
    const auto take_count = [&](const std::string& count) {
        asked.salesmen.push_back(count == "auto"
                                     ? kAsNeeded
                                     : static_cast<int>(parse_whole(count, 1, Problem::kMaxStops)));
    };
    begin_group(command, "Salesmen");
    add_value(command, "--salesmen", "M",
              "Routes in all, or at each depot as in 2,3; auto for any number", take_count)
        ->delimiter(',')
        ->take_all();
    add_value(command, "--depot", "STOP",
              "Where they start (default 1): a stop, LAT,LON, X,Y, mean or centers. Repeatable",
              [&](const std::string& stop) {
                  asked.depots.push_back(DepotRef::of(io::typed_stop(stop)));
              })
        ->take_all();
    add_choice<Objective>(
        command, "--objective",
        "Lower the total cost (default), the longest route or duration, or the vehicles",
        asked.objective);
    add_count(command, "--min-stops",
              "The fewest stops on a route (default 1); 0 lets salesmen stay home", asked.min_stops,
              0);
    add_count(command, "--max-stops", "The most stops on a route", asked.max_stops);
}

void add_load_flags(CLI::App& command, Limits& limits, io::ReadOptions& reading) {
    begin_group(command, "Loads and working time");
    add_value(command, "--demand", "COLUMN",
              "What each stop takes of the capacity. Repeat it for each kind of load",
              [&](const std::string& name) {
                  (reading.demand.empty() ? reading.demand : reading.more_demands.emplace_back()) =
                      name;
              })
        ->take_all();
    add_value(command, "--capacity", "Q",
              "The most load of a route, for each kind; salesmen default to auto",
              [&](const std::string& value) {
                  (limits.capacity ? limits.more_capacities.emplace_back()
                                   : limits.capacity.emplace()) = parse_real(value);
              })
        ->take_all();
    add_value(command, "--pickup", "COLUMN", "What is collected at each stop, for each kind",
              [&](const std::string& name) { reading.pickups.push_back(name); })
        ->take_all();
}

void add_request_flags(CLI::App& command, Constraints& asked, io::ReadOptions& reading) {
    begin_group(command, "Windows, shipments, skills and optional stops");
    add_text(command, "--earliest", "COLUMN",
             "When a service may begin; a depot's times are the shift", reading.earliest);
    add_text(command, "--latest", "COLUMN", "When it must have begun", reading.latest);
    add_text(command, "--window", "COLUMN", "Both in one cell, as in 8-12 or 8-10; 14-16",
             reading.window);
    add_text(command, "--shipment", "COLUMN",
             "Of two stops with one value, the pickup comes first, on the same route",
             reading.shipment);
    add_text(command, "--skills", "COLUMN", "Words, all of which the vehicle must have",
             reading.skills);
    add_text(command, "--prize", "COLUMN",
             "What leaving the stop out costs; without one it is required", reading.prize);
    add_switch(command, "--optional", "Serve as many stops as possible", asked.are_stops_optional);
    add_text(command, "--priority", "COLUMN", "With --optional: from 0 to 100, the greatest first",
             reading.priority);
}

}  // namespace

void Request::add_path(CLI::App& command) {
    add_text(command, "INPUT", "FILE",
             "A table, a matrix, or TSPLIB, CVRPLIB, JSON, GeoJSON, GPX, KML, Excellon or .npy; - "
             "for standard input",
             path)
        ->required();
}

void Request::add_numbering_flag(CLI::App& command) {
    add_choice<io::Numbering>(
        command, "--numbering",
        "What a STOP and a given tour count by: positions in the input, or its own numbers",
        reading.numbering);
}

void Request::add_reading_flags(CLI::App& command) {
    begin_group(command, "Reading the input (a COLUMN is a name, or a number from 1)");
    add_text(command, "--x", "COLUMN", "The first coordinate in a plane", reading.x);
    add_text(command, "--y", "COLUMN", "The second", reading.y);
    add_text(command, "--z", "COLUMN", "A third", reading.z);
    add_text(command, "--lat", "COLUMN", "The latitude, in degrees", reading.latitude);
    add_text(command, "--lon", "COLUMN", "The longitude", reading.longitude);
    add_text(command, "--id", "COLUMN", "The stops' names", reading.id);
    add_text(command, "--encoding", "NAME", "Of text that is not UTF-8, as in windows-1252",
             reading.encoding);
    add_choice<char>(command, "--decimal", "The decimal mark", reading.decimal_mark);
    add_value(command, "--ignore", "NAME", "Pass over this column, member or section. Repeatable",
              [this](const std::string& name) { reading.ignored.push_back(name); })
        ->take_all();
    add_text(command, "--drill-format", "FORMAT",
             "Its unit, digits and kept zeros, as in inch,2:4,TZ", reading.drill_format);
    add_choice<Metric>(command, "--metric", "In place of the file's own", reading.metric);
    add_switch(command, "--matrix", "It is a matrix of costs; a row is where they come from",
               reading.is_matrix);
    add_switch(command, "--edges", "It is a list of the only links: from, to and cost",
               reading.has_links);
    add_switch(command, "--directed", "Those links are one-way", reading.is_directed);
    add_choice<io::RoadCost>(command, "--cost", "Of OSRM's two matrices (default duration)",
                             reading.cost);
    add_text(command, "--stops", "FILE", "Beside either: the stops' names, coordinates and groups",
             files.stops);
}

void Request::add_constraint_flags(CLI::App& command) {
    add_route_flags(command, asked, reading);
    add_salesmen_flags(command, asked);
    add_load_flags(command, asked.limits, reading);
    add_text(command, "--service", "COLUMN", "The time at each stop", reading.service);
    add_real(command, "--speed", "V", "Length for each unit of time (default 1)", asked.speed);
    add_text(command, "--durations", "FILE", "A matrix of the legs' times, in place of a speed",
             files.durations);
    add_real(command, "--max-duration", "T", "The most travel, service and waiting of a route",
             asked.limits.max_duration);
    add_real(command, "--max-length", "L", "The most length of a route", asked.limits.max_length);
    add_text(command, "--vehicles", "FILE",
             "A table with name, count, start, end, capacity, shifts, skills, costs and more",
             files.vehicles);
    add_request_flags(command, asked, reading);
}

io::Input Request::read() const {
    io::Input input = io::read_file(path, io::reading_beside(files, reading));
    io::attach_files(files, reading, input);
    Constraints& own = input.builder.asked = asked;
    for (std::optional<StopRef>* stop : {&own.start, &own.end}) {
        if (*stop) *stop = io::numbered(**stop, reading.numbering, input);
    }
    for (DepotRef& depot : own.depots)
        depot.stop = io::numbered(depot.stop, reading.numbering, input);
    input.build();
    return input;
}

io::BatchInput Request::read_batch() const {
    if (!asked.salesmen.empty() || asked.objective || asked.need_fleet() ||
        !(files.durations + files.vehicles).empty())
        throw InvalidInput("--batch finds one route for each line, so it takes no salesmen");
    if (reading.names_columns() || !files.stops.empty() || reading.decimal_mark == ',' ||
        reading.is_matrix || reading.has_links || reading.is_directed || reading.keeps_directions ||
        reading.cost || asked.home)
        throw InvalidInput("a line of --batch is x y x y ..., with decimal points and no columns");
    return io::read_batch(io::load(path, reading.encoding), reading.metric_or_straight(),
                          asked.batch_shape());
}

io::Routes Request::read_routes(const std::string& file, io::Input& input) const {
    io::Routes routes = io::read_routes(io::load(file), input, reading.numbering);
    input.notes.insert(input.notes.end(), routes.notes.begin(), routes.notes.end());
    return routes;
}

}  // namespace gputsp::app
