// Tables as people save them. The first rows decide the delimiter and where the data begins; after
// that every row is a stop, or an error that names its line.
#include <algorithm>

#include "io/formats/concorde.hpp"
#include "io/formats/matrix_labels.hpp"
#include "io/formats/readers.hpp"
#include "io/table/grid.hpp"
#include "io/table/layout.hpp"
#include "io/table/not_stops.hpp"
#include "io/table/stops.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

bool names_axis(std::string_view name) {
    using enum Meaning;
    return std::ranges::any_of(std::array{x, y, latitude, longitude},
                               [&](Meaning axis) { return mentions(name, axis); });
}

/// A name such as "#12" or "# 7 High St" is no comment in a row that could be a stop, nor is a
/// spreadsheet's error. "# 1,2,3" has lost a number, so it was made a comment.
bool is_comment(const Table& table, std::string_view row, const std::vector<Cell>& cells,
                const Ignored& ignored) {
    if (!row.starts_with('#') || is_sheet_error(cells[0])) return false;
    if (std::ranges::count_if(cells, looks_numeric) < 2 &&
        (row.starts_with("# ") || count_coordinates(cells) < 2))
        return true;
    if (!row.starts_with("# ")) return false;
    const bool has_names = !table.header.empty() && !names_axis(table.header[0]);
    return table.delimiter == kBlankRun || is_ignored(ignored, "#") ||
           (table.width > 0 && used_width(cells) > table.width) ||
           (!has_names && looks_numeric({trim(cells[0].raw.substr(1))}));
}

/// Throws `InvalidInput` if a row's quoted text has lines that are whole rows themselves, since two
/// stray quotes would hide those stops.
void refuse_quoted_rows(const Table& table, std::string_view row, const std::vector<Cell>& own) {
    std::string unquoted(row.substr(row.find('\n') + 1));
    std::ranges::replace(unquoted, '"', '\'');

    int whole_rows = 0;
    std::vector<Cell> cells;
    for (std::string_view rest = unquoted; !rest.empty();) {
        take_row(rest, table.delimiter, cells);
        whole_rows += std::ssize(cells) == table.width && count_coordinates(cells) >= 2 ? 1 : 0;
    }
    // Where the quoted cell comes before the coordinates, the last line has the row's own.
    const auto quoted = std::ranges::find_if(
        own, [](const Cell& cell) { return cell.raw.find('\n') != cell.raw.npos; });
    const bool ends_as_row =
        quoted != own.end() && quoted->is_text() && count_coordinates({own.begin(), quoted}) < 2;
    if (whole_rows > (ends_as_row ? 1 : 0))
        table.source->fail_at(row, {"a quote here is closed only some rows below; remove the stray "
                                    "quotes, or if those lines are this cell's text, give ",
                                    advised("ignore"_option, "quotes")});
}

/// Lines that hold no stop.
struct PassedOver {
    int count = 0;
    std::string_view example{};  ///< From that line on.

    void note(Notes& notes, const char* what) const {
        std::string_view rest = example;
        if (count > 0)
            notes.emplace_back(count, " line(s) ", what, count > 1 ? ", such as " : ": ",
                               excerpt(take_line(rest)));
    }
};

/// Whether the first rows of `rest` are all numbers, each row with one more than the last or each
/// with one fewer.
bool is_triangle(std::string_view rest, char delimiter) {
    std::vector<Cell> cells;
    std::vector<int> widths;
    while (widths.size() < 4 && !rest.empty() && take_row(rest, delimiter, cells)) {
        if (count_coordinates(cells) != used_width(cells)) return false;
        widths.push_back(used_width(cells));
    }
    return widths.size() > 1 && std::abs(widths.back() - widths[0]) == std::ssize(widths) - 1;
}

void collect_rows(Table& table, std::string_view rest, const Ignored& ignored, Notes& notes) {
    const Source& source = *table.source;
    const bool has_header = !table.header.empty();
    PassedOver comments;

    PassedOver units;
    std::vector<Cell> cells;
    while (!rest.empty()) {
        const std::string_view from = rest;
        if (!take_row(rest, table.delimiter, cells))
            source.fail_at(from, "a quote is never closed");
        const std::string_view row = from.substr(0, from.size() - rest.size());
        const int width = used_width(cells);
        if (width == 0) continue;
        if (is_comment(table, row, cells, ignored)) {
            if (comments.count++ == 0) comments.example = row;
            continue;
        }
        if (has_header && table.rows.empty() && units.count == 0 &&
            std::ranges::all_of(cells, is_unit, &Cell::raw)) {
            units = {1, row};
            for (const Cell& cell : cells) table.units.emplace_back(trim(cell.raw));
            continue;
        }
        if (table.width == 0) table.width = static_cast<int>(cells.size());
        if (table.width > kMaxColumns)
            source.fail_at(row, text("more than the limit of ", kMaxColumns, " columns"));
        if (has_inner_line(row) && !is_ignored(ignored, "quotes"))
            refuse_quoted_rows(table, row, cells);
        if (width > table.width || (table.delimiter == kBlankRun && width < table.width)) {
            if (!has_header && is_triangle(from, table.delimiter)) refuse_as_matrix(source.name);
            source.fail_at(
                row, text(width, " cells, where the ", has_header ? "header" : "first row", " has ",
                          table.width,
                          "; text or a decimal comma that contains the separator needs quotes"));
        }
        if (table.size() == Problem::kMaxStops)
            source.fail_at(row, text("more than the limit of ", Problem::kMaxStops, " stops"));
        table.rows.push_back(row);
    }
    units.note(notes, "below the header were taken as its units");
    comments.note(notes, "that begin with # were taken as comments");
}

void check_line_lengths(const Source& source) {
    for (std::string_view rest = source.contents; rest.size() > kMaxLineBytes;) {
        const std::size_t last = rest.rfind('\n', kMaxLineBytes);
        if (last == rest.npos) source.refuse_long_line(rest);
        rest.remove_prefix(last + 1);
    }
}

Input read_table_of_stops(std::shared_ptr<const Source> source, const ReadOptions& options) {
    Table table{std::move(source)};
    Notes notes;
    const Layout layout =
        choose_layout(without_counts(*table.source, options, notes), options, Rows::stops);
    table.delimiter = layout.delimiter;
    for (const Cell& cell : layout.header) table.header.emplace_back(trim(cell.value()));
    if (table.delimiter == kBlankRun && !table.header.empty() && table.header[0] == "#")
        table.header.erase(table.header.begin());
    table.width = static_cast<int>(table.header.size());
    if (!layout.stop_in_title.empty() && !is_ignored(options.ignored, "title"))
        table.source->fail_at(layout.stop_in_title,
                              {"this row could be a stop, but stands above the header; move it "
                               "below, or for a title give ",
                               advised("ignore"_option, "title")});
    PassedOver{layout.title_rows, layout.last_title}.note(
        notes, "above the table were taken as its title");
    collect_rows(table, layout.body, options.ignored, notes);
    if (table.rows.empty())
        table.source->fail_at(table.source->end(), "the file ends before its first stop");
    return read_stops(std::move(table), options, std::move(notes));
}

}  // namespace

Table read_more_rows(const Table& first, Source piece, const Ignored& ignored, Notes& notes) {
    Table table = first;
    table.source = std::make_shared<const Source>(std::move(piece));
    table.rows.clear();
    collect_rows(table, table.source->contents, ignored, notes);
    return table;
}

Input read_table(Source source, const ReadOptions& options) {
    check_line_lengths(source);
    const auto shared = std::make_shared<const Source>(std::move(source));
    if (options.has_links) return read_links(read_grid(shared, options), options);
    if (options.is_matrix) return read_matrix(read_grid(shared, options), options.ignored);
    try {
        return read_table_of_stops(shared, options);
    } catch (const IsAMatrix&) {
        return read_matrix(read_grid(shared, options), options.ignored);
    } catch (const InvalidInput&) {
        // A matrix with a fault is best told of that one.
        if (options.names_axes() || !begins_as_matrix(shared) ||
            choose_layout(shared->contents, options, Rows::stops).is_named)
            throw;
        return read_matrix(read_grid(shared, options), options.ignored);
    }
}

}  // namespace gputsp::io
