// Where a table begins in a file, and what separates its cells.
#pragma once

#include <tuple>

#include "io/input.hpp"

namespace gputsp::io {

/// How the file reads with one delimiter.
struct Reading {
    char delimiter;
    std::vector<Cell> header{};
    std::string_view body{};  ///< From the first row of data on.
    int title_rows = 0;
    std::string_view last_title{};  ///< From that row on.
    bool is_named = false;
    int data_rows = 0;
    double numeric_share = 0;
    int plain_rows = 0;  ///< In "1,5 2,5 S", plain numbers are likelier than the angle "5 S".

    [[nodiscard]] auto merit() const {
        return std::tuple(is_named && data_rows > 0, data_rows, is_named, numeric_share, plain_rows,
                          data_rows == 0 && !header.empty());
    }
};

/// The reading that makes the most sense of the first rows.
[[nodiscard]] Reading choose_reading(std::string_view contents, const ReadOptions& options);

}  // namespace gputsp::io
