#include "io/plot/font.hpp"

#define STB_TRUETYPE_IMPLEMENTATION
#include <stb_truetype.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <gputsp/error.hpp>
#include <vector>

// The build names the file.
asm(".pushsection .rodata\n"
    ".balign 8\n"
    "gputsp_font_file: .incbin \"" GPUTSP_FONT_FILE
    "\"\n"
    ".popsection");
extern "C" [[gnu::visibility("hidden")]] const unsigned char gputsp_font_file;

namespace gputsp::io {
namespace {

/// The code points of valid UTF-8.
std::vector<int> letters_of(std::string_view line) {
    std::vector<int> letters;
    for (const char c : line) {
        const auto byte = static_cast<unsigned char>(c);
        const int leading_ones = std::countl_one(byte);
        const int bits = byte & (0x7F >> leading_ones);
        if (leading_ones == 1 && !letters.empty()) {
            letters.back() = letters.back() << 6 | bits;
        } else {
            letters.push_back(bits);
        }
    }
    return letters;
}

}  // namespace

Font::Font(double size) : face_(std::make_shared<stbtt_fontinfo>()), size_(size) {
    const unsigned char* file = &gputsp_font_file;
    asm("" : "+r"(file));  // Or the compiler would take the file for one byte.
    if (stbtt_InitFont(face_.get(), file, 0) == 0) throw Error("the built-in font is damaged");
    scale_ = stbtt_ScaleForMappingEmToPixels(face_.get(), static_cast<float>(size));
}

double Font::advance(int letter) const {
    // What the font lacks is mostly East Asian, and square in the viewer's own font.
    if (stbtt_FindGlyphIndex(face_.get(), letter) == 0) return size_;
    int units = 0;
    stbtt_GetCodepointHMetrics(face_.get(), letter, &units, nullptr);
    return units * double{scale_};
}

double Font::width(std::string_view line) const {
    double total = 0;
    for (const int letter : letters_of(line)) total += advance(letter);
    return total;
}

bool Font::can_set(std::string_view line) const {
    return std::ranges::all_of(letters_of(line), [&](int letter) {
        constexpr int kHebrew = 0x590;
        constexpr int kGeorgian = 0x10A0;
        return (letter < kHebrew || letter >= kGeorgian) &&
               stbtt_FindGlyphIndex(face_.get(), letter) != 0;
    });
}

void Font::set(std::string_view line, Point start,
               const std::function<void(int, int, double)>& cover) const {
    std::vector<unsigned char> bitmap;
    for (const int letter : letters_of(line)) {
        const double whole = std::floor(start.x);
        const auto shift = static_cast<float>(start.x - whole);
        int left = 0;
        int top = 0;
        int right = 0;
        int bottom = 0;
        stbtt_GetCodepointBitmapBoxSubpixel(face_.get(), letter, scale_, scale_, shift, 0, &left,
                                            &top, &right, &bottom);
        const int columns = right - left;
        bitmap.assign(static_cast<std::size_t>(columns) * (bottom - top), 0);
        stbtt_MakeCodepointBitmapSubpixel(face_.get(), bitmap.data(), columns, bottom - top,
                                          columns, scale_, scale_, shift, 0, letter);
        for (int i = 0; i < std::ssize(bitmap); ++i) {
            cover(static_cast<int>(whole) + left + i % columns,
                  static_cast<int>(start.y) + top + i / columns, bitmap[i] / 255.0);
        }
        start.x += advance(letter);
    }
}

}  // namespace gputsp::io
