// What the names of columns mean.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace gputsp::io {

using Names = std::vector<std::string>;

enum class Meaning {
    x,
    y,
    latitude,
    longitude,
    place,       ///< Both coordinates.
    hemisphere,  ///< N or S, E or W.
    link_start,
    link_end,
    one_way,
    remark,
    address,
    constraint,   ///< A load, a time or the like, which a router might be expected to keep.
    window,       ///< When a stop may be visited.
    sure_window,  ///< The same, whatever the cells are like.
    appointment,  ///< The same, if they have a time of day.
    part_of_day,
    bound,     ///< The beginning or the end of anything.
    occasion,  ///< What else the name of a window may say.
    elapsed,   ///< Of times that no route could miss.
    service,
    precedence,
    pickup,
    skill,
    capacity,
    load,
    short_time,  ///< A unit of time that no speed is given in.
    logistics,   ///< What a member beside the stops says of their routes.
    travel_time,
    quantity,  ///< Any other number that is no coordinate.
    total,     ///< Of a last row.
};

/// Whether it is one of these words, which have blanks between them.
[[nodiscard]] bool is_among(std::string_view word, std::string_view spellings);

/// The lower-case words of a name such as "Pickup_Latitude (deg)" or "centerX".
[[nodiscard]] Names words_of(std::string_view name);

/// Whether the whole name is a word with this meaning.
[[nodiscard]] bool is_called(std::string_view name, Meaning meaning);

/// Whether one of its words is.
[[nodiscard]] bool mentions(std::string_view name, Meaning meaning);

/// Whether one of its words has one of the meanings, and the rest have too or are mere units and
/// qualifiers: "Service time (min)" is a constraint, but "km east" is no quantity.
[[nodiscard]] bool means_only(std::string_view name, std::initializer_list<Meaning> meanings);

/// Whether a cell is a unit such as "mm" or "[deg]", or stands for none.
[[nodiscard]] bool is_unit(std::string_view cell);

/// The columns that are called so, or if there are none and `by_word`, those that mention it.
[[nodiscard]] std::vector<int> columns_named(const Names& names, Meaning meaning, bool by_word);

/// The columns with this name, in any case.
[[nodiscard]] std::vector<int> columns_called(const Names& names, std::string_view name);

}  // namespace gputsp::io
