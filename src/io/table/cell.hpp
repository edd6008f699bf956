// A table's cell, and the two ways in which a row holds its cells.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gputsp::io {

/// Stands for any run of blanks as the delimiter.
inline constexpr char kBlankRun = ' ';

struct Cell {
    enum class Type : std::uint8_t {
        bare,    ///< Delimited text that had no quotes, so a number or words.
        quoted,  ///< Delimited text that had quotes. Those within it are still doubled.
        text,    ///< A record's string.
        json,    ///< Any other field as JSON spells it, or empty if the record lacks the field.
    };

    std::string_view raw;  ///< Without the blanks and quotes around it.
    Type type = Type::bare;

    [[nodiscard]] bool is_text() const { return type == Type::quoted || type == Type::text; }
    /// Its characters. JSON's null has none.
    [[nodiscard]] std::string value() const;
};

/// Removes the first row of delimited text from `rest` and puts its cells in `cells`. Returns false
/// if a quote is never closed.
bool take_row(std::string_view& rest, char delimiter, std::vector<Cell>& cells);

/// Appends a cell to a packed row, which has each cell's type and size before its characters.
void pack_cell(std::string& row, Cell cell);
void unpack_cells(std::string_view row, std::vector<Cell>& cells);

/// The number of cells, without the empty ones at the end.
[[nodiscard]] int used_width(const std::vector<Cell>& cells);

/// Whether the cell is a spreadsheet's error, such as "#N/A" or "#REF!".
[[nodiscard]] bool is_sheet_error(const Cell& cell);

}  // namespace gputsp::io
