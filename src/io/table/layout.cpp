#include "io/table/layout.hpp"

#include <algorithm>
#include <span>

#include "io/table/columns.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

struct ProbedRow {
    std::string_view from;
    std::vector<Cell> cells;
    std::ptrdiff_t numbers;

    [[nodiscard]] bool is_data() const { return numbers >= 2; }
};
using ProbedRows = std::vector<ProbedRow>;

/// The first rows that are not empty.
ProbedRows probe_rows(std::string_view rest, char delimiter, Rows content) {
    constexpr std::size_t kProbedRows = 100;
    constexpr std::size_t kProbedCells = 100'000;  // A few rows of a large matrix tell enough.
    ProbedRows rows;
    std::vector<Cell> cells;
    for (std::size_t seen = 0;
         !rest.empty() && rows.size() < kProbedRows && (seen < kProbedCells || rows.size() < 3);
         seen += cells.size()) {
        const std::string_view from = rest;
        if (!take_row(rest, delimiter, cells)) break;
        if (cells.size() > kMaxColumns) cells.resize(kMaxColumns + 1);
        if (used_width(cells) == 0) continue;
        // Only a stop has a pair in one cell. In the link "Stop 2,Stop 3,1.5" it would be "3,1.5".
        rows.push_back({from, cells,
                        content == Rows::stops ? count_coordinates(cells)
                                               : std::ranges::count_if(cells, looks_numeric)});
    }
    return rows;
}

/// The row that names the coordinates, or the end. It is the last such above the numbers, since a
/// title may mention them too; or one near the top, below a title with numbers in it.
ProbedRows::const_iterator find_names(const ProbedRows& rows, const ReadOptions& options) {
    constexpr std::ptrdiff_t kNearTheTop = 4;
    const auto names = [&](const ProbedRow& row) { return names_coordinates(row.cells, options); };
    const auto numbers = std::ranges::find_if(rows, &ProbedRow::is_data);
    const auto above = std::find_if(std::make_reverse_iterator(numbers), rows.rend(), names);
    if (above != rows.rend()) return above.base() - 1;
    for (auto row = numbers; row != rows.end() && row - rows.begin() < kNearTheTop; ++row) {
        if (row->numbers == 0 && names(*row)) return row;
    }
    return rows.end();
}

/// Whether a cell is a value, perhaps a faulty or a missing one, rather than a column's name.
bool looks_like_value(const Cell& cell) {
    const std::string word = to_lower(trim(cell.raw));
    const std::size_t digit = word.find_first_not_of("+-.");
    const bool begins_number = digit != word.npos && word[digit] >= '0' && word[digit] <= '9';
    return looks_numeric(cell) || begins_number || word == "na" || word == "n/a" ||
           word == "null" || word == "none" || word == "?" || word == "-" || is_sheet_error(cell);
}

/// A row with a value where the data has a number is faulty data, not a header to pass over.
bool is_faulty_data(const ProbedRow& row, const ProbedRow& data) {
    for (std::size_t i = 0; i < data.cells.size() && row.cells.size() == data.cells.size(); ++i) {
        if (looks_like_value(row.cells[i]) && looks_numeric(data.cells[i])) return true;
    }
    return false;
}

/// R writes each row's name in quotes, and no header above those. Nor need a matrix have one above
/// its rows' labels.
bool lacks_first_name(const std::vector<Cell>& header, const ProbedRow& data, char delimiter) {
    if (header.empty() || data.cells.size() != header.size() + 1) return false;
    return header[0].raw == data.cells[0].raw || ((delimiter == kBlankRun || delimiter == '\t') &&
                                                  header[0].is_text() && data.cells[0].is_text());
}

/// A table with no two numbers in a row has no stops, but its header may tell what it has.
Layout without_numbers(Layout layout, const ProbedRows& rows) {
    if (rows.size() < 2 || rows[0].numbers > 0 || used_width(rows[0].cells) < 2 ||
        rows[0].cells.size() != rows[1].cells.size() || layout.delimiter == kBlankRun)
        return layout;
    layout.header = rows[0].cells;
    layout.body = rows[1].from;
    return layout;
}

Layout try_delimiter(std::string_view contents, char delimiter, const ReadOptions& options,
                     Rows content) {
    const ProbedRows rows = probe_rows(contents, delimiter, content);
    const auto named = find_names(rows, options);
    Layout layout{.delimiter = delimiter, .body = contents, .is_named = named != rows.end()};
    for (const ProbedRow& row : rows) {
        if (row.cells.size() < 2 || row.from.starts_with("# ")) continue;
        ++layout.cut_rows;
        layout.numbers += static_cast<int>(row.numbers);
    }
    layout.is_even = rows.size() > 2 && layout.cut_rows == std::ssize(rows) &&
                     std::ranges::all_of(rows, [&](const ProbedRow& row) {
                         return row.cells.size() == rows[0].cells.size();
                     });
    auto first = layout.is_named ? named + 1 : std::ranges::find_if(rows, &ProbedRow::is_data);
    if (!layout.is_named && first == rows.end()) return without_numbers(std::move(layout), rows);
    while (!layout.is_named && first != rows.begin() && is_faulty_data(first[-1], *first)) --first;
    if (first != rows.begin() &&
        (layout.is_named || ((used_width(first[-1].cells) > 1 || first->cells.size() == 1) &&
                             first[-1].cells.size() == first->cells.size()))) {
        layout.header = first[-1].cells;
    }
    layout.title_rows = static_cast<int>(first - rows.begin()) - (layout.header.empty() ? 0 : 1);
    if (layout.title_rows > 0) layout.last_title = rows[layout.title_rows - 1].from;
    if (first != rows.end()) {
        layout.body = first->from;
        for (const ProbedRow& title : std::span(rows).first(layout.title_rows)) {
            if (title.is_data() && is_faulty_data(title, *first)) layout.stop_in_title = title.from;
        }
        if (lacks_first_name(layout.header, *first, delimiter))
            layout.header.insert(layout.header.begin(), Cell{});
    } else {
        std::vector<Cell> cells;
        layout.body = first[-1].from;
        take_row(layout.body, delimiter, cells);
    }
    for (auto row = first; row != rows.end(); ++row) {
        layout.data_rows += row->is_data() ? 1 : 0;
        layout.plain_rows += std::ranges::count_if(row->cells, looks_numeric) < 2 ? 0 : 1;
        layout.numeric_share +=
            std::min(1.0, static_cast<double>(row->numbers) / used_width(row->cells));
    }
    return layout;
}

}  // namespace

Layout choose_layout(std::string_view contents, const ReadOptions& options, Rows rows) {
    if (contents.starts_with("sep=") && contents.size() > 5 &&
        contents[5] == '\n') {  // Excel's own hint.
        return try_delimiter(contents.substr(6), contents[4], options, rows);
    }
    Layout best = try_delimiter(contents, ',', options, rows);
    for (const char delimiter : {';', '\t', '|', kBlankRun}) {
        // A name such as "No 1 High St" has numbers between its blanks, where a link needs none.
        if (delimiter == kBlankRun && rows == Rows::anything && best.delimiter != ',') break;
        Layout layout = try_delimiter(contents, delimiter, options, rows);
        // Between semicolons, an address has commas and numbers, and the header would seem a title.
        const bool explains_title = layout.is_even && delimiter != kBlankRun &&
                                    best.title_rows > 0 && !best.is_named &&
                                    !is_ignored(options.ignored, "title");
        if (explains_title) return layout;
        if (layout.merit() > best.merit()) best = std::move(layout);
    }
    return best;
}

}  // namespace gputsp::io
