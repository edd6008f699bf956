// Where a table begins in a file, and what separates its cells.
#pragma once

#include <tuple>

#include "io/input.hpp"

namespace gputsp::io {

/// How the file reads with one delimiter.
struct Layout {
    char delimiter;
    std::vector<Cell> header{};
    std::string_view body{};  ///< From the first row of data on.
    int title_rows = 0;
    std::string_view last_title{};  ///< From that row on.
    bool is_named = false;
    int data_rows = 0;
    double numeric_share = 0;
    std::string_view stop_in_title{};  ///< From a title row on that has numbers where the stops do.
    int plain_rows = 0;  ///< In "1,5 2,5 S", plain numbers are likelier than the angle "5 S".
    // These decide where no row has two numbers, as in a list of links.
    int numbers = 0;
    int cut_rows = 0;      ///< Those with more than one cell.
    bool is_even = false;  ///< Whether all rows, the first too, have one number of cells above 1.

    [[nodiscard]] auto merit() const {
        const bool is_cut = data_rows == 0 && cut_rows > 0;
        return std::tuple(is_named && data_rows > 0, data_rows, is_named, numeric_share, plain_rows,
                          is_cut ? numbers : 0, data_rows == 0 && !header.empty(),
                          is_cut && delimiter != kBlankRun, is_cut ? cut_rows : 0,
                          is_cut && delimiter != ',');
    }
};

/// What the caller knows of the rows. Only those of stops are sure to have two numbers.
enum class Rows { stops, anything };

/// The layout that makes the most sense of the first rows.
[[nodiscard]] Layout choose_layout(std::string_view contents, const ReadOptions& options,
                                   Rows rows);

}  // namespace gputsp::io
