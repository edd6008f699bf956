// Nearest neighbour: from a random stop, or a path's first, always on to the nearest one left.
//
// Invariant: a path's last stop is held back until the end.
// Source: Agárdi and Kovács, "Clustering-based optimisation of multiple traveling salesman
// problem".
#include "geometry/nearest_left.hpp"
#include "methods/solve/part.hpp"

namespace gputsp::detail {
namespace {

void extend_by_tree(const Part& part, std::vector<City> unvisited, std::vector<City>& route) {
    const Places places(part.geometry);
    const std::size_t size = route.size() + unvisited.size();
    NearestLeft left(places.at, std::move(unvisited));
    while (route.size() < size) route.push_back(left.take_nearest_to(places.at[route.back()]));
}

void extend_by_scan(const Part& part, std::vector<City> unvisited, std::vector<City>& route) {
    const QuickDistance distance(part.geometry);
    for (; !unvisited.empty() && !part.deadline.has_passed(); unvisited.pop_back()) {
        const auto nearest = std::ranges::min_element(
            unvisited, {}, [&](City stop) { return distance(route.back(), stop); });
        route.push_back(std::exchange(*nearest, unvisited.back()));
    }
    route.insert(route.end(), unvisited.begin(), unvisited.end());
}

}  // namespace

std::vector<City> solve_by_nearest_neighbor(const Part& part) {
    const int size = part.geometry.size;
    std::vector<City> route{part.is_path ? 0 : Random(part.seed).below(size)};
    std::vector<City> unvisited = indices(part.is_path ? size - 1 : size);
    std::erase(unvisited, route[0]);
    const Metric metric = part.geometry.metric;
    const bool follows_straight_lines =
        metric != Metric::matrix && !sums_axes(metric) && !takes_longest_axis(metric);
    (follows_straight_lines ? extend_by_tree : extend_by_scan)(part, std::move(unvisited), route);
    if (part.is_path) route.push_back(size - 1);
    return route;
}

}  // namespace gputsp::detail
