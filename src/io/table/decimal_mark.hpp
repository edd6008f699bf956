// Which of the point and the comma marks the decimals, as a table's own numbers show.
#pragma once

#include "io/table/table.hpp"
#include "model/stop_names.hpp"

namespace gputsp::io {

class DecimalEvidence {
public:
    /// The cell's text must outlive the evidence. One that is no number says nothing.
    void add(int row, std::string_view cell);

    /// The mark of the first number that only one mark can read, or 0. "1,234" proves nothing.
    [[nodiscard]] char proven() const { return proven_; }

    /// Whether some number rules out that points set off thousands.
    [[nodiscard]] bool trusts_points() const { return proven_ != 0 || has_long_number_; }

    /// The table's mark. Where the numbers leave it in doubt, this throws `InvalidInput` or adds a
    /// note. Degrees have no thousands, so they leave none.
    [[nodiscard]] char settle(const Table& table, bool are_degrees, Notes& notes) const;

private:
    struct Doubt {
        int row;
        std::string_view cell;
    };

    char proven_ = 0;
    std::optional<Doubt> comma_, point_;  ///< The first numbers that either mark can read.
    bool has_whole_number_ = false;
    bool has_long_number_ = false;  ///< It is whole, and its thousands are not set off.
};

}  // namespace gputsp::io
