#include "problem/stops.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "problem/layout.hpp"

namespace gputsp::detail {

static_assert(sizeof(Point) == 2 * sizeof(double), "a Geometry views the points as plain doubles");

Stops Stops::of(Triangle triangle) {
    Stops stops;
    stops.metric = Metric::matrix;
    stops.triangle_ = std::make_shared<const Triangle>(std::move(triangle));
    MatrixView& matrix = stops.matrix = stops.triangle_->view();
    double longest = 0;
    for (std::int64_t i = 0; i < matrix.count(); ++i) longest = std::max(longest, matrix.entry(i));
    matrix.longest = longest;
    stops.points.resize(matrix.size);
    stops.points = lay_out(stops.view());
    return stops;
}

Geometry Stops::view() const {
    const auto data_or_null = [](const auto& values) {
        return values.empty() ? nullptr : values.data();
    };
    return {.metric = metric,
            .size = static_cast<int>(points.size()),
            .points = reinterpret_cast<const double*>(points.data()),
            .heights = data_or_null(heights),
            .groups = data_or_null(groups),
            .matrix = matrix,
            .rows = data_or_null(rows)};
}

Stops Stops::select(const Geometry& geometry, std::span<const City> stops) {
    Stops selected;
    selected.metric = geometry.metric;
    selected.matrix = geometry.matrix;
    selected.points.reserve(stops.size() + 1);
    for (const City stop : stops) {
        fetch_ahead(geometry, stops, selected.points.size());
        const Vector3 point = geometry.point(stop);
        selected.points.push_back({point.x, point.y});
        if (geometry.heights != nullptr) selected.heights.push_back(point.z);
        if (geometry.groups != nullptr) selected.groups.push_back(geometry.groups[stop]);
        if (geometry.metric == Metric::matrix) selected.rows.push_back(geometry.row(stop));
    }
    return selected;
}

void Stops::add_free_end(City neighbor) {
    groups.resize(points.size());
    groups.push_back(kAnywhere);
    points.push_back(points[neighbor]);
    if (!heights.empty()) heights.push_back(heights[neighbor]);
    if (!rows.empty()) rows.push_back(rows[neighbor]);
}

void check_coordinates(const Geometry& geometry) {
    for (City stop = 0; stop < geometry.size; ++stop) {
        if (!geometry.is_in_range(stop)) throw bad_coordinates(stop, geometry.metric);
    }
}

namespace {

/// A sum that keeps its rounding errors (Knuth's two-sum), so that a route has one length wherever
/// it begins and whichever way it runs.
struct ExactSum {
    double value = 0;
    double error = 0;

    void add(double term) {
        const double before = std::exchange(value, value + term);
        const double taken = value - before;
        error += (before - (value - taken)) + (term - taken);
    }
};

}  // namespace

double route_length(const Geometry& geometry, std::span<const City> route, bool open) {
    if (route.empty()) return 0;
    constexpr int kBlock = 1 << 14;
    const auto legs = static_cast<int>(route.size()) - 1;
    std::vector<ExactSum> sums(ceil_div(legs, kBlock));
    parallel_blocks(legs, kBlock, [&](int begin, int end) {
        ExactSum sum;
        for (int leg = begin; leg < end; ++leg) {
            fetch_ahead(geometry, route, leg);
            sum.add(geometry.distance(route[leg], route[leg + 1]));
        }
        sums[begin / kBlock] = sum;
    });
    ExactSum total{open ? 0 : geometry.distance(route.back(), route.front())};
    for (const ExactSum& sum : sums) {
        total.add(sum.value);
        total.error += sum.error;
    }
    return total.value + total.error;
}

}  // namespace gputsp::detail
