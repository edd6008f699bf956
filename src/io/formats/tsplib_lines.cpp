#include "io/formats/tsplib_lines.hpp"

#include <algorithm>

#include "io/table/columns.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {

Entry split_entry(std::string_view line) {
    line = trim(line);
    const std::size_t word_end = line.find_first_of(" \t:=");
    const std::size_t colon =
        line.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_ \t");
    const bool has_colon = colon != line.npos && line[colon] == ':';
    const std::string_view keyword = trim(line.substr(0, has_colon ? colon : word_end));
    std::string_view value = trim(line.substr(keyword.size()));
    if (value.starts_with(':') || value.starts_with('=')) value = trim(value.substr(1));
    Entry entry{to_lower(keyword), value};
    std::ranges::replace(entry.keyword, ' ', '_');
    return entry;
}

bool is_data(const Entry& entry) {
    return parse_number(entry.keyword) &&
           entry.keyword.find_first_of("0123456789") != std::string::npos;
}

bool opens_section(const Entry& entry) {
    std::string_view words = entry.value;
    return entry.keyword.ends_with("_section") && (words.empty() || parse_number(take_word(words)));
}

bool is_tsplib(std::string_view contents) {
    bool has_hint = false;  // A table's title may have a dimension or a type too.
    std::vector<Cell> cells;
    for (contents = contents.substr(0, 1 << 16); !contents.empty();) {
        const std::string_view line = take_line(contents);
        const Entry entry = split_entry(line);
        if (entry.keyword == "edge_weight_type" || entry.keyword == "node_coord_section" ||
            entry.keyword == "tour_section")
            return true;
        if (is_data(entry)) break;
        const std::string type = entry.keyword == "type" ? to_lower(entry.value) : "";
        has_hint |= (entry.keyword == "dimension" && parse_number(entry.value)) ||
                    type.ends_with("tsp") || type.find("vrp") != type.npos || type == "sop" ||
                    type == "hcp";
        for (const char delimiter : {',', ';', '\t'}) {
            std::string_view row = line;
            if (has_hint && line.find(':') == line.npos && entry.keyword != "comment" &&
                take_row(row, delimiter, cells) && names_coordinates(cells, {}))
                return false;
        }
    }
    return has_hint;
}

std::size_t bytes_before_matrix(std::string_view beginning) {
    bool has_format = false;  // One that follows the matrix needs the whole file.
    for (std::string_view rest = beginning; rest.find('\n') != rest.npos;) {
        const Entry entry = split_entry(take_line(rest));
        has_format |= entry.keyword == "edge_weight_format";
        if (entry.keyword == "edge_weight_section" && entry.value.empty() && has_format)
            return beginning.size() - rest.size();
        if (is_data(entry)) break;
    }
    return 0;
}

}  // namespace gputsp::io
