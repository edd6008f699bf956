// Path aggregation. The clusters are put in a closed order that begins with the first stop's. Each
// is left at the stop that is far from where it was entered and near the next cluster.
//
// Invariant: each path begins with the last stop of the one before it.
// Source: Romanuke, "Deep clustering of the traveling salesman problem to parallelize its
// solution".
#include "methods/merge/paths.hpp"

#include "base/parallel.hpp"
#include "geometry/nearest_left.hpp"
#include "geometry/places.hpp"
#include "pipeline/decompose.hpp"
#include "problem/stops.hpp"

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

std::vector<int> centroid_tour(const Job& job, const Places& places, const Lists& clusters) {
    Stops centroids;
    for (const Vector3& at : centroids_of(places.at, clusters)) {
        centroids.points.push_back({at.x, at.y});
        centroids.heights.push_back(at.z);
    }
    return find_tour(job.part(0), {centroids.view()}, {.effort = Effort::fast});
}

}  // namespace

Lists plan_paths(const Job& job, const Geometry& geometry, const Lists& clusters, Merge merge) {
    const Places places(geometry);
    std::vector<int> order = merge == Merge::serpentine ? serpentine(geometry, clusters)
                                                        : centroid_tour(job, places, clusters);
    constexpr City kDepot = 0;
    std::ranges::rotate(order, std::ranges::find_if(order, [&](int cluster) {
                            return std::ranges::count(clusters[cluster], kDepot) > 0;
                        }));

    std::vector<double> to_next(geometry.size);
    parallel_tasks(clusters.count() - 1, [&](int i) {
        if (job.deadline.has_passed()) return;
        const auto next = clusters[order[i + 1]];
        const NearestLeft entries(places.at, {next.begin(), next.end()});
        for (const City stop : clusters[order[i]])
            to_next[stop] =
                std::sqrt(places.squared_distance(stop, entries.nearest_to(places.at[stop])));
    });

    Lists paths;
    City entry = kDepot;
    for (const int cluster : order) {
        const auto merit = [&](City stop) {  // Equation 36.
            const double from_entry = std::sqrt(places.squared_distance(stop, entry));
            return stop == entry ? -1 : from_entry + std::max(0.0, from_entry - to_next[stop]);
        };
        const City exit =
            cluster == order.back() ? kDepot : std::ranges::max(clusters[cluster], {}, merit);
        if (exit == entry && cluster != order.back())
            continue;  // The first stop is a cluster by itself.
        paths.items.push_back(entry);
        std::ranges::copy_if(clusters[cluster], std::back_inserter(paths.items),
                             [&](City stop) { return stop != entry && stop != exit; });
        paths.items.push_back(exit);
        paths.close();
        entry = exit;
    }
    return paths;
}

std::vector<City> chain_paths(const Lists& paths) {
    std::vector<City> tour;
    for (int path = 0; path < paths.count(); ++path)
        tour.insert(tour.end(), paths[path].begin(), paths[path].end() - 1);
    return tour;
}

}  // namespace gputsp::detail
