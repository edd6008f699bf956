// A section whose rows are the number of a stop or a vehicle, and then amounts.
#pragma once

#include "io/formats/tsplib_ids.hpp"
#include "io/formats/tsplib_lines.hpp"

namespace gputsp::io {

/// Removes the next word, if it is a number. Returns nothing at the -1 that ends a list.
[[nodiscard]] std::optional<Mention> take_mention(const Source& source, std::string_view& rest);

/// Throws `InvalidInput` at `place` unless the word is a number from 0 up.
[[nodiscard]] double amount_of(std::string_view word, const Mention& place);

struct NumberedRows {
    static constexpr int kAnyWidth = -1;

    struct Row {
        Mention owner;
        std::vector<double> amounts;
    };

    std::optional<Mention> heading;  ///< Set once it is read.
    std::vector<Row> rows;

    /// Takes the section that `line` opens from `rest`. Each row has `width` amounts.
    void read(const Source& source, std::string_view line, std::string_view& rest, int width = 1);
};

}  // namespace gputsp::io
