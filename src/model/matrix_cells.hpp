// A matrix from its values in the order in which a file or an array lists them.
#pragma once

#include <cstdint>
#include <gputsp/distance_matrix.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace gputsp::detail {

struct MatrixView;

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

/// Puts the values into their cells, some rows at a time. A bad one throws `InvalidInput`, from a
/// later call if its row is not yet whole.
class MatrixCells {
public:
    /// Unless it `is_directed`, only values that differ across the diagonal make it so.
    GPUTSP_API MatrixCells(MatrixLayout layout, int size, bool is_directed);

    void add(double value) {
        waiting_.push_back(value);
        if (waiting_.size() >= due_) place_rows();
    }

    GPUTSP_API void add(std::span<const double> values);

    /// Once all are there.
    [[nodiscard]] GPUTSP_API DistanceMatrix take();

    /// The diagonal has no costs, but it can tell what the other cells are.
    [[nodiscard]] bool has_unit_diagonal() const { return units_ == size_; }

private:
    /// The listed cells of a row.
    struct Row {
        int index, first;
        std::span<double> values;
    };

    GPUTSP_API DistanceMatrix& place_rows();
    [[nodiscard]] std::vector<Row> whole_rows();
    void check(const Row& row);
    [[nodiscard]] static bool mirrors_earlier(std::span<const Row> rows, const MatrixView& placed);

    MatrixLayout layout_;
    int size_;
    bool is_directed_;
    std::vector<double> waiting_;
    std::size_t due_;  ///< How many values wait before they are placed.
    std::optional<DistanceMatrix> matrix_;
    int next_row_ = 0;
    int units_ = 0;
    double least_ = 0, largest_ = 0;
};

}  // namespace gputsp::detail
