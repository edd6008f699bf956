// What the first rows of a table show of each column.
#pragma once

#include <cmath>
#include "io/table/table.hpp"
#include "io/text/angles.hpp"

namespace gputsp::io {

inline constexpr int kSampleRows = 200;

/// A number with either decimal mark, the point first.
[[nodiscard]] std::optional<double> any_number(const Cell& cell);
[[nodiscard]] inline bool looks_numeric(const Cell& cell) { return any_number(cell).has_value(); }

/// How many coordinates the cells of a row could hold.
[[nodiscard]] int count_coordinates(const std::vector<Cell>& cells);

/// The range of some values.
struct Spread {
    double least = HUGE_VAL, largest = 0;  ///< In size.
    bool has_fractions = false;
    bool has_thousandths = false;
    bool has_negatives = false;

    void include(double value);
};

/// Whether two coordinates, in some order, look like a latitude and a longitude.
[[nodiscard]] bool may_be_degrees(const Spread& a, const Spread& b);

/// Whether they also lie as places do, in one region or all over the world. The
/// points of a plane mostly begin near its origin.
[[nodiscard]] bool are_likely_degrees(const Spread& a, const Spread& b);

/// Counts of cells, and what their values are like.
struct Profile {
    int numbers = 0;
    int texts = 0;  ///< All others that are not empty.
    bool counts_rows = true;
    Spread values;

    int angles = 0;                   ///< Texts that are marked as degrees.
    int hemispheres = 0;              ///< Texts that are a hemisphere alone.
    Bearing bearing = Bearing::none;  ///< Of the last of either.

    int pairs = 0;  ///< Cells that can be read as two coordinates, numbers such as "30,40" too.
    Pair pair;      ///< The last.
    Spread firsts, seconds;

    [[nodiscard]] bool is_numeric() const { return numbers > 0 && numbers >= texts; }
    [[nodiscard]] bool is_text() const { return texts > numbers; }
    [[nodiscard]] bool has_angles() const { return angles > 0 && 2 * angles >= texts; }
    [[nodiscard]] bool has_pairs() const { return pairs > 0 && 2 * pairs >= numbers + texts; }
    [[nodiscard]] bool has_only(Bearing wanted) const {
        return hemispheres > 0 && hemispheres == numbers + texts && bearing == wanted;
    }
};

[[nodiscard]] std::vector<Profile> profile_columns(const Table& table);

}  // namespace gputsp::io
