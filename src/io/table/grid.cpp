#include "io/table/grid.hpp"

#include <algorithm>

#include "io/table/decimal_mark.hpp"
#include "io/table/layout.hpp"
#include "io/table/profile.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// A row such as "# 7 High St,Depot,12" is data.
bool is_comment(std::string_view line, char delimiter, const Ignored& ignored) {
    if (!line.starts_with("# ")) return trim(line).empty();
    std::vector<Cell> cells;
    take_row(line, delimiter, cells);
    return delimiter == kBlankRun || cells.size() < 3 ||
           std::ranges::none_of(cells, looks_numeric) ||
           looks_numeric({trim(cells[0].raw.substr(1))}) || is_ignored(ignored, "#");
}

char choose_decimal_mark(const Table& grid) {
    const std::string& contents = grid.source->contents;
    const auto has = [&](char mark) { return contents.find(mark) != contents.npos; };
    // Most matrices are spared a pass, since their numbers can have no comma and no doubtful point.
    const bool may_have_commas = has(',') && (grid.delimiter != ',' || has('"'));
    if (!may_have_commas && !(grid.delimiter != ',' && has('.'))) return '.';
    DecimalEvidence evidence;
    std::vector<Cell> cells;
    for (int row = 0; row < grid.size() && evidence.proven() == 0; ++row) {
        grid.split_whole(row, cells);
        for (const Cell& cell : cells) evidence.add(row, cell.raw);
    }
    return evidence.settle(grid, false, false);
}

/// A spreadsheet saves a title and empty rows too. They are told from a triangle's short rows by
/// the labels that follow.
void drop_margins(Table& grid) {
    std::vector<Cell> cells;
    const auto count_words = [&](int row) {
        grid.split_whole(row, cells);
        return std::ranges::count_if(
            cells, [](const Cell& cell) { return !is_gap(cell) && !looks_numeric(cell); });
    };
    int top = 0;
    for (; top + 1 < grid.size(); ++top) {
        const auto words = count_words(top);
        if (words > 1 || used_width(cells) != words) break;
    }
    if (count_words(top) < 2) return;
    grid.rows.erase(grid.rows.begin(), grid.rows.begin() + top);
    if (grid.size() < 2 || count_words(1) == 0) return;
    while (count_words(grid.size() - 1) == 0 && used_width(cells) == 0) grid.rows.pop_back();
}

}  // namespace

Table read_grid(std::shared_ptr<const Source> source, const ReadOptions& options) {
    Table grid{.source = std::move(source), .axes = kNoAxes};
    std::string_view rest = grid.source->contents;
    if (rest.starts_with("sep=")) std::ignore = take_line(rest);
    grid.delimiter = choose_layout(grid.source->contents, {}, Rows::anything).delimiter;
    std::vector<Cell> cells;
    while (!rest.empty()) {
        const std::string_view from = rest;
        const std::string_view line = take_line(rest);
        if (is_comment(line, grid.delimiter, options.ignored)) continue;
        if (line.find('"') != line.npos) {
            rest = from;
            if (!take_row(rest, grid.delimiter, cells))
                grid.source->fail_at(from, "a quote is never closed");
        }
        grid.rows.push_back(from.substr(0, from.size() - rest.size()));
    }
    if (grid.rows.empty()) grid.source->fail(1, "the file has only comments");
    drop_margins(grid);
    grid.decimal_mark =
        options.decimal_mark != 0 ? options.decimal_mark : choose_decimal_mark(grid);
    return grid;
}

Table read_plain_table(const Source& source, const ReadOptions& options) {
    Table table = read_grid(std::make_shared<const Source>(source), options);
    std::vector<Cell> cells;
    // The blank in a single column's name, as in "max length", separates nothing.
    table.split_whole(table.size() - 1, cells);
    if (table.delimiter == kBlankRun && cells.size() == 1) table.delimiter = '\t';
    table.split_whole(0, cells);
    for (const Cell& cell : cells) table.header.emplace_back(trim(cell.value()));
    table.width = static_cast<int>(cells.size());
    table.rows.erase(table.rows.begin());
    return table;
}

bool is_gap(const Cell& cell) {
    constexpr std::array<std::string_view, 10> kGaps{
        "na", "", "-", "inf", "+inf", "infinity", "null", "none", "\u221E", "\u2013"};
    return cell.raw.size() <= 8 && std::ranges::count(kGaps, to_lower(cell.raw)) > 0;
}

std::optional<double> parse_cost(const Table& grid, const Cell& cell) {
    std::optional<double> value = grid.decimal_mark == '.' ? parse_number(cell.raw) : std::nullopt;
    if (!value) value = parse_written_number(cell.raw, grid.decimal_mark);
    if (value && is_usable(*value)) return value;
    if (is_gap(cell)) return HUGE_VAL;
    value = parse_written_number(plainly_spelt(cell.raw), grid.decimal_mark);
    return value && is_usable(*value) ? value : std::nullopt;
}

}  // namespace gputsp::io
