#include "io/plot/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "io/plot/lettering.hpp"

namespace gputsp::io {
namespace {

/// From coordinates to pixels. A map is equirectangular, and is cut where it has no stops.
class Projection {
public:
    Projection(const Result& result, Point margin) : result_(result), margin_(margin) {
        const int size = result.stop_count();
        if (result.is_geographic()) seam_ = emptiest_longitude();
        Point high{-HUGE_VAL, -HUGE_VAL};
        for_each_point([&](Point given) {
            const Point at = unrolled(given);
            low_ = {std::min(low_.x, at.x), std::min(low_.y, at.y)};
            high = {std::max(high.x, at.x), std::max(high.y, at.y)};
        });
        if (result.is_geographic())
            squeeze_ = std::max(0.2, std::cos((low_.y + high.y) * std::numbers::pi / 360));
        const Point extent{(high.x - low_.x) * squeeze_, high.y - low_.y};
        longest_ = std::max(extent.x, extent.y) > 0 ? std::max(extent.x, extent.y) : 1;
        side_ = std::clamp(5 * std::sqrt(size), 1000.0, 5000.0);
        width = static_cast<int>(extent.x / longest_ * side_ + 2 * margin.x);
        height = static_cast<int>(extent.y / longest_ * side_ + 2 * margin.y);
    }

    [[nodiscard]] Point pixel(int stop) const { return pixel(result_.point(stop)); }

    [[nodiscard]] Point pixel(Point given) const {
        const Point at = unrolled(given);
        return {margin_.x + (at.x - low_.x) * squeeze_ / longest_ * side_,
                height - margin_.y - (at.y - low_.y) / longest_ * side_};
    }

    /// The width of 360 degrees, or infinity on a plane.
    [[nodiscard]] double period() const {
        return result_.is_geographic() ? 360 * squeeze_ / longest_ * side_ : HUGE_VAL;
    }

    int width = 0;
    int height = 0;

private:
    template <class Visitor>
    void for_each_point(const Visitor& visit) const {
        for (int stop = 0; stop < result_.stop_count(); ++stop) {
            if (!result_.has_strokes()) visit(result_.point(stop));
            for (const Vertex& vertex :
                 result_.has_strokes() ? result_.line_of(stop) : std::vector<Vertex>())
                visit(vertex.at);
        }
        if (const std::optional<Point> home = result_.input.problem.home()) visit(*home);
    }

    [[nodiscard]] Point unrolled(Point given) const {
        const Point at = result_.on_map(given);
        return {result_.is_geographic() && at.x < seam_ ? at.x + 360 : at.x, at.y};
    }

    [[nodiscard]] double emptiest_longitude() const {
        std::array<bool, 360> used{};
        for_each_point([&](Point at) {
            used[std::min(359, static_cast<int>(result_.on_map(at).x + 180))] = true;
        });
        int best_end = 0;
        for (int degree = 0, run = 0, longest = 30; degree < 720; ++degree) {
            run = used[degree % 360] ? 0 : run + 1;
            if (run > longest) std::tie(longest, best_end) = std::pair(run, degree % 360);
        }
        return best_end - 180;
    }

    const Result& result_;
    Point margin_;
    double seam_ = -180;
    Point low_{HUGE_VAL, HUGE_VAL};
    double squeeze_ = 1;
    double longest_ = 1;
    double side_ = 0;
};

Layer draw_route(const Projection& projection, const std::vector<int>& route, bool open,
                 Color color) {
    Layer layer{color, {{projection.pixel(route[0])}}};
    for (std::size_t position = 1; position < route.size() + (open ? 0 : 1); ++position) {
        const Point from = layer.lines.back().back();
        const Point to = projection.pixel(route[position % route.size()]);
        if (std::abs(to.x - from.x) >
            projection.period() / 2) {  // The leg leaves by one side and returns by the other.
            const double shift = std::copysign(projection.period(), to.x - from.x);
            layer.lines.back().push_back({to.x - shift, to.y});
            layer.lines.push_back({{from.x + shift, from.y}});
        }
        layer.lines.back().push_back(to);
    }
    return layer;
}

void draw_clusters(const Clustering& clustering, const Projection& projection, double spacing,
                   Drawing& drawing) {
    for (int label = 0; label < clustering.count; ++label)
        drawing.layers.push_back(
            {.color = color_of(label), .dot_radius = std::clamp(spacing / 5, 1.5, 6.0)});
    for (int stop = 0; stop < std::ssize(clustering.labels); ++stop)
        drawing.layers[clustering.labels[stop]].dots.push_back(projection.pixel(stop));
}

void draw_routes(const Result& result, const Projection& projection, double spacing,
                 Drawing& drawing) {
    constexpr int kMostDots = 3000;
    Layer starts{.color = kInk, .dot_radius = 7};
    for (const std::vector<int>& route : result.solution->routes) {
        const auto index = static_cast<int>(drawing.layers.size());
        Layer layer = draw_route(projection, route, result.is_open(index), color_of(index));
        layer.dot_radius = std::clamp(spacing / 12, 1.5, 4.5);
        for (std::size_t i = 0; result.stop_count() <= kMostDots && i < route.size(); ++i)
            layer.dots.push_back(projection.pixel(route[i]));
        drawing.layers.push_back(std::move(layer));
        starts.dots.push_back(projection.pixel(route[0]));
        if (result.lists_end(index)) starts.dots.push_back(projection.pixel(route.back()));
    }
    drawing.layers.push_back(std::move(starts));
    if (result.solution->unserved.empty()) return;
    Layer& unserved = drawing.layers.emplace_back(Layer{.color = kInk, .dot_radius = 1.5});
    for (const Unserved& own : result.solution->unserved)
        unserved.dots.push_back(projection.pixel(own.stop));
}

/// The strokes in ink, over the travel between them in the route's colour.
void draw_strokes(const Result& result, const Projection& projection, Drawing& drawing) {
    const std::vector<int>& route = result.solution->routes[0];
    const std::optional<Point> home = result.input.problem.home();
    const Point start = projection.pixel(home.value_or(result.drawn(route[0]).first));
    Layer travel{color_of(0)};
    Layer ink{.color = kInk, .dot_radius = drawing.line_width};
    Point pen = start;
    for (const int stroke : route) {
        std::vector<Point> line;
        for (const Vertex& vertex : result.line_of(stroke))
            line.push_back(projection.pixel(vertex.at));
        travel.lines.push_back({std::exchange(pen, line.back()), line[0]});
        if (line[0] == line.back()) ink.dots.push_back(line[0]);
        ink.lines.push_back(std::move(line));
    }
    if (!result.is_open(0)) travel.lines.push_back({pen, start});
    drawing.layers = {
        std::move(travel), std::move(ink), {.color = kInk, .dots = {start}, .dot_radius = 7}};
}

}  // namespace

Color color_of(int index) {
    // Okabe and Ito's colours, which colour-blind readers can tell apart; then a walk round the
    // hues.
    constexpr std::array<Color, 6> kFirst{{{0, 114, 178},
                                           {213, 94, 0},
                                           {0, 158, 115},
                                           {204, 121, 167},
                                           {230, 159, 0},
                                           {86, 180, 233}}};
    if (index < std::ssize(kFirst)) return kFirst[index];
    Color color{};
    for (int channel = 0; channel < 3; ++channel) {
        const double wave =
            std::cos(2 * std::numbers::pi * (index / std::numbers::phi + channel / 3.0));
        color[channel] = static_cast<unsigned char>(90 + 20 * (index % 3) + 85 * wave);
    }
    return color;
}

Drawing draw(const Result& result) {
    const int size = result.stop_count();
    const bool has_names = size <= kMostNamedStops;
    const Projection projection(result, has_names ? Point{120, 36} : Point{24, 24});
    const double spacing =
        std::sqrt(static_cast<double>(projection.width) * projection.height / size);
    Drawing drawing{
        .width = projection.width,
        .height = projection.height,
        .line_width = std::clamp(spacing / 16, 0.9, 2.5),
        .text_size = std::max(14, std::max(projection.width, projection.height) / 90) * 1.0};
    if (result.clustering != nullptr) {
        draw_clusters(*result.clustering, projection, spacing, drawing);
    } else if (result.has_strokes()) {
        draw_strokes(result, projection, drawing);
    } else {
        draw_routes(result, projection, spacing, drawing);
    }
    if (has_names) {
        std::vector<Point> places(size);
        for (int stop = 0; stop < size; ++stop) places[stop] = projection.pixel(stop);
        name_stops(result, places, drawing);
    }
    add_legend(result, drawing);
    return drawing;
}

}  // namespace gputsp::io
