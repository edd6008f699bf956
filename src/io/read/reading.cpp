#include "io/read/reading.hpp"

#include <algorithm>

#include "io/read/columns.hpp"
#include "io/read/words.hpp"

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
ProbedRows probe_rows(std::string_view rest, char delimiter) {
    constexpr std::size_t kProbedRows = 100;
    ProbedRows rows;
    std::vector<Cell> cells;
    while (!rest.empty() && rows.size() < kProbedRows) {
        const std::string_view from = rest;
        if (!take_row(rest, delimiter, cells)) break;
        if (cells.size() > kMaxColumns) cells.resize(kMaxColumns + 1);
        if (used_width(cells) > 0) rows.push_back({from, cells, count_coordinates(cells)});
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
                                                  header[0].was_quoted && data.cells[0].was_quoted);
}

/// A table with no two numbers in a row has no stops, but its header may tell what it has.
Reading without_numbers(Reading reading, const ProbedRows& rows) {
    if (rows.size() < 2 || rows[0].numbers > 0 || used_width(rows[0].cells) < 2 ||
        rows[0].cells.size() != rows[1].cells.size() || reading.delimiter == kBlankRun)
        return reading;
    reading.header = rows[0].cells;
    reading.body = rows[1].from;
    return reading;
}

Reading try_delimiter(std::string_view contents, char delimiter, const ReadOptions& options) {
    const ProbedRows rows = probe_rows(contents, delimiter);
    const auto named = find_names(rows, options);
    Reading reading{.delimiter = delimiter, .body = contents, .is_named = named != rows.end()};
    auto first = reading.is_named ? named + 1 : std::ranges::find_if(rows, &ProbedRow::is_data);
    if (!reading.is_named && first == rows.end()) return without_numbers(std::move(reading), rows);
    while (!reading.is_named && first != rows.begin() && is_faulty_data(first[-1], *first)) --first;
    if (first != rows.begin() &&
        (reading.is_named || ((used_width(first[-1].cells) > 1 || first->cells.size() == 1) &&
                              first[-1].cells.size() == first->cells.size()))) {
        reading.header = first[-1].cells;
    }
    reading.title_rows = static_cast<int>(first - rows.begin()) - (reading.header.empty() ? 0 : 1);
    if (reading.title_rows > 0) reading.last_title = rows[reading.title_rows - 1].from;
    if (first != rows.end()) {
        reading.body = first->from;
        if (lacks_first_name(reading.header, *first, delimiter))
            reading.header.insert(reading.header.begin(), Cell{});
    } else {
        std::vector<Cell> cells;
        reading.body = first[-1].from;
        take_row(reading.body, delimiter, cells);
    }
    for (auto row = first; row != rows.end(); ++row) {
        reading.data_rows += row->is_data() ? 1 : 0;
        reading.plain_rows += std::ranges::count_if(row->cells, looks_numeric) < 2 ? 0 : 1;

        reading.numeric_share +=
            std::min(1.0, static_cast<double>(row->numbers) / used_width(row->cells));
    }
    return reading;
}

}  // namespace

Reading choose_reading(std::string_view contents, const ReadOptions& options) {
    if (contents.starts_with("sep=") && contents.size() > 5 &&
        contents[5] == '\n') {  // Excel's own hint.
        return try_delimiter(contents.substr(6), contents[4], options);
    }
    Reading best = try_delimiter(contents, ',', options);
    for (const char delimiter : {';', '\t', '|', kBlankRun}) {
        Reading reading = try_delimiter(contents, delimiter, options);
        if (reading.merit() > best.merit()) best = std::move(reading);
    }
    return best;
}

}  // namespace gputsp::io
