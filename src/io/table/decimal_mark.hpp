// Which of the point and the comma marks the decimals, as a table's own numbers show.
#pragma once

#include "io/table/table.hpp"
#include "model/stop_names.hpp"

namespace gputsp::io {

class DecimalEvidence {
public:
    /// The cell's text must outlive the evidence. One that is no number says nothing.
    void add(int row, std::string_view cell);

    /// For a coordinate beside the numbers, which may show that the table has decimal points.
    void add_neighbor(std::string_view cell, bool is_degrees);

    /// The mark of the first number that only one mark can read, or 0. "1,234" proves nothing.
    [[nodiscard]] char proven() const { return proven_; }

    /// Whether some number rules out that points set off thousands.
    [[nodiscard]] bool trusts_points() const { return proven_ != 0 || excludes_thousands_; }

    /// The table's mark. Throws `InvalidInput` where the numbers leave it in doubt. Degrees have no
    /// thousands, so they leave none. The scale of amounts matters, where that of all coordinates
    /// changes no route.
    [[nodiscard]] char settle(const Table& table, bool are_degrees, bool are_amounts) const;

private:
    struct Doubt {
        int row;
        std::string_view cell;
    };

    char proven_ = 0;
    std::optional<Doubt> comma_, point_;  ///< The first numbers that either mark can read.
    bool has_whole_number_ = false;
    bool excludes_thousands_ = false;
};

}  // namespace gputsp::io
