// A result as lines, dots and text in pixels, for the SVG and the PNG writer alike.
#pragma once

#include <array>

#include "io/result.hpp"

namespace gputsp::io {

using Color = std::array<unsigned char, 3>;

struct Layer {
    Color color;
    std::vector<std::vector<Point>> lines{};
    std::vector<Point> dots{};
    double dot_radius = 0;
};

struct Caption {
    std::string words;
    std::string stand_in;  ///< In ASCII, for where the font lacks a letter.
    Point anchor;          ///< On the baseline.
    bool ends_at_anchor = false;
};

inline constexpr Color kInk{20, 20, 20};

/// The colour of a route or a cluster.
[[nodiscard]] Color color_of(int index);

struct Drawing {
    int width = 0;
    int height = 0;
    double line_width = 1;
    double text_size = 1;
    std::vector<Layer> layers{};  ///< The bottom one first.
    std::vector<Caption> captions{};
};

/// The canvas grows with the number of stops, and the pen shrinks with their spacing.
[[nodiscard]] Drawing draw(const Result& result);

}  // namespace gputsp::io
