// A matrix as a table: a square, whose row is where a link comes from, or one triangle.
#include <algorithm>

#include "io/formats/matrix_labels.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/unlike_costs.hpp"
#include "io/labels.hpp"
#include "io/table/grid.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::io {
namespace {

using detail::MatrixCells;
using detail::MatrixLayout;

class MatrixReader {
public:
    MatrixReader(const Table& grid, MatrixLabels labels)
        : grid_(grid),
          labels_(std::move(labels)),
          rows_(grid.size() - labels_.top - labels_.bottom),
          size_(rows_) {}

    Input read_any_layout(const Ignored& ignored) {
        if (rows_ == 0) grid_.fail(0, "the matrix has labels, but no rows");
        if (labels_.columns.empty()) choose_layout();
        const bool has_ones = has_unit_diagonal();
        Input input = [&] {
            try {
                return read();
            } catch (const InvalidInput& error) {
                if (!has_ones) throw;
                throw invalid_input(error,
                                    "; a diagonal of 1 suggests similarities, which are no costs");
            }
        }();
        refuse_unlike_costs(grid_.source->name, input.problem, has_ones, ignored);
        return input;
    }

    Input read() {
        if (size_ > Problem::kMaxMatrixStops)
            grid_.refuse(text("a matrix may have at most ", Problem::kMaxMatrixStops,
                              " stops, not ", size_));
        names_ = names_of_stops(grid_, labels_, size_, first_row_);
        MatrixCells matrix(layout_, size_, false);
        for (int row = 0; row < rows_; ++row) read_row(row, matrix);
        Input input{Problem::from_distances(matrix.take())};
        input.description = layout_.below && layout_.above ? "a matrix"
                            : layout_.below                ? "a matrix's lower triangle, both ways"
                                                           : "a matrix's upper triangle, both ways";
        if (input.problem.is_directed()) input.description += ", from each row to each column";
        if (!names_.empty()) label_stops(input, names_);
        return input;
    }

private:
    /// The row's costs, which last until the next call.
    std::span<const Cell> cells_of(int row) {
        grid_.split_whole(labels_.top + row, cells_);
        cells_.resize(std::min(cells_.size(), labels_.width));
        return std::span(cells_).subspan(std::min<std::size_t>(labels_.left, cells_.size()));
    }

    [[nodiscard]] int column_of(int stop) const {
        return labels_.columns.empty() ? stop : labels_.columns[stop];
    }

    bool has_unit_diagonal() {
        for (int row = 0; row < rows_; ++row) {
            const std::span<const Cell> cells = cells_of(row);
            const int own = is_shifted_ ? 0 : column_of(row);
            if (own >= std::ssize(cells) ||
                !(std::abs(parse_cost(grid_, cells[own]).value_or(0) - 1) <= detail::kCostNoise))
                return false;
        }
        return true;
    }

    int width_of(int row) {
        const auto cells = static_cast<int>(cells_of(row).size());
        return std::clamp(used_width(cells_) - labels_.left, 0, cells);
    }

    [[nodiscard]] bool is_nothing(const Cell& cell) const {
        return is_gap(cell) || parse_cost(grid_, cell) == 0;
    }

    /// Whether all cells on that side of the diagonal are empty, or all are 0.
    bool is_blank(bool above) {
        bool is_empty = true;
        bool is_zero = rows_ > 3;
        for (int row = 0; row < rows_ && (is_empty || is_zero); ++row) {
            const std::span<const Cell> cells = cells_of(row);
            for (int column = above ? row + 1 : 0; column < (above ? rows_ : row); ++column) {
                const bool is_there = column < std::ssize(cells) && !cells[column].raw.empty();
                is_empty &= !is_there;
                is_zero &= is_there && parse_cost(grid_, cells[column]) == 0;
            }
        }
        return is_empty || is_zero;
    }

    bool has_blank_end(bool last) {
        for (int row = 0; row < rows_; ++row) {
            const int width = width_of(row);
            const std::span<const Cell> cells = cells_of(row);
            if (width > 0 && !is_nothing(cells[last ? width - 1 : 0])) return false;
        }
        return true;
    }

    void choose_layout() {
        const int first = width_of(0);
        const int last = width_of(rows_ - 1);
        const bool is_labelled = std::ssize(labels_.of_columns) == rows_;
        if (rows_ > 1 && first <= 1 && is_blank(true)) {
            // Without its diagonal a triangle has one row too few, unless a label stands alone.
            const bool has_diagonal = last == rows_ && has_blank_end(true);
            layout_ = {true, false, false};
            first_row_ = last == rows_ && !has_diagonal && !is_labelled ? 1 : 0;
            size_ += first_row_;
        } else if (rows_ > 1 && std::ssize(cells_of(rows_ - 1)) <= 1 && first >= rows_ - 1) {
            is_shifted_ = true;
            layout_ = {false, first == rows_ && has_blank_end(false), true};
            size_ += first == rows_ && !layout_.diagonal ? 1 : 0;
        } else if (rows_ > 1 && (is_blank(true) || is_blank(false))) {
            const bool is_lower = is_blank(true);
            layout_ = {is_lower, false, !is_lower};
        }
    }

    [[nodiscard]] std::string name_of(int stop) const {
        return names_.empty() || names_[stop] == text(stop + 1) ? text("stop ", stop + 1)
                                                                : excerpt(names_[stop]);
    }

    void read_row(int row, MatrixCells& matrix) {
        const int from = first_row_ + row;
        const int begin = layout_.below ? 0 : from + (layout_.diagonal ? 0 : 1);
        const int end = layout_.above ? size_ : from + (layout_.diagonal ? 1 : 0);
        const int skipped = is_shifted_ ? begin : 0;
        const std::span<const Cell> cells = cells_of(row);
        const int used = std::max(0, used_width(cells_) - labels_.left);
        // The last cell of the diagonal is often left out.
        const int least = end - skipped - (end == from + 1 && labels_.columns.empty() ? 1 : 0);
        if (std::ssize(cells) < least || used > size_ - skipped) {
            const bool is_square = layout_.below && layout_.above;
            grid_.fail(labels_.top + row,
                       text("this row has ", used > size_ - skipped ? used : std::ssize(cells),
                            " cost(s), but ",
                            is_square ? text("the matrix has ", rows_, " rows")
                                      : text("the triangle needs ", end - skipped, " here")));
        }
        for (int to = begin; to < end; ++to) {
            const auto what = [&] {
                return text("the cost from ", name_of(from), " to ", name_of(to));
            };
            matrix.add(to == from ? 0
                                  : read_cost(grid_, labels_.top + row,
                                              cells[column_of(to) - skipped], what));
        }
    }

    const Table& grid_;
    MatrixLabels labels_;
    int rows_;
    int size_;
    MatrixLayout layout_{true, true, true};
    int first_row_ = 0;        ///< The stop of the first row.
    bool is_shifted_ = false;  ///< The rows of an upper triangle all begin in the first column.
    std::vector<std::string> names_;
    std::vector<Cell> cells_;
};

}  // namespace

Input read_matrix(const Table& grid, const Ignored& ignored) {
    return MatrixReader(grid, find_labels_of_known_matrix(grid)).read_any_layout(ignored);
}

Input read_bare_square(const Table& grid) { return MatrixReader(grid, {}).read(); }

}  // namespace gputsp::io
