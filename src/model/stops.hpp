#pragma once

#include <gputsp/problem.hpp>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "model/matrix_store.hpp"

namespace gputsp::detail {

/// Stops and their distances: the owner of what a `Geometry` views.
struct Stops {
    Metric metric = Metric::euclidean;
    std::vector<Point> points;
    std::vector<double> z;
    std::vector<std::int32_t> groups;
    std::vector<City> rows;
    MatrixView matrix;
    double shortest_positive = HUGE_VAL;  ///< Of the entries of a matrix that it owns.
    std::vector<std::uint8_t> exits;
    double wrong_way = 0;

    /// Those of a matrix, at points that roughly keep its distances.
    [[nodiscard]] static Stops of(MatrixStore store);

    [[nodiscard]] Geometry view() const;

    /// The given stops of `geometry`, which may repeat. Its matrix must outlive the result.
    [[nodiscard]] static Stops select(const Geometry& geometry, std::span<const City> stops);

    /// See `MatrixView::duals`.
    void set_duals(std::vector<double> duals);

    /// Adds a stop beside `neighbor` that is no distance from any other.
    void add_free_end(City neighbor);

private:
    std::shared_ptr<const MatrixStore> store_;  ///< Null if the matrix is borrowed.
    std::shared_ptr<const std::vector<double>> duals_;
};

/// Throws `InvalidInput` for the first stop that is not `Geometry::is_in_range`.
void check_coordinates(const Geometry& geometry);

/// For a loop that has come to `position` of a route. A route jumps about in memory, and waiting
/// for each stop takes several times as long as a distance. Unless inlined, GCC drops the call.
[[gnu::always_inline]] inline void fetch_ahead(const Geometry& geometry,
                                               std::span<const City> route, std::size_t position) {
    constexpr std::size_t kAhead = 16;
    if (position + kAhead >= route.size()) return;
    const std::ptrdiff_t stop = route[position + kAhead];
    __builtin_prefetch(geometry.points + 2 * stop);
    if (geometry.z != nullptr) __builtin_prefetch(geometry.z + stop);
    if (geometry.groups != nullptr) __builtin_prefetch(geometry.groups + stop);
}

/// The exact length of a route; infinite with a missing link that has no price.
[[nodiscard]] double route_length(const Geometry& geometry, std::span<const City> route,
                                  bool open = false);

}  // namespace gputsp::detail
