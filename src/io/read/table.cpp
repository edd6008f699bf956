#include "io/read/table.hpp"

#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

/// The closing quote of a cell whose opening quote stands at `open`.
std::size_t closing_quote(std::string_view rest, std::size_t open) {
    std::size_t quote = rest.find('"', open + 1);
    while (quote != rest.npos && rest.substr(quote).starts_with("\"\""))
        quote = rest.find('"', quote + 2);
    return quote;
}

}  // namespace

std::string Cell::value() const {
    std::string plain;
    for (std::size_t i = 0; i < raw.size(); ++i) {
        plain += raw[i];
        if (was_quoted && raw[i] == '"') ++i;
    }
    return plain;
}

bool take_row(std::string_view& rest, char delimiter, std::vector<Cell>& cells) {
    const bool by_blanks = delimiter == kBlankRun;
    const auto is_padding = [&](char c) { return c == ' ' || (c == '\t' && delimiter != '\t'); };
    const auto ends_cell = [&](char c) {
        return c == delimiter || c == '\n' || (by_blanks && c == '\t');
    };
    cells.clear();
    std::size_t at = 0;
    for (bool more = true; more; ++at) {
        while (at < rest.size() && is_padding(rest[at])) ++at;
        const std::size_t begin = at;
        std::size_t quote = rest.npos;
        if (at < rest.size() && rest[at] == '"') {
            quote = closing_quote(rest, at);
            if (quote == rest.npos) return false;
            at = quote;
        }
        while (at < rest.size() && !ends_cell(rest[at])) ++at;
        const std::string_view cell = trim(rest.substr(begin, at - begin));
        // Text after the closing quote means that the quotes were part of the text.
        if (quote != rest.npos && begin + cell.size() == quote + 1) {
            cells.push_back({cell.substr(1, cell.size() - 2), true});
        } else if (!by_blanks || !cell.empty()) {
            cells.push_back({cell});
        }
        more = at < rest.size() && rest[at] != '\n';
    }
    rest.remove_prefix(std::min(at, rest.size()));
    return true;
}

int used_width(const std::vector<Cell>& cells) {
    auto width = static_cast<int>(cells.size());
    while (width > 0 && cells[width - 1].raw.empty()) --width;
    return width;
}

bool is_sheet_error(const Cell& cell) {
    return cell.raw == "#N/A" ||
           (cell.raw.starts_with('#') && (cell.raw.ends_with('!') || cell.raw == "#NAME?"));
}

void Table::split(int row, std::vector<Cell>& cells) const {
    std::string_view rest = rows[row];
    take_row(rest, delimiter, cells);
    cells.resize(width);
}

std::string Table::cell(int row, int column) const {
    std::vector<Cell> cells;
    split(row, cells);
    return cells[column].value();
}

std::string Table::column_name(int column) const {
    return header.empty() || header[column].empty() ? text("column ", column + 1) : header[column];
}

void append_cell(std::string& row, std::string_view value, char delimiter) {
    // A spreadsheet may split at a comma or a semicolon whichever the file uses.
    const bool is_number = parse_written_number(value, delimiter == ',' ? '.' : ',').has_value();
    const std::string special{delimiter, '"', '\n', '\t', ';', is_number ? ';' : ','};
    if (value.find_first_of(special) == value.npos && trim(value) == value) {
        row += value;
        return;
    }
    row += '"';
    for (const char c : value) row.append(c == '"' ? 2 : 1, c);
    row += '"';
}

}  // namespace gputsp::io
