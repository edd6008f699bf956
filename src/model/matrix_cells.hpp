// A matrix from its values in the order in which a file or an array lists them.
#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <gputsp/distance_matrix.hpp>
#include <gputsp/error.hpp>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace gputsp::detail {

/// Which cells of a matrix are listed, row by row.
struct MatrixLayout {
    bool below, diagonal, above;
    bool is_transposed = false;  ///< What is listed as a row is where the links lead.

    /// By TSPLIB's EDGE_WEIGHT_FORMAT, in lower case.
    [[nodiscard]] static std::optional<MatrixLayout> named(std::string_view format) {
        if (format == "full_matrix") return MatrixLayout{true, true, true};
        const bool upper = format.starts_with("upper_");
        if (!upper && !format.starts_with("lower_")) return std::nullopt;
        format.remove_prefix(6);
        const bool diagonal = format.starts_with("diag_");
        format.remove_prefix(diagonal ? 5 : 0);
        if (format != "row" && format != "col") return std::nullopt;
        // One triangle by columns is the other by rows.
        const bool above = upper == (format == "row");
        return MatrixLayout{!above, diagonal, above};
    }

    [[nodiscard]] std::int64_t cells(std::int64_t size) const {
        return size * (size - 1) / 2 * (below && above ? 2 : 1) + (diagonal ? size : 0);
    }
};

/// A cost such as 1 minus a cosine that should be 0 can come out this far below it in single
/// precision.
inline constexpr double kCostNoise = 2e-6;

/// Puts the values into their cells as they come.
class MatrixCells {
public:
    /// Unless it `is_directed`, only values that differ across the diagonal make it so.
    MatrixCells(MatrixLayout layout, int size, bool is_directed)
        : layout_(layout), size_(size), is_directed_(is_directed && layout.below && layout.above) {}

    void add(double value) {
        if (matrix_) return place(*matrix_, value);
        // A short file must not claim the memory of a large DIMENSION.
        constexpr int kCellsForEachEarly = 64;
        early_.push_back(value);
        if (kCellsForEachEarly * std::ssize(early_) >= layout_.cells(size_)) begin();
    }

    /// Once all are there.
    [[nodiscard]] DistanceMatrix take() {
        if (largest_ > 0 && -least_ > 1e-3 * largest_)
            throw InvalidInput(
                "the matrix has a negative cost, which is more than a rounding error");
        return matrix_ ? std::move(*matrix_) : DistanceMatrix(size_);
    }

    /// The diagonal has no costs, but it can tell what the other cells are.
    [[nodiscard]] bool has_unit_diagonal() const { return units_ == size_; }

private:
    void begin() {
        DistanceMatrix& matrix = matrix_.emplace(size_);
        for (const double value : std::exchange(early_, {})) place(matrix, value);
    }

    void place(DistanceMatrix& matrix, double value) {
        while (column_ == end_) {
            ++row_;
            column_ = layout_.below ? 0 : row_ + (layout_.diagonal ? 0 : 1);
            end_ = layout_.above ? size_ : row_ + (layout_.diagonal ? 1 : 0);
        }
        assert(row_ < size_);
        const int column = column_++;
        if (column == row_) {
            units_ += std::abs(value - 1) <= kCostNoise ? 1 : 0;
        } else if (value < 0 && value >= -kCostNoise) {
            least_ = std::min(least_, std::exchange(value, 0));
        } else {
            largest_ = std::max(largest_, value);
        }
        const auto [from, to] =
            layout_.is_transposed ? std::pair(column, row_) : std::pair(row_, column);
        if (is_directed_) return matrix.set_from(from, to, value);
        if (!layout_.above || column >= row_) return matrix.set_between(row_, column, value);
        if (matrix.distance(column, row_) == value) return;
        matrix.set_from(from, to, value);
        is_directed_ = true;
    }

    MatrixLayout layout_;
    int size_;
    bool is_directed_;
    std::vector<double> early_;
    std::optional<DistanceMatrix> matrix_;
    int row_ = -1, column_ = 0, end_ = 0;
    int units_ = 0;
    double least_ = 0, largest_ = 0;
};

}  // namespace gputsp::detail
