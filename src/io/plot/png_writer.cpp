#include <png.h>

#include <algorithm>
#include <cmath>

#include "io/plot/drawing.hpp"
#include "io/plot/font.hpp"

namespace gputsp::io {
namespace {

constexpr Color kPaper{255, 255, 255};

class Canvas {
public:
    Canvas(int width, int height)
        : width_(width),
          height_(height),
          pixels_(static_cast<std::size_t>(width) * height, kPaper) {}

    /// Paints what lies within `radius` of the segment, with a soft edge one pixel wide.
    void stroke(Point from, Point to, double radius, Color color) {
        const Point step{to.x - from.x, to.y - from.y};
        const double squared = std::max(step.x * step.x + step.y * step.y, 1e-12);
        const double reach = radius + 1;
        for (int y = row(std::min(from.y, to.y) - reach); y <= row(std::max(from.y, to.y) + reach);
             ++y) {
            // Only the part of the segment near this row can reach it.
            const auto x_at = [&](double height, double if_level) {
                return from.x + step.x * (std::abs(step.y) < 1e-9
                                              ? if_level
                                              : std::clamp((height - from.y) / step.y, 0.0, 1.0));
            };
            const auto [left, right] =
                std::minmax({x_at(y + 0.5 - reach, 0), x_at(y + 0.5 + reach, 1)});
            for (int x = column(left - reach); x <= column(right + reach); ++x) {
                const Point offset{x + 0.5 - from.x, y + 0.5 - from.y};
                const double along =
                    std::clamp((offset.x * step.x + offset.y * step.y) / squared, 0.0, 1.0);
                const Point apart{offset.x - along * step.x, offset.y - along * step.y};
                blend(x, y, color, radius + 0.5 - std::sqrt(apart.x * apart.x + apart.y * apart.y));
            }
        }
    }

    /// White first, so that the text stands clear of the lines.
    void write(const Font& font, const Caption& caption) {
        const std::string& words = font.can_set(caption.words) ? caption.words : caption.stand_in;
        const Point start{caption.anchor.x - (caption.ends_at_anchor ? font.width(words) : 0),
                          caption.anchor.y};
        font.set(words, start, [&](int x, int y, double share) {
            for (const int down : {-1, 0, 1}) {
                for (const int across : {-1, 0, 1})
                    blend(column(x + across), row(y + down), kPaper, 2 * share);
            }
        });
        font.set(words, start,
                 [&](int x, int y, double share) { blend(column(x), row(y), kInk, share); });
    }

    [[nodiscard]] std::string encode() const {
        png_image image{};
        image.version = PNG_IMAGE_VERSION;
        image.width = width_;
        image.height = height_;
        image.format = PNG_FORMAT_RGB;
        image.flags = PNG_IMAGE_FLAG_FAST;
        png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
        std::string bytes(size, '\0');
        if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels_.data(), 0, nullptr) ==
            0) {
            throw Error(
                text("cannot encode the picture: ", static_cast<const char*>(image.message)));
        }
        bytes.resize(size);
        return bytes;
    }

private:
    [[nodiscard]] int row(double y) const {
        return static_cast<int>(std::clamp(y, 0.0, height_ - 1.0));
    }
    [[nodiscard]] int column(double x) const {
        return static_cast<int>(std::clamp(x, 0.0, width_ - 1.0));
    }

    void blend(int x, int y, Color color, double cover) {
        if (cover <= 0) return;
        Color& pixel = pixels_[static_cast<std::size_t>(y) * width_ + x];
        for (int channel = 0; channel < 3; ++channel) {
            pixel[channel] = static_cast<unsigned char>(
                pixel[channel] + (color[channel] - pixel[channel]) * std::min(cover, 1.0));
        }
    }

    int width_;
    int height_;
    std::vector<Color> pixels_;
};

}  // namespace

std::string to_png(const Result& result) {
    const Drawing drawing = draw(result);
    Canvas canvas(drawing.width, drawing.height);
    for (const Layer& layer : drawing.layers) {
        for (const std::vector<Point>& line : layer.lines) {
            for (std::size_t i = 1; i < line.size(); ++i)
                canvas.stroke(line[i - 1], line[i], drawing.line_width / 2, layer.color);
        }
        for (const Point dot : layer.dots) canvas.stroke(dot, dot, layer.dot_radius, layer.color);
    }
    const Font font(drawing.text_size);
    for (const Caption& caption : drawing.captions) canvas.write(font, caption);
    return canvas.encode();
}

}  // namespace gputsp::io
