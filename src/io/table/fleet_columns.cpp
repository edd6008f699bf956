#include "io/table/fleet_columns.hpp"

#include <unordered_map>

#include "io/table/columns.hpp"
#include "io/table/coordinates.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

std::vector<std::string> cells_of(const Table& table, int column) {
    std::vector<std::string> cells(table.size());
    for (int row = 0; row < table.size(); ++row) cells[row] = trim(table.cell(row, column));
    return cells;
}

std::vector<StopWindow> read_windows(const Table& table, int column, char decimal_mark) {
    std::vector<StopWindow> windows;
    for (int row = 0; row < table.size(); ++row) {
        try {
            for (const auto [earliest, latest] :
                 parse_windows(table.cell(row, column), decimal_mark))
                windows.push_back({row, earliest, latest});
        } catch (const InvalidInput& error) {
            table.fail(row, error);
        }
    }
    return windows;
}

std::vector<int> number_shipments(const std::vector<std::string>& cells) {
    std::unordered_map<std::string, int> numbers{{"", -1}};
    std::vector<int> labels;
    labels.reserve(cells.size());
    for (const std::string& cell : cells)
        labels.push_back(numbers.try_emplace(cell, static_cast<int>(numbers.size())).first->second);
    return labels;
}

std::vector<double> use_amounts(Input& input, const Table& table, const ReadOptions& options,
                                const std::string& given, const Message& option) {
    const int column = use_column(input, table, given, option);
    if (table.axes.use(column))
        table.refuse({option, ": column ", table.list({column}), " is a coordinate"});
    return read_amounts(table, column, options, input.notes);
}

}  // namespace

std::vector<TimeWindow> parse_windows(std::string_view cell, char decimal_mark) {
    const auto refuse = [&] {
        throw invalid_input(
            "the window ", excerpt(trim(cell)),
            " is not two numbers with a dash between them, as in 8-12 or 8-10; 14-16.5");
    };
    const auto time_in = [&](std::string_view words, double if_empty) {
        const std::optional<double> time =
            trim(words).empty() ? if_empty : parse_written_number(trim(words), decimal_mark);
        if (!time) refuse();
        return time.value_or(0);
    };
    std::vector<TimeWindow> windows;
    for (std::string_view rest = trim(cell); !rest.empty();) {
        const std::string_view own = rest.substr(0, rest.find(';'));
        rest = trim(rest.substr(std::min(rest.size(), own.size() + 1)));
        const std::size_t dash = std::min({own.find('-'), own.find("\u2013"), own.find("\u2014")});
        if (dash == own.npos) refuse();
        std::string_view end = own.substr(dash);
        take_any(end, std::array{"-", "\u2013", "\u2014"});
        windows.push_back({time_in(own.substr(0, dash), 0), time_in(end, kUnlimited)});
    }
    return windows;
}

int use_column(Input& input, const Table& table, const std::string& given, const Message& option) {
    return input.used_columns.emplace_back(find_column(table, given, option));
}

void read_fleet_columns(Input& input, const Table& table, const ReadOptions& options) {
    RequestColumns& requests = input.builder.requests;
    const auto read_kinds = [&](const std::vector<std::string>& names, const Message& option,
                                auto& kinds) {
        if (!names.empty()) kinds.clear();
        for (const std::string& name : names)
            kinds.push_back(use_amounts(input, table, options, name, option));
    };
    const auto read = [&](const std::string& name, const Message& option,
                          std::vector<double>& amounts) {
        if (!name.empty()) amounts = use_amounts(input, table, options, name, option);
    };
    read(options.demand, "demand"_option, input.builder.demands);
    if (!options.demand.empty())
        input.amount_names.demand = table.name_with_unit(input.used_columns.back());
    read(options.service, "service"_option, input.builder.service_times);
    if (!options.service.empty())
        input.amount_names.service = table.name_with_unit(input.used_columns.back());
    const std::size_t before_windows = input.used_columns.size();
    read(options.earliest, "earliest"_option, requests.earliest);
    read(options.latest, "latest"_option, requests.latest);
    if (!options.window.empty())
        requests.windows =
            read_windows(table, use_column(input, table, options.window, "window"_option),
                         options.decimal_mark != 0 ? options.decimal_mark : table.decimal_mark);
    for (const int column : std::span(input.used_columns).subspan(before_windows))
        input.amount_names.windows.push_back(table.name_with_unit(column));
    read_kinds(options.more_demands, "demand"_option, requests.more_demands);
    read_kinds(options.pickups, "pickup"_option, requests.pickups);
    read(options.prize, "prize"_option, requests.prizes);
    read(options.priority, "priority"_option, requests.priorities);
    if (!options.shipment.empty())
        requests.shipments = number_shipments(
            cells_of(table, use_column(input, table, options.shipment, "shipment"_option)));
    if (!options.skills.empty())
        requests.skills =
            cells_of(table, use_column(input, table, options.skills, "skills"_option));
}

}  // namespace gputsp::io
