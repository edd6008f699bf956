#include "io/plot/lettering.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/plot/font.hpp"

namespace gputsp::io {
namespace {

struct Frame {
    Point low, high;

    [[nodiscard]] bool holds(Point at) const {
        return at.x >= low.x && at.x <= high.x && at.y >= low.y && at.y <= high.y;
    }
    [[nodiscard]] bool meets(const Frame& other) const {
        return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y &&
               other.low.y < high.y;
    }
    [[nodiscard]] bool is_crossed(Point from, Point to) const {
        const Frame extent{{std::min(from.x, to.x), std::min(from.y, to.y)},
                           {std::max(from.x, to.x), std::max(from.y, to.y)}};
        int on_left = 0;
        for (const Point corner : {low, high, Point{low.x, high.y}, Point{high.x, low.y}})
            on_left += (to.x - from.x) * (corner.y - from.y) > (to.y - from.y) * (corner.x - from.x)
                           ? 1
                           : 0;
        return meets(extent) && on_left % 4 != 0;
    }
};

int count_crossings(const Drawing& drawing, const Frame& frame) {
    int count = 0;
    for (const Layer& layer : drawing.layers) {
        for (const std::vector<Point>& line : layer.lines) {
            for (std::size_t i = 1; i < line.size(); ++i)
                count += frame.is_crossed(line[i - 1], line[i]) ? 1 : 0;
        }
    }
    return count;
}

/// The best of the eight frames of this size around `place`.
std::optional<Frame> find_room(const Drawing& drawing, const std::vector<Frame>& taken, Point place,
                               Point size) {
    constexpr std::array<Point, 8> kSides{
        {{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}};
    const Frame canvas{{0, 0},
                       {static_cast<double>(drawing.width), static_cast<double>(drawing.height)}};
    std::optional<Frame> best;
    int fewest = INT32_MAX;
    for (const Point side : kSides) {
        const double gap = side.x == 0 || side.y == 0 ? 9 : 6;
        const Point low{place.x + side.x * gap + (side.x - 1) * size.x / 2,
                        place.y + side.y * gap + (side.y - 1) * size.y / 2};
        const Frame frame{low, {low.x + size.x, low.y + size.y}};
        if (!canvas.holds(frame.low) || !canvas.holds(frame.high) ||
            std::ranges::any_of(taken, [&](const Frame& other) { return frame.meets(other); }))
            continue;
        if (const int crossings = count_crossings(drawing, frame); crossings < fewest)
            std::tie(best, fewest) = std::pair(frame, crossings);
    }
    return best;
}

std::vector<std::string> legend_entries(const Result& result) {
    std::vector<std::string> entries;
    if (result.solution != nullptr) {
        for (int i = 0; i < std::ssize(result.solution->routes); ++i)
            entries.push_back(text("Route ", i + 1, ": ", result.describe_route(i)));
        return entries;
    }
    std::vector<int> sizes(result.clustering->count);
    for (const int label : result.clustering->labels) ++sizes[label];
    for (const int size : sizes)
        entries.push_back(text("Cluster ", entries.size(), ": ", count_of_stops(size)));
    return entries;
}

}  // namespace

void name_stops(const Result& result, const std::vector<Point>& places, Drawing& drawing) {
    const Font font(drawing.text_size);
    constexpr double kDotRadius = 5;
    std::vector<Frame> taken;
    taken.reserve(2 * places.size());
    for (const Point at : places)
        taken.push_back(
            {{at.x - kDotRadius, at.y - kDotRadius}, {at.x + kDotRadius, at.y + kDotRadius}});
    for (int stop = 0; stop < std::ssize(places); ++stop) {
        const std::string number = text(stop + 1);
        const std::string name = result.label(stop).empty() ? number : result.short_label(stop);
        const Point size{std::max(font.width(name), font.width(number)), 1.1 * drawing.text_size};
        const std::optional<Frame> frame = find_room(drawing, taken, places[stop], size);
        if (!frame) continue;
        taken.push_back(*frame);
        const double baseline = frame->high.y - drawing.text_size / 5;
        const bool is_to_the_left = frame->high.x < places[stop].x;
        drawing.captions.push_back({name,
                                    number,
                                    {is_to_the_left ? frame->high.x : frame->low.x, baseline},
                                    is_to_the_left});
    }
}

void add_legend(const Result& result, Drawing& drawing) {
    constexpr int kMostEntries = 500;
    std::vector<std::string> entries = legend_entries(result);
    if (entries.empty()) return;
    const int shown = std::min(static_cast<int>(entries.size()), kMostEntries);
    if (shown < std::ssize(entries)) {
        entries[shown] = text("and ", entries.size() - shown, " more");
        entries.resize(shown + 1);
    }
    const double em = drawing.text_size;
    const Font font(em);
    double column_width = 0;
    for (const std::string& entry : entries)
        column_width = std::max(column_width, font.width(entry) + 3 * em);
    drawing.width = std::max(drawing.width, static_cast<int>(column_width + 2 * em));
    const int columns = std::max(1, static_cast<int>((drawing.width - em) / column_width));
    const int rows = (static_cast<int>(entries.size()) + columns - 1) / columns;
    const double row_height = 1.5 * em;
    for (int i = 0; i < std::ssize(entries); ++i) {
        const int column = i / rows;
        const Point at{1.5 * em + column * column_width,
                       drawing.height + (i % rows + 0.5) * row_height};
        if (i < shown)
            drawing.layers.push_back({.color = color_of(i), .dots = {at}, .dot_radius = 0.45 * em});
        drawing.captions.push_back({entries[i], entries[i], {at.x + em, at.y + 0.35 * em}});
    }
    drawing.height += static_cast<int>(rows * row_height + em);
}

}  // namespace gputsp::io
