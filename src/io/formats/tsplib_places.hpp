// The coordinates that a TSPLIB file has beside its matrix. They serve only maps and pictures, so a
// fault in them costs no more than those.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

struct ListedPlaces {
    bool is_geographic = false;
    bool is_regular = true;  ///< Whether each line was a number, two coordinates and any name.
    std::vector<std::int64_t> numbers{};
    std::vector<Point> points{};
    std::vector<std::string> names{};
};

/// Takes the lines of `rest` that begin with a number. In degrees, the latitude is first.
[[nodiscard]] ListedPlaces take_places(std::string_view& rest, bool is_geographic);

void attach_places(const ListedPlaces& places, Input& input);

}  // namespace gputsp::io
