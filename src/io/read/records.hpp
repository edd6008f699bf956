// A table made from the records of JSON or XML, so that their fields reach the output as a table's
// columns do.
#pragma once

#include <gputsp/problem.hpp>
#include <map>

#include "io/read/table.hpp"

namespace gputsp::io {

class RecordTable {
public:
    /// The source must outlive it.
    explicit RecordTable(const Source& source) : source_(source) {}

    /// The column with this name, which is added if it is new.
    [[nodiscard]] int column(std::string_view name);
    /// A new column that `column` never finds. Its name gives way to that of any field.
    [[nodiscard]] int own_column(std::string_view name);

    /// Set a cell of the record at hand, to a string or to any other JSON.
    void put_string(int column, std::string_view value);
    void put_json(int column, std::string_view value);

    /// Makes the record at hand a row. Its cells stay until `clear`.
    void add_row();
    void clear();

    [[nodiscard]] int size() const { return static_cast<int>(ends_.size()); }

    /// `noun` is what messages call a row.
    [[nodiscard]] Table finish(std::string_view noun);

private:
    std::string& blank_cell(int column);

    const Source& source_;
    std::vector<std::string> header_;
    std::map<std::string, int, std::less<>> columns_;
    std::vector<int> own_columns_;
    std::vector<std::string> cells_;
    std::size_t used_ = 0;  ///< No later cell is set.
    std::string rows_;
    std::vector<std::size_t> ends_;
};

/// The places of a map, each with its fields.
class PlaceTable {
public:
    explicit PlaceTable(const Source& source)
        : fields(source),
          longitude_(fields.own_column("longitude")),
          latitude_(fields.own_column("latitude")) {}

    /// Adds a row with the fields at hand. Returns false unless both are numbers.
    [[nodiscard]] bool add(std::string_view longitude, std::string_view latitude);

    RecordTable fields;
    std::vector<Point> points;

private:
    int longitude_, latitude_;
};

}  // namespace gputsp::io
