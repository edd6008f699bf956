#include "io/table/cell.hpp"

#include <cassert>
#include <cstring>

#include "io/text/words.hpp"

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
    if (type != Type::quoted) return type == Type::json && raw == "null" ? "" : std::string(raw);
    std::string plain;
    for (std::size_t i = 0; i < raw.size(); ++i) {
        plain += raw[i];
        if (raw[i] == '"') ++i;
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
            cells.push_back({cell.substr(1, cell.size() - 2), Cell::Type::quoted});
        } else if (!by_blanks || !cell.empty()) {
            cells.push_back({cell});
        }
        more = at < rest.size() && rest[at] != '\n';
    }
    rest.remove_prefix(std::min(at, rest.size()));
    return true;
}

void pack_cell(std::string& row, Cell cell) {
    assert(cell.raw.size() <= UINT32_MAX);
    const auto size = static_cast<std::uint32_t>(cell.raw.size());
    row += static_cast<char>(cell.type);
    row.append(reinterpret_cast<const char*>(&size), sizeof size).append(cell.raw);
}

void unpack_cells(std::string_view row, std::vector<Cell>& cells) {
    cells.clear();
    for (std::uint32_t size = 0; !row.empty(); row.remove_prefix(1 + sizeof size + size)) {
        std::memcpy(&size, &row[1], sizeof size);
        cells.push_back({row.substr(1 + sizeof size, size), static_cast<Cell::Type>(row[0])});
    }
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

}  // namespace gputsp::io
