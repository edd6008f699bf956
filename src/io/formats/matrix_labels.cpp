#include "io/formats/matrix_labels.hpp"

#include <algorithm>

#include "io/labels.hpp"
#include "io/table/grid.hpp"
#include "io/table/profile.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

using Texts = std::vector<std::string>;

/// JSON's null keeps its word, since it is a missing link and no empty corner.
std::string label_in(const Cell& cell) {
    return std::string(trim(cell.is_text() ? cell.value() : cell.raw));
}

Texts texts_of_row(const Table& grid, int row) {
    std::vector<Cell> cells;
    grid.split_whole(row, cells);
    Texts texts(used_width(cells));
    for (std::size_t i = 0; i < texts.size(); ++i) texts[i] = label_in(cells[i]);
    return texts;
}

Texts texts_of_first_column(const Table& grid) {
    Texts texts;
    std::vector<Cell> cells;
    for (const std::string_view row : grid.rows) {
        constexpr std::size_t kLongestLabel = 1000;
        std::string_view start = row.substr(0, kLongestLabel);
        if (grid.is_packed) {
            unpack_cells(row, cells);
        } else {
            take_row(start, grid.delimiter, cells);
        }
        texts.push_back(cells.empty() ? "" : label_in(cells[0]));
    }
    return texts;
}

/// Whether most of them are no costs.
bool are_words(const Table& grid, std::span<const std::string> texts) {
    const auto words = std::ranges::count_if(
        texts, [&](const std::string& label) { return !parse_cost(grid, {label}); });
    return 2 * words > std::ssize(texts) || (words > 1 && 2 * words == std::ssize(texts));
}

/// Whether they are 0, 1, 2 or 1, 2, 3.
bool count_up(std::span<const std::string> texts) {
    const int first = !texts.empty() && texts[0] == "0" ? 0 : 1;
    for (int i = 0; i < std::ssize(texts); ++i) {
        if (texts[i] != text(first + i)) return false;
    }
    return texts.size() > 1;
}

/// Numbers may label a matrix too. Those of a symmetric one's first row and column are alike as
/// well, but then its corner is like the rest of its diagonal.
bool has_numbers_around(const Table& grid, const Texts& top, const Texts& side) {
    if (top.size() < 3 || top.size() != side.size()) return false;
    const std::span across = std::span(top).subspan(1);
    if (!parse_cost(grid, {top[0]})) return true;
    if (!top[0].empty()) return false;
    const Texts second = texts_of_row(grid, 1);
    if (second.size() > 1 && !second[1].empty()) return true;
    return count_up(across) && std::ranges::equal(across, std::span(side).subspan(1));
}

/// Finds the rows' labels among the last of the columns', in any order and letter case. Columns
/// before those are further labels, such as an address beside a name.
void match_columns(MatrixLabels& labels) {
    const auto size = std::ssize(labels.of_rows);
    const auto further = std::ssize(labels.of_columns) - size;
    if (size < 2 || further < 0 || labels.of_columns == labels.of_rows) return;
    std::vector<int> columns =
        match_names(labels.of_rows, std::span(labels.of_columns).subspan(further));
    if (columns.empty()) return;
    labels.left += static_cast<int>(further);
    labels.of_columns = labels.of_rows;
    if (!std::ranges::is_sorted(columns)) labels.columns = std::move(columns);
}

/// Takes totals, remarks and labels off the far sides. A stop may be called "Total" too, but its
/// own cost is nothing.
void drop_margins(const Table& grid, MatrixLabels& labels) {
    Texts& columns = labels.of_columns;
    Texts& rows = labels.of_rows;
    if (columns.size() < 3) return;
    const auto is_total = [](const std::string& label) {
        return means_only(label, {Meaning::total});
    };
    const auto last_of = [&](int row) {
        const Texts cells = texts_of_row(grid, row);
        return cells.size() == labels.left + columns.size() ? cells.back() : "";
    };
    if (rows.empty()) {
        Texts ends;
        for (int row = labels.top; row < grid.size(); ++row) ends.push_back(last_of(row));
        if (!match_names(ends, std::span(columns).first(columns.size() - 1)).empty()) rows = ends;
        if (rows.empty()) return;
    } else if (is_total(rows.back()) &&
               (std::ranges::none_of(columns, is_total) ||
                (is_total(columns.back()) && any_number({last_of(grid.size() - 1)}) > 0))) {
        rows.pop_back();
        labels.bottom = 1;
    }
    if (columns.size() > rows.size() && (labels.left == 0 || is_total(columns.back()) ||
                                         is_called(columns.back(), Meaning::remark))) {
        columns.pop_back();
        labels.width = labels.left + columns.size();
    }
}

}  // namespace

bool begins_as_matrix(std::shared_ptr<const Source> source) try {
    constexpr int kTellingRows = 3;
    const Table grid = read_grid(std::move(source), {.decimal_mark = '.'});
    const MatrixLabels labels = find_matrix_labels(grid);
    if (grid.size() < labels.top + kTellingRows) return false;
    if (!labels.of_rows.empty() && labels.of_rows == labels.of_columns) return true;
    std::vector<Cell> cells;
    for (int row = 0; row < kTellingRows; ++row) {
        grid.split_whole(labels.top + row, cells);
        if (std::ssize(cells) <= labels.left + row) return false;
        const Cell& own = cells[labels.left + row];
        if ((!is_gap(own) && any_number(own) != 0) ||
            std::ranges::count_if(cells, looks_numeric) < 2)
            return false;
    }
    return true;
} catch (const InvalidInput&) {
    return false;
}

MatrixLabels find_labels_of_known_matrix(const Table& grid) {
    MatrixLabels labels = find_matrix_labels(grid);
    Texts top = texts_of_row(grid, 0);
    if (labels.top + labels.left > 0 || grid.size() < 3 || std::ssize(top) != grid.size() - 1)
        return labels;
    // A row too many, below which the diagonal is 0, has numbers for labels.
    for (int row = 1; row < 3; ++row) {
        const Texts cells = texts_of_row(grid, row);
        if (cells.size() != top.size() || parse_cost(grid, {cells[row - 1]}) != 0) return labels;
    }
    labels.top = 1;
    labels.of_columns = std::move(top);
    return labels;
}

MatrixLabels find_matrix_labels(const Table& grid) {
    Texts top = texts_of_row(grid, 0);
    Texts side = texts_of_first_column(grid);
    if (grid.size() == 1 || top.empty()) return {};
    const Texts second = texts_of_row(grid, 1);
    const auto second_width = std::ssize(second);
    const auto last_width = std::ssize(texts_of_row(grid, grid.size() - 1));
    const bool is_count = top.size() == 1 && parse_integer(top[0]) == grid.size() - 1 &&
                          std::max(second_width, last_width) < grid.size() + 1 &&
                          (second_width != 2 || last_width != grid.size());
    const bool is_labelled_last = second_width == grid.size() && !parse_cost(grid, {second.back()});
    const bool has_numbers = !is_labelled_last && has_numbers_around(grid, top, side);
    MatrixLabels labels;
    const bool is_square_below = std::ssize(top) == grid.size() - 1 && count_up(top) &&
                                 second_width >= std::ssize(top) - 1 && last_width > 1;
    if (is_count || has_numbers || is_square_below ||
        are_words(grid, std::span(top).subspan(top.size() > 1 ? 1 : 0)))
        labels.top = 1;
    side.erase(side.begin(), side.begin() + labels.top);
    const bool is_one_wider =
        second_width == std::ssize(side) + 1 && last_width == second_width && !is_labelled_last;
    if (has_numbers || are_words(grid, side) ||
        (is_one_wider && (labels.top == 1 || count_up(side)))) {
        labels.left = 1;
        labels.of_rows = std::move(side);
    }
    if (labels.top == 0 || is_count) return labels;
    // With blanks between the cells, or from R, there is no corner.
    const bool has_corner = labels.left == 1 &&
                            (top[0] != labels.of_rows[0] || top.size() > labels.of_rows.size()) &&
                            (top[0].empty() || top.size() != labels.of_rows.size());
    labels.of_columns.assign(top.begin() + (has_corner ? 1 : 0), top.end());
    drop_margins(grid, labels);
    match_columns(labels);
    return labels;
}

std::vector<std::string> names_of_stops(const Table& grid, const MatrixLabels& labels, int size,
                                        int first_row) {
    const Texts& columns = labels.of_columns;
    const Texts& rows = labels.of_rows;
    // A table with no index of its own is saved with the numbers from 0.
    const bool both_name =
        !columns.empty() && !rows.empty() &&
        (count_up(columns) == count_up(rows) || std::ranges::is_permutation(columns, rows));
    for (std::size_t row = 0; both_name && row < rows.size() && first_row + row < columns.size();
         ++row) {
        if (rows[row] == columns[first_row + row]) continue;
        grid.fail(
            labels.top + static_cast<int>(row),
            text("row ", first_row + row + 1, " of the matrix is ", excerpt(rows[row]),
                 ", but its column ", first_row + row + 1, " is ",
                 excerpt(columns[first_row + row]), "; rows and columns must have the same stops"));
    }
    Texts names = std::ssize(columns) == size && !(count_up(columns) && std::ssize(rows) == size)
                      ? columns
                      : rows;
    if (std::ssize(names) != size) names.clear();
    return names;
}

}  // namespace gputsp::io
