#include "io/table/table.hpp"

#include <cassert>

namespace gputsp::io {

void Table::split_whole(int row, std::vector<Cell>& cells) const {
    assert(row >= 0 && row < size());
    std::string_view rest = rows[row];
    if (is_packed) return unpack_cells(rest, cells);
    take_row(rest, delimiter, cells);
}

void Table::split(int row, std::vector<Cell>& cells) const {
    split_whole(row, cells);
    cells.resize(width, {"", is_packed ? Cell::Type::json : Cell::Type::bare});
}

std::string Table::cell(int row, int column) const {
    assert(column >= 0 && column < width);
    std::vector<Cell> cells;
    split(row, cells);
    return cells[column].value();
}

std::string Table::column_name(int column) const {
    return header.empty() || header[column].empty() ? text("column ", column + 1) : header[column];
}

std::string Table::name_with_unit(int column) const {
    if (column >= std::ssize(units) || units[column].empty()) return column_name(column);
    return text(column_name(column), ' ', units[column]);
}

std::string Table::name_for_flag(int column) const {
    return header.empty() || header[column].empty() ? text(column + 1) : header[column];
}

bool Table::ignores(const Ignored& ignored, int column) const {
    return is_ignored(ignored, name_for_flag(column)) || is_ignored(ignored, text(column + 1));
}

std::string Table::list(const std::vector<int>& columns) const {
    constexpr std::size_t kMostShown = 20;
    std::string names;
    for (std::size_t i = 0; i < std::min(columns.size(), kMostShown); ++i)
        names += text(i == 0 ? "" : ", ", columns[i] + 1,
                      header.empty() ? "" : " " + excerpt(header[columns[i]]));
    return names;
}

void Table::fail(int row, const Message& cause) const {
    if (!is_packed) source->fail_at(rows[row], cause);
    throw invalid_input(source->name, ", ", has_records() ? record_noun : "row", ' ', row + 1, ": ",
                        cause);
}

void Table::refuse(const Message& cause) const { throw invalid_input(source->name, ": ", cause); }

}  // namespace gputsp::io
