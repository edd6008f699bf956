// Tables as people save them. The first rows decide the delimiter and where the data begins; after
// that every row is a stop, or an error that names its line.
#include <algorithm>

#include "io/read/coordinates.hpp"
#include "io/read/reading.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

/// A name such as "#12" is no comment, nor is a spreadsheet's error.
bool is_comment(std::string_view row, const std::vector<Cell>& cells) {
    return row.starts_with("# ") || (row.starts_with('#') && !is_sheet_error(cells[0]) &&
                                     std::ranges::count_if(cells, looks_numeric) < 2);
}

/// Whether a row's quoted text runs over lines that are whole rows themselves, as it does between
/// two stray quotes.
bool swallows_rows(const Table& table, std::string_view row) {
    if (row.find('\n') + 1 >= row.size()) return false;
    std::string unquoted(row);
    std::ranges::replace(unquoted, '"', '\'');
    int whole_rows = 0;
    std::vector<Cell> cells;
    for (std::string_view rest = unquoted; !rest.empty();) {
        take_row(rest, table.delimiter, cells);
        whole_rows +=
            std::ssize(cells) == table.width && std::ranges::count_if(cells, looks_numeric) >= 2;
    }
    return whole_rows > 1;
}

/// Lines that hold no stop.
struct PassedOver {
    int count = 0;
    std::string_view example{};  ///< From that line on.

    void note(std::vector<std::string>& notes, const char* what) const {
        std::string_view rest = example;
        if (count > 0)
            notes.push_back(text(count, " line(s) ", what, count > 1 ? ", such as " : ": ",
                                 excerpt(take_line(rest))));
    }
};

/// Returns the comments.
PassedOver collect_rows(Table& table, std::string_view rest) {
    const Source& source = *table.source;
    const bool has_header = !table.header.empty();
    PassedOver comments;
    std::vector<Cell> cells;
    while (!rest.empty()) {
        const std::string_view from = rest;
        if (!take_row(rest, table.delimiter, cells))
            source.fail_at(from, "a quote is never closed");
        const std::string_view row = from.substr(0, from.size() - rest.size());
        const int width = used_width(cells);
        if (width == 0) continue;
        if (is_comment(row, cells)) {
            if (comments.count++ == 0) comments.example = row;
            continue;
        }
        if (!has_header && table.rows.empty()) table.width = static_cast<int>(cells.size());
        if (table.width > kMaxColumns)
            source.fail_at(row, text("more than the limit of ", kMaxColumns, " columns"));
        if (swallows_rows(table, row))
            source.fail_at(row,
                           "a quote here is closed only some rows below; remove the stray quotes, "
                           "or double them within quotes");
        if (width > table.width || (table.delimiter == kBlankRun && width < table.width)) {
            source.fail_at(
                row, text(width, " cells, where the ", has_header ? "header" : "first row", " has ",
                          table.width,
                          "; text or a decimal comma that contains the separator needs quotes"));
        }
        if (table.size() == Problem::kMaxStops)
            source.fail_at(row, text("more than the limit of ", Problem::kMaxStops, " stops"));
        table.rows.push_back(row);
    }
    if (table.rows.empty()) source.fail_at(source.end(), "the file ends before its first stop");
    return comments;
}

void check_line_lengths(const Source& source) {
    for (std::string_view rest = source.contents; rest.size() > kMaxLineBytes;) {
        const std::size_t last = rest.rfind('\n', kMaxLineBytes);
        if (last == rest.npos) source.refuse_long_line(rest);
        rest.remove_prefix(last + 1);
    }
}

}  // namespace

Input read_table(Source source, const ReadOptions& options) {
    check_line_lengths(source);
    Table table{std::make_shared<const Source>(std::move(source))};
    const Reading reading = choose_reading(table.source->contents, options);
    table.delimiter = reading.delimiter;
    for (const Cell& cell : reading.header) table.header.emplace_back(trim(cell.value()));
    if (table.delimiter == kBlankRun && !table.header.empty() && table.header[0] == "#")
        table.header.erase(table.header.begin());
    table.width = static_cast<int>(table.header.size());
    const PassedOver comments = collect_rows(table, reading.body);

    const Axes axes = choose_axes(table, options);
    table.x_column = axes.x;
    table.y_column = axes.y;
    std::vector<std::string> notes;
    PassedOver{reading.title_rows, reading.last_title}.note(
        notes, "above the table were taken as its title");
    comments.note(notes, "that begin with # were taken as comments");
    if (axes.may_be_degrees)
        notes.emplace_back(
            "the numbers were taken as x and y in a plane; for degrees, give --lat and --lon");
    std::vector<Point> points = read_points(table, axes, options, notes);
    const Metric metric =
        options.metric.value_or(axes.geographic ? Metric::haversine : Metric::euclidean);
    if (metric == Metric::haversine) check_on_globe(table, axes, points);

    Input input{Problem(std::move(points), metric)};
    const bool on_globe = axes.geographic || metric == Metric::haversine;
    input.description = on_globe ? text("latitude from ", table.column_name(axes.y),
                                        ", longitude from ", table.column_name(axes.x))
                                 : text("x from ", table.column_name(axes.x), ", y from ",
                                        table.column_name(axes.y));
    input.notes = std::move(notes);
    if (std::ranges::any_of(table.header,
                            [](const std::string& name) { return to_lower(name) == "z"; })) {
        input.notes.emplace_back("column z takes no part in the distances");
    }
    input.table = std::move(table);
    read_labels(input, options);
    return input;
}

}  // namespace gputsp::io
