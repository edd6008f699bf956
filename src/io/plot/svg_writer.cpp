#include <cmath>

#include "io/plot/drawing.hpp"
#include "io/text/xml.hpp"

namespace gputsp::io {
namespace {

// Whole tenths of a pixel and relative steps keep a million stops to a few megabytes. XML readers
// limit an attribute's length, so long lines are split.
constexpr double kUnits = 10;
constexpr std::size_t kPointsPerPath = 2000;

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

XmlNode add_shape(XmlNode parent, const char* name, Attributes attributes,
                  std::string_view words = "") {
    XmlNode shape = add_element(parent, name, words);
    for (const auto& [key, value] : attributes) shape.append_attribute(key) = value.c_str();
    return shape;
}

std::int64_t units(double pixels) { return std::llround(pixels * kUnits); }

std::string color_text(Color color) {
    return text("rgb(", int{color[0]}, ',', int{color[1]}, ',', int{color[2]}, ')');
}

std::string move_to(Point at) { return text('M', units(at.x), ' ', units(at.y)); }

void add_line(XmlNode group, const std::vector<Point>& line) {
    for (std::size_t first = 0; first + 1 < line.size(); first += kPointsPerPath) {
        std::string path = move_to(line[first]) + 'l';
        for (std::size_t i = first + 1; i < std::min(line.size(), first + kPointsPerPath + 1); ++i)
            path += text(units(line[i].x) - units(line[i - 1].x), ' ',
                         units(line[i].y) - units(line[i - 1].y), ' ');
        add_shape(group, "path", {{"d", path}});
    }
}

/// A dot is a line of no length with round caps.
void add_dots(XmlNode group, const Layer& layer) {
    for (std::size_t first = 0; first < layer.dots.size(); first += kPointsPerPath) {
        std::string path;
        for (std::size_t i = first; i < std::min(layer.dots.size(), first + kPointsPerPath); ++i)
            path += move_to(layer.dots[i]) + "h.1";
        add_shape(group, "path",
                  {{"stroke-width", text(units(2 * layer.dot_radius))}, {"d", path}});
    }
}

void add_captions(XmlNode svg, const Drawing& drawing, Attributes paint) {
    XmlNode group = add_shape(svg, "g", paint);
    group.append_attribute("font-family") = "DejaVu Sans, Verdana, sans-serif";
    group.append_attribute("font-size") = units(drawing.text_size);
    for (const auto& [words, stand_in, anchor, ends_at_anchor] : drawing.captions) {
        XmlNode caption = add_shape(
            group, "text", {{"x", text(units(anchor.x))}, {"y", text(units(anchor.y))}}, words);
        if (ends_at_anchor) caption.append_attribute("text-anchor") = "end";
    }
}

}  // namespace

std::string to_svg(const Result& result) {
    const Drawing drawing = draw(result);
    pugi::xml_document document;
    const XmlNode svg =
        add_shape(document, "svg",
                  {{"xmlns", "http://www.w3.org/2000/svg"},
                   {"width", text(drawing.width)},
                   {"height", text(drawing.height)},
                   {"viewBox", text("0 0 ", units(drawing.width), ' ', units(drawing.height))}});
    add_element(svg, "title", result.input.name);
    add_shape(svg, "rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "white"}});
    for (const Layer& layer : drawing.layers) {
        const XmlNode group = add_shape(svg, "g",
                                        {{"fill", "none"},
                                         {"stroke-linecap", "round"},
                                         {"stroke-linejoin", "round"},
                                         {"stroke-width", text(units(drawing.line_width))},
                                         {"stroke", color_text(layer.color)}});
        for (const std::vector<Point>& line : layer.lines) add_line(group, line);
        add_dots(group, layer);
    }
    // White comes first, so that the text stands clear of the lines.
    add_captions(svg, drawing,
                 {{"fill", "white"},
                  {"stroke", "white"},
                  {"stroke-linejoin", "round"},
                  {"aria-hidden", "true"},
                  {"stroke-width", text(units(3))}});
    add_captions(svg, drawing, {{"fill", color_text(kInk)}});
    std::string out(kXmlDeclaration);
    flush_to(out, document);
    return out;
}

}  // namespace gputsp::io
