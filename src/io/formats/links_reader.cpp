// A list of links: from, to and cost. The stops are those that it names.
#include <algorithm>
#include <unordered_map>

#include "io/formats/readers.hpp"
#include "io/formats/unlike_costs.hpp"
#include "io/labels.hpp"
#include "io/table/grid.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

struct LinkColumns {
    int from = 0, to = 1;
    std::optional<int> cost{};  ///< Without one, each link costs 1.
    int top = 0;                ///< The rows of the header.
};

std::optional<int> time_column(const Table& grid, const Names& header) {
    const std::vector<int> times = columns_named(header, Meaning::travel_time, true);
    if (times.size() > 1)
        grid.refuse(
            "several columns could be the links' times; call only the right one 'duration'");
    for (const char* name : {"distance", "length", "km"}) {
        if (times.empty() && !columns_called(header, name).empty())
            grid.refuse(text("the links have a ", name, ", but no column called 'duration'"));
    }
    return times.empty() ? std::nullopt : std::optional(times[0]);
}

std::optional<int> cost_column(const Table& grid, const Names& header, const LinkColumns& ends) {
    for (const char* name : {"cost", "weight", "distance", "length", "duration", "time"}) {
        if (const auto found = columns_called(header, name); !found.empty()) return found[0];
    }
    std::vector<int> others;
    for (int column = 0; column < std::ssize(header); ++column) {
        if (column != ends.from && column != ends.to && !header[column].empty())
            others.push_back(column);
    }
    if (others.size() > 1)
        grid.refuse("several columns could be the links' costs; call the right one 'cost'");
    return others.empty() ? std::nullopt : std::optional(others[0]);
}

/// Two stops that only the first row names could be in no route with the others.
bool has_strangers_first(const Table& grid, const Names& first) {
    std::vector<Cell> cells;
    for (int row = 1; row < grid.size(); ++row) {
        grid.split_whole(row, cells);
        for (const Cell& cell : cells) {
            if (std::ranges::count(first, trim(cell.value())) > 0) return false;
        }
    }
    return grid.size() > 1 && !parse_integer(first[0]);
}

LinkColumns find_columns(const Table& grid, const ReadOptions& options, Notes& notes) {
    std::vector<Cell> cells;
    grid.split_whole(0, cells);
    Names header = grid.header;
    LinkColumns columns;
    if (header.empty()) {
        for (int i = 0; i < used_width(cells); ++i) header.emplace_back(trim(cells[i].value()));
    }
    if (header.size() < 2) grid.fail(0, "a link needs the cells from, to and cost");
    const std::vector<int> starts = columns_named(header, Meaning::link_start, true);
    const std::vector<int> ends = columns_named(header, Meaning::link_end, true);
    const bool names_ends = !starts.empty() && !ends.empty() && starts[0] != ends[0];
    if (names_ends) columns = {starts[0], ends[0]};
    if (names_ends || !grid.header.empty() ||
        (header.size() > 2 ? !parse_cost(grid, {header[2]}) : has_strangers_first(grid, header))) {
        columns.top = grid.header.empty() ? 1 : 0;
        for (const std::string& name : header) {
            if (is_called(name, Meaning::one_way) && !is_ignored(options.ignored, name))
                grid.refuse({"the column ", excerpt(name),
                             " is not read; list each way of a link in a row of its own, and give ",
                             "directed"_option, or_ignore(name)});
        }
        const bool wants_times = options.wants_times;
        if (wants_times) columns.cost = time_column(grid, header);
        if (!columns.cost) columns.cost = cost_column(grid, header, columns);
        if (columns.cost && header.size() > 3 && !wants_times)
            notes.emplace_back("column ", excerpt(header[*columns.cost]),
                               " was taken as the links' costs");
    } else if (header.size() > 3) {
        grid.fail(0, "a link has the cells from, to and cost; with more, a header must name them");
    } else if (cells.size() > 2) {
        columns.cost = 2;
    }
    if (!columns.cost) notes.emplace_back("the links have no costs, so each counts as 1");
    return columns;
}

/// Whole numbers are put in their order. Returns each stop's new position.
std::vector<int> sort_numbers(Names& names) {
    std::vector<std::pair<std::int64_t, int>> numbers;
    std::vector<int> positions(names.size());
    for (int stop = 0; stop < std::ssize(names); ++stop) {
        positions[stop] = stop;
        if (const auto number = parse_integer(names[stop])) numbers.emplace_back(*number, stop);
    }
    if (numbers.size() < names.size()) return positions;
    std::ranges::sort(numbers);
    Names sorted;
    for (const auto& [number, stop] : numbers) {
        positions[stop] = static_cast<int>(sorted.size());
        sorted.push_back(std::move(names[stop]));
    }
    names = std::move(sorted);
    return positions;
}

}  // namespace

Input read_links(const Table& grid, const ReadOptions& options) {
    Notes notes;
    const LinkColumns columns = find_columns(grid, options, notes);
    const int width = 1 + std::max({columns.from, columns.to, columns.cost.value_or(0)});
    std::unordered_map<std::string, int> stops;
    Names names = options.known_stops;
    for (const std::string& name : names) stops.emplace(name, stops.size());
    std::vector<Edge> links;
    std::vector<double> costs;
    std::vector<Cell> cells;
    for (int row = columns.top; row < grid.size(); ++row) {
        grid.split_whole(row, cells);
        if (used_width(cells) == 0) continue;
        if (std::ssize(cells) < width ||
            (grid.header.empty() && columns.top == 0 && used_width(cells) > width))
            grid.fail(row, text(used_width(cells), " cell(s), where a link has ", width));
        const auto stop_in = [&](int column) {
            const std::string name(trim(cells[column].value()));
            if (name.empty()) grid.fail(row, "an end of the link is empty");
            const auto [place, is_new] = stops.try_emplace(name, static_cast<int>(names.size()));
            if (is_new) names.push_back(name);
            return place->second;
        };
        links.push_back({stop_in(columns.from), stop_in(columns.to)});
        costs.push_back(columns.cost
                            ? read_cost(grid, row, cells[*columns.cost], [] { return "the cost"; })
                            : 1);
    }
    if (links.empty()) grid.fail(0, "the file ends before its first link");
    const std::vector<int> positions = sort_numbers(names);
    for (Edge& link : links) link = {positions[link.a], positions[link.b]};

    const auto size = static_cast<int>(names.size());
    Input input{Problem::from_edges(size, links, costs, options.direction())};
    input.description =
        text(links.size(), " link(s), ", options.is_directed ? "one way" : "both ways");
    input.notes = std::move(notes);
    refuse_two_way_links(links, costs, input.problem, options.ignored, names);
    label_stops(input, names);
    return input;
}

}  // namespace gputsp::io
