// How a table is filled from anything but delimited text: JSON, XML, drill files and frames. Their
// fields so reach the output as a table's columns do.
#pragma once

#include <gputsp/problem.hpp>
#include <map>

#include "io/table/table.hpp"

namespace gputsp::io {

class RecordTable {
public:
    /// For the records of a file. Its size bounds theirs, unless it has no contents.
    explicit RecordTable(const Source& source);

    /// The column with this name, which is added if it is new.
    [[nodiscard]] int column(std::string_view name);
    /// A new column that `column` never finds. Its name gives way to that of any field.
    int own_column(std::string_view name);

    /// Sets a cell of the record at hand. A column beyond the last is added, without a name.
    void put(int column, Cell cell);
    void put_text(int column, std::string_view words) { put(column, {words, Cell::Type::text}); }
    void put_number(int column, double value) { put(column, {text(value), Cell::Type::json}); }

    /// Makes the record at hand a row. Its cells stay until `clear`.
    void add_row();
    void clear() { used_ = 0; }

    [[nodiscard]] int size() const { return static_cast<int>(ends_.size()); }

    /// `noun` is what messages call a row.
    [[nodiscard]] Table finish(std::string noun);

private:
    Source rows_;
    std::size_t file_bytes_;
    std::vector<std::size_t> ends_;
    std::vector<std::string> header_;
    std::map<std::string, int, std::less<>> columns_;
    std::vector<int> own_columns_;
    std::vector<std::pair<std::string, Cell::Type>> cells_;
    int used_ = 0;  ///< The cells from here on are absent.
};

/// The places of a map, each with its fields. The first two are its longitude and latitude.
class PlaceTable {
public:
    explicit PlaceTable(const Source& source);

    /// Adds a row with the fields at hand. Returns false unless both are numbers.
    [[nodiscard]] bool add(std::string_view longitude, std::string_view latitude);

    RecordTable fields;
    std::vector<Point> points;
};

}  // namespace gputsp::io
