#include "io/table/unheeded.hpp"

#include "base/lists.hpp"
#include "io/table/vocabulary.hpp"

namespace gputsp::io {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// A time of day or a span of them, such as "8:00", "9am", "8h-12h", "08.00-12.00" or "morning".
bool is_clock_time(const std::string& cell) {
    if (is_called(cell, Meaning::part_of_day)) return true;
    const std::size_t digits = cell.find_first_not_of(kDigits);
    if (digits == 0 || digits > 2 || parse_integer(cell.substr(0, digits)) > 24 ||
        cell.find_first_not_of("0123456789:.,;/- \u2013apmtohur") != cell.npos)
        return false;
    const bool has_minutes =
        std::min(cell.find_first_not_of(kDigits, digits + 1), cell.size()) == digits + 3;
    const bool is_span = cell.find_first_of("-\u2013") != cell.npos;
    const char mark = cell[digits];
    return (has_minutes && (mark == ':' || (mark == '.' && is_span))) || (mark == 'h' && is_span) ||
           cell.ends_with("am") || cell.ends_with("pm");
}

/// Counts of a column's first cells that are not empty.
struct Sample {
    int filled = 0, with_digits = 0, with_colons = 0, clock_times = 0;
};

/// Few stops may have a window, so it reads on until each column has shown enough.
std::vector<Sample> sample_columns(const Table& table, std::vector<int> columns) {
    constexpr int kEnough = 20;
    std::vector<Sample> samples(table.width);
    std::vector<Cell> cells;
    for (int row = 0; row < table.size() && !columns.empty(); ++row) {
        table.split(row, cells);
        for (const int column : columns) {
            if (cells[column].raw.empty() || cells[column].raw == "null") continue;
            const std::string cell = to_lower(trim(cells[column].value()));
            Sample& sample = samples[column];
            sample.filled += cell.empty() ? 0 : 1;
            sample.with_digits += cell.find_first_of(kDigits) != cell.npos ? 1 : 0;
            sample.with_colons += cell.find(':') != cell.npos ? 1 : 0;
            sample.clock_times += is_clock_time(cell) ? 1 : 0;
        }
        std::erase_if(columns, [&](int column) { return samples[column].filled == kEnough; });
    }
    return samples;
}

bool states_window(const std::string& name, const Sample& sample) {
    using enum Meaning;
    if (sample.with_digits > 0 && means_only(name, {window, bound, occasion, short_time}) &&
        (mentions(name, window) ||
         (mentions(name, bound) && (sample.with_colons > 0 || mentions(name, occasion)))))
        return true;
    if (mentions(name, sure_window) && means_only(name, {sure_window, occasion})) return true;
    const int times = mentions(name, appointment) ? std::max(sample.clock_times, sample.with_colons)
                                                  : sample.clock_times;
    return 2 * times > sample.filled && !mentions(name, elapsed);
}

/// Why the column cannot be left unread; empty if it is only data.
Message objection_to(const std::string& name, const Sample& sample, const Fleet& fleet,
                     bool has_loads) {
    using enum Meaning;
    const auto is_amount = [&](Meaning meaning) {
        return sample.with_digits > 0 && mentions(name, meaning) &&
               means_only(name, {meaning, occasion, short_time, constraint});
    };
    if (sample.filled == 0) return {};
    if (states_window(name, sample))
        return {" says when stops are visited; name it with ",
                "window"_option,
                ", ",
                "earliest"_option,
                " or ",
                "latest"_option};
    if (mentions(name, precedence)) return " orders the stops, which is not supported";
    if (mentions(name, skill) && !fleet.depots.empty())
        return {" has skills; name it with ", "skills"_option};
    if (is_amount(pickup) && has_limit(fleet, &Depot::capacity))
        return {" has collections; name it with ", "pickup"_option};
    if (is_amount(capacity) && has_loads && !has_limit(fleet, &Depot::capacity))
        return {" limits the loads, but only ", "capacity"_option, " and ", "vehicles"_option,
                " can do that"};
    if (is_amount(service) && fleet.service_times.empty() &&
        (has_limit(fleet, &Depot::max_duration) || has_clock(fleet) ||
         fleet.objective == Objective::min_max_duration))
        return {" has times that would count in a route's duration; name it with ",
                "service"_option};
    return {};
}

/// A cell or a column that marks another row as the depot than the first, which is the default.
void refuse_marked_depot(const Input& input, const Table& table, const Fleet& fleet) {
    if (fleet.depots.empty() || !input.builder.takes_first_as_depot()) return;
    std::vector<Cell> cells;
    for (int row = 0; row < table.size(); ++row) {
        table.split(row, cells);
        for (int column = 0; column < table.width; ++column) {
            const std::string cell = to_lower(trim(cells[column].raw));
            const bool is_ticked =
                (cell == "1" || cell == "true" || cell == "yes" || cell == "x") &&
                !table.header.empty() && words_of(table.header[column]) == Names{"is", "depot"};
            if ((cell != "depot" && !is_ticked) || table.ignores(input.ignored, column)) continue;
            if (row == 0) return;
            table.fail(row, {"this stop is marked as a depot, but the default is the first; give ",
                             "depot"_option, ' ', detail::the_index(row), " or ", "depot"_option,
                             ' ', detail::the_index(0), detail::advice("depot"_option, "0")});
        }
    }
}

}  // namespace

void refuse_unheeded_columns(const Input& input, const Fleet& fleet) {
    if (!input.table) return;
    const Table& table = *input.table;
    const auto name_of = [&](int column) {
        return table.header.empty() ? "" : table.header[column];
    };
    refuse_marked_depot(input, table, fleet);

    std::vector<int> unread = detail::indices(table.width);
    std::erase_if(unread, [&](int column) {
        return table.axes.use(column) || (input.second_axes && input.second_axes->use(column)) ||
               std::ranges::count(input.used_columns, column) > 0 ||
               table.ignores(input.ignored, column) ||
               (column == input.id_column &&
                (to_lower(name_of(column)) == "name" || to_lower(name_of(column)) == "id"));
    });
    const std::vector<Sample> samples = sample_columns(table, unread);
    const bool has_loads =
        !fleet.demands.empty() || !columns_named(table.header, Meaning::load, true).empty();
    Message cause;
    std::vector<std::string> names;
    for (const int column : unread) {
        const Message objection = objection_to(name_of(column), samples[column], fleet, has_loads);
        if (objection.pieces.empty()) continue;
        if (cause.pieces.empty()) cause = {"column ", table.list({column}), objection};
        names.push_back(table.name_for_flag(column));
    }
    if (!cause.pieces.empty())
        table.refuse({cause, "; to solve without such columns, give", ignoring(names)});
}

}  // namespace gputsp::io
