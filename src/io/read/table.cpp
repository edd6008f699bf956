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
    return text_of(cells[column]);
}

std::string Table::text_of(const Cell& cell) const {
    return has_records() && !cell.was_quoted && cell.raw == "null" ? "" : cell.value();
}

std::string Table::column_name(int column) const {
    return header.empty() || header[column].empty() ? text("column ", column + 1) : header[column];
}

std::string Table::list(const std::vector<int>& columns) const {
    constexpr std::size_t kMostShown = 20;
    std::string names;
    for (std::size_t i = 0; i < std::min(columns.size(), kMostShown); ++i)
        names += text(i == 0 ? "" : ", ", columns[i] + 1,
                      header.empty() ? "" : " " + excerpt(header[columns[i]]));
    return names;
}

void Table::fail(int row, const std::string& cause) const {
    if (!has_records()) source->fail_at(rows[row], cause);
    throw InvalidInput(text(source->name, ", ", record_noun, ' ', row + 1, ": ", cause));
}

void Table::refuse(const std::string& cause) const {
    throw InvalidInput(source->name + ": " + cause);
}

void append_quoted(std::string& row, std::string_view value) {
    row += '"';
    for (std::size_t quote = 0; (quote = value.find('"')) != value.npos;
         value.remove_prefix(quote + 1))
        row.append(value.substr(0, quote + 1)) += '"';
    row.append(value) += '"';
}

}  // namespace gputsp::io
