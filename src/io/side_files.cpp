#include "io/side_files.hpp"

#include <gputsp/distance_matrix.hpp>
#include <set>

#include "base/lists.hpp"
#include "io/formats/vehicles_reader.hpp"
#include "io/labels.hpp"
#include "io/table/columns.hpp"
#include "io/table/grid.hpp"
#include "io/table/stops.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/input_file.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

struct StopsFile {
    std::optional<Table> table;
    std::optional<Problem> places;
    Notes notes;
};

/// A table whose header names no coordinates may still have names and groups.
StopsFile read_stops_file(const Source& source, const ReadOptions& options) {
    ReadOptions own = options;
    own.groups.clear();
    own.is_matrix = own.has_links = own.is_directed = false;
    own.cost.reset();
    try {
        Input read = read_input(source, own);
        if (read.problem.metric() == Metric::matrix || !read.problem.stroke_ends().empty())
            throw invalid_input(source.name, ": ", "stops"_option,
                                " takes a table with a row for each stop");
        return {std::move(read.table), read.problem, std::move(read.notes)};
    } catch (const InvalidInput&) {
        Table table = read_plain_table(source, options);
        std::vector<Cell> header;
        header.reserve(table.header.size());
        for (const std::string& name : table.header) header.push_back({name});
        if (options.names_axes() || names_coordinates(header, {}) ||
            count_coordinates(header) > 0 ||
            source.contents.find_first_of("{[<") == source.contents.find_first_not_of(" \t\n"))
            throw;
        return {std::move(table), std::nullopt, {}};
    }
}

std::vector<std::string> labels_of(const Input& input) {
    std::vector<std::string> labels(input.problem.size());
    for (int stop = 0; stop < std::ssize(labels); ++stop) labels[stop] = input.label(stop);
    return labels;
}

/// Each stop's row by the column that has all of the stops' names; empty if none has.
std::vector<int> rows_by_name(const Table& table, const Input& input) {
    const std::vector<std::string> wanted = labels_of(input);
    std::vector<std::string> names(table.size());
    for (int column = 0; column < table.width; ++column) {
        if (table.axes.use(column)) continue;
        for (int row = 0; row < table.size(); ++row) names[row] = trim(table.cell(row, column));
        if (std::vector<int> order = match_names(wanted, names); !order.empty()) return order;
    }
    return {};
}

std::vector<int> match_rows(const Table& table, const Input& input) {
    // A routing service names its waypoints by their streets.
    if (!input.id_column || input.places) return detail::indices(table.size());
    if (std::vector<int> order = rows_by_name(table, input); !order.empty()) return order;
    for (const int first : {0, 1}) {
        if (input.label(0) == text(first) &&
            input.label(table.size() - 1) == text(first + table.size() - 1))
            return detail::indices(table.size());
    }
    table.refuse(text("no column has the names of all stops, such as ", excerpt(input.label(0)),
                      " and ", excerpt(input.label(table.size() - 1))));
}

template <class Item>
std::vector<Item> in_order(std::span<const Item> items, std::span<const int> order) {
    std::vector<Item> ordered;
    for (const int index : order.first(items.empty() ? 0 : order.size()))
        ordered.push_back(items[index]);
    return ordered;
}

void attach_stops(const Source& source, const ReadOptions& options, Input& input) {
    if (input.problem.metric() != Metric::matrix)
        throw invalid_input(
            "stops"_option,
            " goes with a matrix or a list of links, and this input has coordinates");
    StopsFile stops = read_stops_file(source, options);
    const int count = stops.table ? stops.table->size() : stops.places ? stops.places->size() : 0;
    if (count != input.problem.size())
        throw invalid_input(source.name, " has ", count, " stops, but the costs are for ",
                            input.problem.size());
    const std::vector<int> order =
        stops.table ? match_rows(*stops.table, input) : detail::indices(count);
    if (const auto& places = stops.places)
        input.places.emplace(in_order(places->points(), order), places->metric(),
                             in_order(places->heights(), order));
    if (!stops.table) return;
    stops.table->rows = in_order<std::string_view>(stops.table->rows, order);
    input.table = std::move(stops.table);
    input.node_numbers.clear();
    // The reader has made the same notes of the columns already.
    const std::size_t before = input.notes.size();
    read_other_columns(input, *input.table, options);
    for (Message& note : stops.notes) {
        if (std::find(input.notes.begin() + static_cast<std::ptrdiff_t>(before), input.notes.end(),
                      note) == input.notes.end())
            input.notes.push_back(std::move(note));
    }
}

Problem reordered(const Problem& costs, const std::vector<int>& order) {
    DistanceMatrix matrix(costs.size());
    for (int from = 0; from < costs.size(); ++from) {
        for (int to = 0; to < costs.size(); ++to) {
            const double cost = costs.distance(order[from], order[to]);
            costs.is_directed() ? matrix.set_from(from, to, cost)
                                : matrix.set_between(from, to, cost);
        }
    }
    return Problem::from_distances(std::move(matrix));
}

ReadOptions reading_of_durations(const ReadOptions& of_input, const Input& input) {
    return {.decimal_mark = of_input.decimal_mark,
            .is_matrix = !of_input.has_links,
            .has_links = of_input.has_links,
            .is_directed = of_input.is_directed,
            .encoding = of_input.encoding,
            .wants_times = true,
            .known_stops = of_input.has_links && input.id_column ? labels_of(input)
                                                                 : std::vector<std::string>(),
            .ignored = of_input.ignored};
}

}  // namespace

void attach_durations(const Input& times, Input& input) {
    input.builder.durations = times.problem;
    for (const Message& note : times.notes)
        input.notes.emplace_back("durations"_option, ": ", note);
    if (!times.id_column || times.problem.size() != input.problem.size() ||
        is_ignored(input.ignored, "names"))
        return;
    const std::vector<std::string> theirs = labels_of(times);
    const std::vector<int> order = match_names(labels_of(input), theirs);
    if (!order.empty() && std::ranges::is_sorted(order)) return;
    if (!order.empty() && input.id_column &&
        !std::ranges::all_of(
            theirs, [](const std::string& name) { return parse_integer(name).has_value(); })) {
        input.builder.durations = reordered(times.problem, order);
        return;
    }
    // Numbers may only count the stops, from 0 or from 1. Other names may be those of streets.
    std::set<std::string> known;
    for (const std::string& name : labels_of(input)) known.insert(to_lower(name));
    for (int stop = 0; stop < std::ssize(theirs); ++stop) {
        const std::string name = to_lower(theirs[stop]);
        if (name == to_lower(input.label(stop)) || !known.contains(name) ||
            (parse_integer(name) && order.empty()))
            continue;
        throw invalid_input("durations"_option, ": its stop ", stop + 1, " is ",
                            excerpt(theirs[stop]), ", and the input's is ",
                            excerpt(input.label(stop)),
                            "; both must list the stops in one order, or ",
                            advised("ignore"_option, "names"), " matches them by position");
    }
}

ReadOptions reading_beside(const SideFiles& files, const ReadOptions& options) {
    if (files.stops.empty()) return options;
    return {.decimal_mark = options.decimal_mark,
            .is_matrix = !options.has_links,
            .has_links = options.has_links,
            .is_directed = options.is_directed,
            .keeps_directions = options.keeps_directions,
            .cost = options.cost,
            .encoding = options.encoding,
            .ignored = options.ignored,
            .visit = options.visit};
}

void attach_files(const SideFiles& files, const ReadOptions& options, Input& input) {
    if (!files.durations.empty())
        attach_durations(read_file(files.durations, reading_of_durations(options, input)), input);
    if (!files.stops.empty()) attach_stops(load(files.stops, options.encoding), options, input);
    if (files.vehicles.empty()) return;
    input.builder.vehicles = read_vehicles(load(files.vehicles, options.encoding), options, input);
    input.builder.stated.lists_vehicles = false;
}

}  // namespace gputsp::io
