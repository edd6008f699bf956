// Coordinates that are more than a number: angles with hemispheres or minutes, and pairs in one
// cell.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace gputsp::io {

/// The axis that a hemisphere's letter belongs to.
enum class Bearing { none, north_south, east_west };

struct Angle {
    double degrees = 0;  ///< Negative to the south and the west.
    Bearing bearing = Bearing::none;
    bool is_marked = false;  ///< It has a hemisphere or a degree sign, so it is no plain number.
};

/// A hemisphere by itself, as in "S" or "west". Its degrees are 1 or -1.
[[nodiscard]] std::optional<Angle> parse_hemisphere(std::string_view cell);

/// Degrees, perhaps with minutes and seconds, and with a hemisphere before or after: `10.5 S`,
/// `10°30'0"S`, `N 52° 31.2'`, `-10:30:00`. Either decimal mark will do.
[[nodiscard]] std::optional<Angle> parse_angle(std::string_view cell);

struct Pair {
    Angle first, second;
    bool is_wkt = false;        ///< Then x is first.
    std::optional<int> srid{};  ///< The reference system of extended WKT.
    char bracket = 0;           ///< The one that opens it, if any.

    /// Whether nothing but a place is written so.
    [[nodiscard]] bool is_unmistakable() const {
        return is_wkt || (first.is_marked && second.is_marked);
    }
};

/// Two coordinates: `52.52, 13.40`, `(30 40)`, `52°N 13°E`, `SRID=4326;POINT (13.4 52.5)`.
[[nodiscard]] std::optional<Pair> parse_pair(std::string_view cell);

/// The EPSG codes of WGS 84, and of the American and European datums that differ from it by a few
/// metres.
inline constexpr std::array kSystemsInDegrees{4326, 4269, 4258};

}  // namespace gputsp::io
