// The pictures' typeface, DejaVu Sans, which is built into the command. stb_truetype stays behind
// this header.
#pragma once

#include <functional>
#include <gputsp/problem.hpp>
#include <memory>
#include <string_view>

struct stbtt_fontinfo;  // NOLINT(readability-identifier-naming): the name is stb's.

namespace gputsp::io {

class Font {
public:
    /// `size` is the em in pixels.
    explicit Font(double size);

    [[nodiscard]] double width(std::string_view line) const;

    /// False if a letter is missing, or is of a script that is joined or runs from the right.
    [[nodiscard]] bool can_set(std::string_view line) const;

    /// Calls `cover` with each pixel that the line touches, and its share from 0 to 1. `start` is
    /// on the baseline.
    void set(std::string_view line, Point start,
             const std::function<void(int x, int y, double share)>& cover) const;

private:
    [[nodiscard]] double advance(int letter) const;

    std::shared_ptr<stbtt_fontinfo> face_;
    double size_;
    float scale_ = 0;
};

}  // namespace gputsp::io
