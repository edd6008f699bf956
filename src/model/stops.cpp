#include "model/stops.hpp"

#include <atomic>
#include <cassert>
#include <utility>

#include "base/parallel.hpp"
#include "model/layout.hpp"

namespace gputsp::detail {

static_assert(sizeof(Point) == 2 * sizeof(double), "a Geometry views the points as plain doubles");

Stops Stops::of(MatrixStore store) {
    Stops stops;
    stops.metric = Metric::matrix;
    stops.store_ = std::make_shared<const MatrixStore>(std::move(store));
    MatrixView matrix = stops.store_->view();
    const EntryRange range = range_of_entries(matrix);
    matrix.has_missing = matrix.is_listed() || range.has_missing;
    matrix.shortest = range.shortest;
    matrix.longest = range.longest;
    stops.shortest_positive = range.shortest_positive;
    matrix.is_even = matrix.shortest == matrix.longest;
    stops.matrix = matrix;
    stops.points.resize(matrix.size);
    stops.points = lay_out(stops.view());
    return stops;
}

Geometry Stops::view() const {
    assert(z.empty() || z.size() == points.size());
    assert(groups.empty() || groups.size() == points.size());
    assert(exits.empty() || exits.size() == points.size());
    const auto data_or_null = [](const auto& values) {
        return values.empty() ? nullptr : values.data();
    };
    return {.metric = metric,
            .size = static_cast<int>(points.size()),
            .points = reinterpret_cast<const double*>(points.data()),
            .z = data_or_null(z),
            .groups = data_or_null(groups),
            .matrix = matrix,
            .rows = data_or_null(rows),
            .exits = data_or_null(exits),
            .wrong_way = wrong_way};
}

Stops Stops::select(const Geometry& geometry, std::span<const City> stops) {
    Stops selected;
    selected.metric = geometry.metric;
    selected.matrix = geometry.matrix;
    selected.wrong_way = geometry.wrong_way;
    selected.points.reserve(stops.size() + 1);
    for (const City stop : stops) {
        fetch_ahead(geometry, stops, selected.points.size());
        const Vector3 point = geometry.point(stop);
        selected.points.push_back({point.x, point.y});
        if (geometry.z != nullptr) selected.z.push_back(point.z);
        if (geometry.groups != nullptr) selected.groups.push_back(geometry.groups[stop]);
        if (geometry.metric == Metric::matrix) selected.rows.push_back(geometry.row(stop));
        if (geometry.is_two_node()) selected.exits.push_back(geometry.exits[stop]);
    }
    return selected;
}

void Stops::set_duals(std::vector<double> duals) {
    if (duals.empty()) return;
    assert(std::ssize(duals) == 2 * matrix.size);
    std::ranges::fill(matrix.most_duals, -HUGE_VAL);
    for (std::size_t i = 0; i < duals.size(); ++i) {
        matrix.most_duals[i % 2] = std::max(matrix.most_duals[i % 2], duals[i]);
        matrix.widest_dual = std::max(matrix.widest_dual, std::abs(duals[i]));
    }
    duals_ = std::make_shared<const std::vector<double>>(std::move(duals));
    matrix.duals = duals_->data();
}

void Stops::add_free_end(City neighbor) {
    assert(std::ranges::count(groups, kAnywhere) == 0);
    groups.resize(points.size());
    groups.push_back(kAnywhere);
    points.push_back(points[neighbor]);
    if (!z.empty()) z.push_back(z[neighbor]);
    if (!rows.empty()) rows.push_back(rows[neighbor]);
    if (!exits.empty()) exits.push_back(0);
}

void check_coordinates(const Geometry& geometry) {
    std::atomic<bool> are_in_range = true;
    parallel_for(geometry.size, [&](City stop) {
        if (!geometry.is_in_range(stop)) are_in_range = false;
    });
    for (City stop = 0; !are_in_range; ++stop) {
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
    constexpr int kBlock = 1 << 12;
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
    return total.value == HUGE_VAL ? HUGE_VAL : total.value + total.error;
}

}  // namespace gputsp::detail
