// Delimited text as rows of cells. A row stays text until its cells are asked for.
#pragma once

#include <memory>
#include <vector>

#include "io/read/source.hpp"

namespace gputsp::io {

/// Stands for any run of blanks as the delimiter.
inline constexpr char kBlankRun = ' ';

/// A cell without the blanks and quotes around it. Quotes within it may still be doubled.
struct Cell {
    std::string_view raw;
    bool was_quoted = false;

    [[nodiscard]] std::string value() const;
};

/// Removes the first row from `rest` and puts its cells in `cells`. Returns false if a quote is
/// never closed.
bool take_row(std::string_view& rest, char delimiter, std::vector<Cell>& cells);

/// The number of cells, without the empty ones at the end.
[[nodiscard]] int used_width(const std::vector<Cell>& cells);

/// Whether the cell is a spreadsheet's error, such as "#N/A" or "#REF!".
[[nodiscard]] bool is_sheet_error(const Cell& cell);

struct Table {
    std::shared_ptr<const Source> source;
    char delimiter = ',';
    char decimal_mark = '.';
    int width = 0;
    int x_column = 0;
    int y_column = 1;
    std::vector<std::string> header{};     ///< Empty if the file has none.
    std::vector<std::string_view> rows{};  ///< Into the source.
    /// From GeoJSON, by column: whether its cells are JSON other than strings.
    std::vector<bool> holds_json{};

    [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
    /// Always `width` cells.
    void split(int row, std::vector<Cell>& cells) const;
    [[nodiscard]] std::string cell(int row, int column) const;
    /// Its header, or "column 3".
    [[nodiscard]] std::string column_name(int column) const;
    [[noreturn]] void fail(int row, const std::string& cause) const {
        source->fail_at(rows[row], cause);
    }
};

/// Appends a cell to a row of delimited text, in quotes if it needs them.
void append_cell(std::string& row, std::string_view value, char delimiter);

}  // namespace gputsp::io
