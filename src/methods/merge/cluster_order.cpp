// The closed order in which a tour of paths visits the clusters: a serpentine through the rows of
// their centroids, or a tour of the centroids.
//
// Invariant: each cluster is listed once.
// Source: Romanuke, "Deep clustering of the traveling salesman problem to parallelize its
// solution"; for a tour by the clusters' own solver, Agárdi and Kovács, "Clustering-based
// optimisation of multiple traveling salesman problem".
#include "methods/merge/cluster_order.hpp"

#include "methods/solve/solvers.hpp"
#include "model/stops.hpp"
#include "tsp/decompose.hpp"

namespace gputsp::detail {
namespace {

std::vector<Vector3> centroids_of(const std::vector<Vector3>& points, const Lists& clusters) {
    std::vector<Vector3> centroids(clusters.count());
    for (int cluster = 0; cluster < clusters.count(); ++cluster) {
        for (const int stop : clusters[cluster])
            centroids[cluster] =
                centroids[cluster] + points[stop] * (1.0 / clusters.size_of(cluster));
    }
    return centroids;
}

/// An even number of rows, near the one that makes square cells, and if possible one that fills
/// them.
int count_rows(const std::vector<Vector3>& centroids) {
    const auto count = static_cast<int>(centroids.size());
    const auto [left, right] = std::ranges::minmax(centroids, {}, &Vector3::x);
    const auto [bottom, top] = std::ranges::minmax(centroids, {}, &Vector3::y);
    const double ideal = std::sqrt(count * (top.y - bottom.y + 1e-9) / (right.x - left.x + 1e-9));
    const auto misfit = [&](int rows) {
        return std::abs(std::log(rows / ideal)) + (count % rows == 0 ? 0 : 0.3);
    };
    int best = 2;
    for (int rows = 4; rows <= count; rows += 2) best = misfit(rows) < misfit(best) ? rows : best;
    return best;
}

/// Along the top row, down the right halves of the rows, back along the bottom, and up the left
/// halves.
std::vector<int> serpentine(const Geometry& geometry, const Lists& clusters) {
    const std::vector<Vector3> centroids = centroids_of(flatten(geometry), clusters);
    std::vector<int> cells = indices(clusters.count());
    std::ranges::stable_sort(cells, std::greater{},
                             [&](int cluster) { return centroids[cluster].y; });
    const int rows = count_rows(centroids);
    std::vector<int> down;
    std::vector<int> up;  // Listed from the top, and so reversed.
    for (int row = 0; row < rows; ++row) {
        const std::span<int> line(cells.begin() + std::ssize(cells) * row / rows,
                                  cells.begin() + std::ssize(cells) * (row + 1) / rows);
        std::ranges::stable_sort(line, {}, [&](int cluster) { return centroids[cluster].x; });
        const std::size_t half = row == 0 || row == rows - 1 ? 0 : line.size() / 2;
        std::ranges::reverse(row % 2 == 0 ? line.first(half) : line.subspan(half));
        up.insert(up.end(), line.begin(), line.begin() + static_cast<std::ptrdiff_t>(half));
        down.insert(down.end(), line.begin() + static_cast<std::ptrdiff_t>(half), line.end());
    }
    down.insert(down.end(), up.rbegin(), up.rend());
    return down;
}

}  // namespace

std::vector<int> order_clusters(const Job& job, const Geometry& geometry, const Places& places,
                                const Lists& clusters, const Options& options) {
    if (options.merge == Merge::serpentine) return serpentine(geometry, clusters);
    Stops centroids;
    for (const Vector3& at : centroids_of(places.at, clusters)) {
        centroids.points.push_back({at.x, at.y});
        centroids.z.push_back(at.z);
    }
    if (options.merge != Merge::ports || clusters.count() > usual_part_size(options.solver))
        return find_tour(job.part(0), {centroids.view()}, {.effort = Effort::fast});
    Lists tour{indices(clusters.count()), {0, clusters.count()}};
    solve_parts(job.part(0), centroids.view(), tour, false, options);
    return std::move(tour.items);
}

}  // namespace gputsp::detail
