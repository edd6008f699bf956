// The one table of typed cells, which every format fills. Delimited text gives it lines, which are
// split only when their cells are asked for, so that a matrix takes no more memory than its text.
// All other formats fill it record by record; see records.hpp.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "io/table/cell.hpp"
#include "io/text/ignored.hpp"

namespace gputsp::io {

inline constexpr int kMaxColumns = 100'000;

/// Where a table has its coordinates.
struct Axes {
    int x = 0;  ///< Or the longitude.
    int y = 1;  ///< Or the latitude.
    bool geographic = false;
    bool y_first = false;  ///< Where one cell has both.
    /// Columns of N and S, or of E and W, that give the signs.
    std::optional<int> x_hemisphere{}, y_hemisphere{};
    std::optional<int> z{};

    [[nodiscard]] bool share_a_cell() const { return x == y; }
    [[nodiscard]] bool use(int column) const {
        return column == x || column == y || column == x_hemisphere || column == y_hemisphere ||
               column == z;
    }
};

inline constexpr Axes kNoAxes{-1, -2};

/// Whether a cell of the row goes on in a further line.
[[nodiscard]] inline bool has_inner_line(std::string_view row) {
    return !row.empty() && row.find('\n') < row.size() - 1;
}

struct Table {
    std::shared_ptr<const Source> source;
    bool is_packed = false;  ///< Whether its rows are packed cells, and not lines.
    char delimiter = ',';
    char decimal_mark = '.';
    int width = 0;
    Axes axes{};
    std::vector<std::string> header{};     ///< Empty if the file has none.
    std::vector<std::string> units{};      ///< Those of a row below the header, if it has one.
    std::vector<std::string_view> rows{};  ///< Into the source.
    /// What a row is called in a file that has records in place of lines, such as "point".
    std::string record_noun{};
    /// Its first two columns were made from the geometry of GeoJSON, GPX or KML.
    bool is_of_a_map = false;
    /// From GeoJSON: the column of the features' own ids.
    std::optional<int> feature_ids{};

    [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
    /// The row's cells, however many.
    void split_whole(int row, std::vector<Cell>& cells) const;
    /// Always `width` cells.
    void split(int row, std::vector<Cell>& cells) const;
    [[nodiscard]] std::string cell(int row, int column) const;
    [[nodiscard]] bool has_records() const { return !record_noun.empty(); }
    /// Its header, or "column 3".
    [[nodiscard]] std::string column_name(int column) const;
    /// The same, with any unit from the row below it.
    [[nodiscard]] std::string name_with_unit(int column) const;
    /// Its header, or its number.
    [[nodiscard]] std::string name_for_flag(int column) const;
    [[nodiscard]] bool ignores(const Ignored& ignored, int column) const;
    /// These columns, for a message: "2 'lat', 3 'lon'".
    [[nodiscard]] std::string list(const std::vector<int>& columns) const;
    [[noreturn]] void fail(int row, const Message& cause) const;
    /// For a fault of no one row.
    [[noreturn]] void refuse(const Message& cause) const;
};

}  // namespace gputsp::io
