#include "problem/cycle_problem.hpp"

#include <algorithm>
#include <gputsp/error.hpp>

#include "base/lists.hpp"

namespace gputsp::detail {

std::vector<Link> link_fixed_edges(std::span<const Edge> edges, int size) {
    if (edges.empty()) return {};
    std::vector<Link> links(size, Link{{kNoCity, kNoCity}});
    std::vector<City> other_end = indices(size);
    int linked = 0;
    for (const auto [a, b] : edges) {
        if (links[a].has(b)) continue;
        for (const City stop : {a, b}) {
            if (links[stop].to[1] != kNoCity)
                throw invalid_input(the_stop(stop), " would need more than two edges");
        }
        if (++linked < size && other_end[a] == b) {
            throw invalid_input("the fixed edges close a loop through ", the_stop(a),
                                " that leaves stops out");
        }
        links[a].replace(kNoCity, b);
        links[b].replace(kNoCity, a);
        const City end_a = other_end[a];
        const City end_b = other_end[b];
        other_end[end_a] = end_b;
        other_end[end_b] = end_a;
    }
    return links;
}

CycleProblem::CycleProblem(const ProblemData& problem) : problem_(problem) {
    const Shape& shape = problem.shape;
    const int size = problem.size();
    std::vector<Edge> edges = problem.fixed_edges;
    // The edge between given ends is quicker than the extra stop, but would count as one inside a
    // group, or as a fixed edge that the path must then do without. In a matrix it may be so long
    // that the path's own length is lost beside it.
    const bool is_direct = shape.start && shape.end && !problem.groups && edges.empty() &&
                           problem.stops->metric != Metric::matrix;
    if (shape.open && size > 1 && is_direct) {
        edges.push_back({*shape.start, *shape.end});
    } else if (shape.open && size > 1) {
        extended_ = Stops::select(problem.geometry(), indices(size));
        extended_->add_free_end(shape.start.value_or(shape.end.value_or(0)));
        for (const auto& end : {shape.start, shape.end}) {
            if (end) edges.push_back({*end, size});
        }
    }
    fixed_ = link_fixed_edges(edges, size + (extended_ ? 1 : 0));
}

Cycle CycleProblem::cycle() const {
    return {extended_ ? extended_->view() : problem_.geometry(), fixed_};
}

std::vector<City> CycleProblem::to_route(std::vector<City> tour) const {
    const Shape& shape = problem_.shape;
    std::ranges::rotate(
        tour, std::ranges::find(tour, extended_ ? problem_.size() : shape.start.value_or(0)));
    if (extended_) {
        tour.erase(tour.begin());
        const bool backwards = shape.start ? tour.front() != *shape.start
                               : shape.end ? tour.back() != *shape.end
                                           : tour.front() > tour.back();
        if (backwards) std::ranges::reverse(tour);
    } else if (tour.size() > 2 && (shape.end ? tour.back() != *shape.end : tour[1] > tour.back())) {
        std::reverse(tour.begin() + 1, tour.end());
    }
    return tour;
}

std::vector<City> CycleProblem::to_tour(std::vector<City> route) const {
    if (extended_) route.push_back(problem_.size());
    return route;
}

double CycleProblem::surplus() const {
    const Shape& shape = problem_.shape;
    if (extended_ || !shape.start || !shape.end) return 0;
    return problem_.geometry().distance(*shape.start, *shape.end);
}

}  // namespace gputsp::detail
