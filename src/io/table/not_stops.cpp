#include "io/table/not_stops.hpp"

#include <algorithm>
#include <set>

#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

bool has_empty_diagonal(const Table& table, int top, int left) {
    std::vector<Cell> cells;
    for (int i = 0; top + i < std::min(table.size(), kSampleRows); ++i) {
        table.split(top + i, cells);
        const Cell& own = cells[left + i];
        const double value = any_number(own).value_or(0);
        // A word in its place, such as "-" or "null", says the same.
        if (value != 0 && is_usable(value)) return false;
        if (std::ranges::none_of(cells, looks_numeric)) return false;
    }
    return true;
}

/// Whether each row has one number more than the last, or each one fewer.
bool is_triangle(const Table& table) {
    std::vector<Cell> cells;
    std::set<std::ptrdiff_t> steps;
    for (std::ptrdiff_t row = 0, before = 0; row < std::min(table.size(), kSampleRows); ++row) {
        table.split(static_cast<int>(row), cells);
        const std::ptrdiff_t count = std::ranges::count_if(cells, looks_numeric);
        if (row > 0) steps.insert(count - before);
        before = count;
    }
    return steps.size() == 1 && std::abs(*steps.begin()) == 1;
}

[[noreturn]] void refuse_as_addresses(const Table& table, int column) {
    table.refuse({"these are addresses (column ", table.list({column}),
                  "), and addresses need coordinates; geocode them and add the columns lat "
                  "and lon, or name such columns with ",
                  "lat"_option, " and ", "lon"_option});
}

}  // namespace

void refuse_as_matrix(const std::string& file) {
    throw IsAMatrix(file + ": this is a matrix of distances, not a table of stops");
}

void refuse_as_links(const std::string& file) {
    throw invalid_input(file,
                        ": this is a list of links between stops, and has no coordinates; for a "
                        "table of from, to and cost, give ",
                        "edges"_option);
}

void refuse_labelled_matrix(const Table& table) {
    if (table.size() < 2 || std::ssize(table.header) != table.size() + 1) return;
    std::set<std::string> labels(table.header.begin() + 1, table.header.end());
    for (int row = 0; row < table.size(); ++row) {
        if (labels.erase(std::string(trim(table.cell(row, 0)))) == 0) return;
    }
    refuse_as_matrix(table.source->name);
}

bool has_shape_of_matrix(const Table& table) {
    // With or without a row and a column of labels among the cells.
    for (const int top : {0, 1}) {
        const int left = table.width - (table.size() - top);
        if (table.size() - top < 2 || left < top || left > 1) continue;
        if (has_empty_diagonal(table, top, left)) return true;
    }
    return table.size() > 2 && is_triangle(table);
}

void refuse_links(const Table& table, const std::vector<int>& numeric) {
    const std::vector<int> starts = columns_named(table.header, Meaning::link_start, true);
    const std::vector<int> ends = columns_named(table.header, Meaning::link_end, true);
    if (starts.empty() || ends.empty() || starts[0] == ends[0]) return;
    std::set<std::string> left;
    std::set<std::string> reached;
    for (int row = 0; row < std::min(table.size(), kSampleRows); ++row) {
        left.insert(table.cell(row, starts[0]));
        reached.insert(table.cell(row, ends[0]));
    }
    // Stops may be open "from" and "to" some time of day.
    if (left.rbegin()->find(':') != std::string::npos) return;
    const bool meet =
        std::ranges::any_of(left, [&](const std::string& end) { return reached.contains(end); });
    const auto others = std::ranges::count_if(numeric, [&](int column) {
        return column != starts[0] && column != ends[0] &&
               !means_only(table.header[column], {Meaning::constraint, Meaning::quantity});
    });
    if (meet || others < 2) refuse_as_links(table.source->name);
}

void refuse_by_kind(const Table& table) {
    if (has_shape_of_matrix(table)) refuse_as_matrix(table.source->name);
    const std::vector<int> parts = columns_named(table.header, Meaning::address, true);
    if (!parts.empty()) refuse_as_addresses(table, parts[0]);
}

void refuse_written_addresses(const Table& table) {
    for (int column = 0; column < table.width; ++column) {
        const std::string cell = to_lower(table.cell(0, column));
        if (std::ranges::count(cell, ',') > 1 && cell.find_first_of("0123456789") != cell.npos &&
            std::ranges::count_if(words_of(cell),
                                  [](const std::string& word) { return word.size() > 2; }) > 1)
            refuse_as_addresses(table, column);
    }
}

}  // namespace gputsp::io
