// Delimited text that has no coordinates to tell its layout by: a matrix, or a list of links.
#pragma once

#include "io/input.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::io {

/// Every line that is no comment is a row, any header too. The rows may differ in length, so the
/// table has no width.
[[nodiscard]] Table read_grid(std::shared_ptr<const Source> source, const ReadOptions& options);

/// A table with a header, whatever its columns are.
[[nodiscard]] Table read_plain_table(const Source& source, const ReadOptions& options);

/// Whether the cell stands for a missing link.
[[nodiscard]] bool is_gap(const Cell& cell);

/// A cost, or infinity for a missing link. Nothing if the cell is neither.
[[nodiscard]] std::optional<double> parse_cost(const Table& grid, const Cell& cell);

/// The same, or throws `InvalidInput` that names the row and `what()`, the cell's meaning.
template <class What>
[[nodiscard]] double read_cost(const Table& grid, int row, const Cell& cell, const What& what) {
    const std::optional<double> cost = parse_cost(grid, cell);
    if (cost && *cost >= -detail::kCostNoise) return *cost;
    grid.fail(row, text(what(), " is ", excerpt(cell.raw),
                        cost ? ", and no cost may be negative" : ", not a number within 1e300",
                        "; a missing link is an empty cell, inf, - or null"));
}

}  // namespace gputsp::io
