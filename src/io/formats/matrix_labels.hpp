// The labels around a matrix in a table.
#pragma once

#include "io/table/table.hpp"

namespace gputsp::io {

struct MatrixLabels {
    int top = 0;     ///< The rows above the costs,
    int left = 0;    ///< and the columns before them.
    int bottom = 0;  ///< The rows of totals below them.
    std::size_t width =
        SIZE_MAX;  ///< Of a row without the remarks, totals or label after its costs.
    std::vector<std::string> of_columns{}, of_rows{};
    /// Each row's stop has this column. Empty unless the columns are in another order than the
    /// rows.
    std::vector<int> columns{};
};

/// Whether the text's rows are labelled as its columns, or begin as costs around a diagonal of
/// nothing.
[[nodiscard]] bool begins_as_matrix(std::shared_ptr<const Source> source);

[[nodiscard]] MatrixLabels find_matrix_labels(const Table& grid);
/// The same, where the table cannot be one of stops.
[[nodiscard]] MatrixLabels find_labels_of_known_matrix(const Table& grid);

/// The stops' names; empty if there are none, or they are just 1, 2, 3. `first_row` is the stop of
/// the first row. Throws `InvalidInput` unless the rows and the columns agree.
[[nodiscard]] std::vector<std::string> names_of_stops(const Table& grid, const MatrixLabels& labels,
                                                      int size, int first_row);

}  // namespace gputsp::io
