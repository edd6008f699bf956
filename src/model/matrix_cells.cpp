#include "model/matrix_cells.hpp"

#include <algorithm>
#include <utility>

#include "model/problem_data.hpp"

namespace gputsp::detail {
namespace {

/// A short file must not claim the memory of a large DIMENSION, so one cell in so many comes first.
constexpr int kCellsForEachEarly = 256;
/// So many rows fill a line of the cache in each column.
constexpr int kRowsAtOnce = 16;

}  // namespace

MatrixCells::MatrixCells(MatrixLayout layout, int size, bool is_directed)
    : layout_(layout),
      size_(size),
      is_directed_(is_directed && layout.below && layout.above),
      due_(std::max(layout.cells(size) / kCellsForEachEarly, std::int64_t{kRowsAtOnce} * size)) {}

void MatrixCells::add(std::span<const double> values) {
    while (!values.empty()) {
        const auto part = values.first(std::min(values.size(), due_ - waiting_.size()));
        waiting_.insert(waiting_.end(), part.begin(), part.end());
        values = values.subspan(part.size());
        if (waiting_.size() >= due_) place_rows();
    }
}

DistanceMatrix MatrixCells::take() {
    DistanceMatrix& matrix = place_rows();
    if (largest_ > 0 && -least_ > 1e-3 * largest_)
        throw InvalidInput("the matrix has a negative cost, which is more than a rounding error");
    return std::move(matrix);
}

std::vector<MatrixCells::Row> MatrixCells::whole_rows() {
    std::vector<Row> rows;
    for (std::span<double> rest = waiting_; next_row_ < size_; ++next_row_) {
        const int first = layout_.below ? 0 : next_row_ + (layout_.diagonal ? 0 : 1);
        const int end = layout_.above ? size_ : next_row_ + (layout_.diagonal ? 1 : 0);
        if (end - first > std::ssize(rest)) break;
        rows.push_back({next_row_, first, rest.first(end - first)});
        rest = rest.subspan(end - first);
    }
    return rows;
}

/// The diagonal and rounding errors become 0.
void MatrixCells::check(const Row& row) {
    if (layout_.diagonal) {
        const double own = std::exchange(row.values[row.index - row.first], 0);
        units_ += std::abs(own - 1) <= kCostNoise ? 1 : 0;
    }
    const auto is_plain = [](double value) { return value >= 0 && value <= kLargestCoordinate; };
    const bool are_plain = std::ranges::count_if(row.values, is_plain) == std::ssize(row.values);
    for (int i = 0; i < std::ssize(row.values) && !are_plain; ++i) {
        double& value = row.values[i];
        if (value < 0 && value >= -kCostNoise) least_ = std::min(least_, std::exchange(value, 0));
        const int column = row.first + i;
        layout_.is_transposed ? check_distance(column, row.index, value, size_)
                              : check_distance(row.index, column, value, size_);
    }
    // No rounding error is a thousandth of 1.
    if (largest_ < 1 && !row.values.empty())
        largest_ = std::max(largest_, std::ranges::max(row.values));
}

/// Whether whole rows of a square agree with the columns above them.
bool MatrixCells::mirrors_earlier(std::span<const Row> rows, const MatrixView& placed) {
    return std::ranges::all_of(rows, [&](const Row& row) {
        const int first = rows[0].index;
        int differences = 0;
        for (int column = 0; column < row.index; ++column) {
            const double across = column < first ? placed.between(column, row.index)
                                                 : rows[column - first].values[row.index];
            differences += across != row.values[column] ? 1 : 0;
        }
        return differences == 0;
    });
}

DistanceMatrix& MatrixCells::place_rows() {
    DistanceMatrix& matrix = matrix_ ? *matrix_ : matrix_.emplace(size_);
    MatrixStore& store = *matrix.store_;
    const std::vector<Row> rows = whole_rows();
    std::size_t count = 0;
    for (const Row& row : rows) {
        check(row);
        count += row.values.size();
    }
    const bool is_square = layout_.below && layout_.above;
    is_directed_ = is_directed_ || (is_square && !mirrors_earlier(rows, store.view()));
    if (is_directed_) store.make_directed();
    store.widen_for(std::span(waiting_).first(count));
    for (const Row& row : rows) {
        const int mirrored = is_square && !is_directed_ ? row.index : 0;
        store.set_line(row.index, row.first + mirrored, row.values.subspan(mirrored),
                       layout_.is_transposed);
    }
    waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<std::ptrdiff_t>(count));
    due_ = static_cast<std::size_t>(kRowsAtOnce) * size_;
    return matrix;
}

}  // namespace gputsp::detail
