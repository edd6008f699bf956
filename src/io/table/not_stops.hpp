// Tables of numbers that are no stops. Any two of their columns would solve, to a meaningless tour.
#pragma once

#include "io/table/profile.hpp"

namespace gputsp::io {

/// What a reader of stops throws for a matrix, so that it can be read as one.
class IsAMatrix : public InvalidInput {
public:
    using InvalidInput::InvalidInput;
};

/// Throws `InvalidInput` if the rows are labelled as the columns are.
void refuse_labelled_matrix(const Table& table);

/// Whether the numbers are square with nothing on the diagonal, or a triangle.
[[nodiscard]] bool has_shape_of_matrix(const Table& table);

/// Throws `InvalidInput` if each row leads from one place to another. `numeric` are the columns of
/// numbers.
void refuse_links(const Table& table, const std::vector<int>& numeric);

/// For a table that has no coordinates: throws `InvalidInput` if it is a matrix or has addresses.
void refuse_by_kind(const Table& table);

[[noreturn]] void refuse_as_matrix(const std::string& file);
[[noreturn]] void refuse_as_links(const std::string& file);

/// Throws `InvalidInput` if a column's cells are whole addresses.
void refuse_written_addresses(const Table& table);

}  // namespace gputsp::io
