#include <cmath>

#include "io/write/drawing.hpp"
#include "io/write/escape.hpp"

namespace gputsp::io {
namespace {

// Whole tenths of a pixel and relative steps keep a million stops to a few megabytes. XML readers
// limit an attribute's length, so long lines are split.
constexpr double kUnits = 10;
constexpr std::size_t kPointsPerPath = 2000;

std::int64_t units(double pixels) { return std::llround(pixels * kUnits); }

std::string color_text(Color color) {
    return text("rgb(", int{color[0]}, ',', int{color[1]}, ',', int{color[2]}, ')');
}

std::string move_to(Point at) { return text('M', units(at.x), ' ', units(at.y)); }

void append_line(std::string& out, const std::vector<Point>& line) {
    for (std::size_t first = 0; first + 1 < line.size(); first += kPointsPerPath) {
        out += text("<path d=\"", move_to(line[first]), 'l');
        for (std::size_t i = first + 1; i < std::min(line.size(), first + kPointsPerPath + 1);
             ++i) {
            out += text(units(line[i].x) - units(line[i - 1].x), ' ',
                        units(line[i].y) - units(line[i - 1].y), ' ');
        }
        out += "\"/>\n";
    }
}

/// A dot is a line of no length with round caps.
void append_dots(std::string& out, const Layer& layer) {
    for (std::size_t first = 0; first < layer.dots.size(); first += kPointsPerPath) {
        out += text("<path stroke-width=\"", units(2 * layer.dot_radius), "\" d=\"");
        for (std::size_t i = first; i < std::min(layer.dots.size(), first + kPointsPerPath); ++i)
            out += move_to(layer.dots[i]) + "h.1";
        out += "\"/>\n";
    }
}

/// White first, so that the text stands clear of the lines.
void append_captions(std::string& out, const Drawing& drawing) {
    const std::string halo = text(
        R"(fill="white" stroke="white" stroke-linejoin="round" aria-hidden="true" stroke-width=")",
        units(3), '"');
    for (const std::string& paint : {halo, text("fill=\"", color_text(kInk), '"')}) {
        out += text(R"(<g font-family="DejaVu Sans, Verdana, sans-serif" font-size=")",
                    units(drawing.text_size), "\" ", paint, ">\n");
        for (const Caption& caption : drawing.captions) {
            out += text("<text x=\"", units(caption.anchor.x), "\" y=\"", units(caption.anchor.y),
                        caption.ends_at_anchor ? R"(" text-anchor="end">)" : "\">",
                        xml_text(caption.words), "</text>\n");
        }
        out += "</g>\n";
    }
}

}  // namespace

std::string to_svg(const Result& result) {
    const Drawing drawing = draw(result);
    std::string out = text(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
        "width=\"",
        drawing.width, "\" height=\"", drawing.height, "\" viewBox=\"0 0 ", units(drawing.width),
        ' ', units(drawing.height), "\">\n<title>", xml_text(result.input.name),
        "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n");
    for (const Layer& layer : drawing.layers) {
        out +=
            text(R"(<g fill="none" stroke-linecap="round" stroke-linejoin="round" stroke-width=")",
                 units(drawing.line_width), "\" stroke=\"", color_text(layer.color), "\">\n");
        for (const std::vector<Point>& line : layer.lines) append_line(out, line);
        append_dots(out, layer);
        out += "</g>\n";
    }
    append_captions(out, drawing);
    out += "</svg>\n";
    return out;
}

}  // namespace gputsp::io
