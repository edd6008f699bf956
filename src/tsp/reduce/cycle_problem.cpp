#include "tsp/reduce/cycle_problem.hpp"

#include <algorithm>
#include <gputsp/error.hpp>

#include "base/invariants.hpp"
#include "base/lists.hpp"
#include "tsp/reduce/pairs.hpp"
#include "tsp/reduce/strokes.hpp"

namespace gputsp::detail {

std::vector<Link> link_fixed_edges(std::span<const Edge> edges, int size, bool is_paired) {
    if (edges.empty()) return {};
    const Cycle names{.geometry = {}, .is_paired = is_paired};
    std::vector<Link> links(size, Link{{kNoCity, kNoCity}});
    std::vector<City> other_end = indices(size);
    int linked = 0;
    for (const auto [a, b] : edges) {
        if (links[a].has(b)) continue;
        for (const City stop : {a, b}) {
            if (links[stop].to[1] != kNoCity)
                throw invalid_input(names.mention(stop),
                                    !is_paired      ? " would need more than two edges"
                                    : stop % 2 == 0 ? " would need two ways in"
                                                    : " would need two ways out");
        }
        if (++linked < size && other_end[a] == b) {
            throw invalid_input("the fixed edges close a loop through ", names.mention(a),
                                " that leaves stops out");
        }
        assert(a != b);
        links[a].replace(kNoCity, b);
        links[b].replace(kNoCity, a);
        const City end_a = other_end[a];
        const City end_b = other_end[b];
        other_end[end_a] = end_b;
        other_end[end_b] = end_a;
    }
    return links;
}

CycleProblem::CycleProblem(const ProblemData& problem, Turns turns)
    : problem_(problem), turns_(turns) {
    std::vector<Edge> edges;
    if (problem.is_paired()) {
        own_ = pair_up(problem);
        const Geometry geometry = own_->view();
        for (City stop = 0; stop < stops(); ++stop) {
            edges.push_back({entry_of(stop), exit_of(stop)});
            surplus_ += geometry.distance(entry_of(stop), exit_of(stop));
        }
    }
    for (const auto [a, b] : problem.fixed_edges) edges.push_back({way_out(a), way_in(b)});
    if (problem.shape.open && stops() > 1) close_path(edges);
    fixed_ = link_fixed_edges(edges, cycle().geometry.size, problem.is_paired());
}

City CycleProblem::way_in(City stop, bool is_turned) const {
    return !problem_.is_paired() ? stop : is_turned ? exit_of(stop) : entry_of(stop);
}

void CycleProblem::close_path(std::vector<Edge>& edges) {
    std::vector<City> ends;
    if (const auto first = start()) ends.push_back(way_in(*first, turns_.start && !problem_.home));
    if (const auto last = problem_.shape.end) ends.push_back(way_out(*last, turns_.end));
    // The edge between given ends is quicker than the extra stop, but would count as one inside a
    // group, or as a fixed edge that the path must then do without. In a matrix it may be so long
    // that the path's own length is lost beside it.
    if (ends.size() == 2 && !problem_.groups && problem_.fixed_edges.empty() &&
        problem_.stops->metric != Metric::matrix) {
        edges.push_back({ends[0], ends[1]});
        surplus_ += cycle().geometry.distance(ends[0], ends[1]);
        return;
    }
    if (!own_) own_ = Stops::select(problem_.geometry(), indices(stops()));
    for (const City end : ends) edges.push_back({end, cycle().geometry.size});
    own_->add_free_end(ends.empty() ? 0 : ends[0]);
    has_free_end_ = true;
}

Cycle CycleProblem::cycle() const {
    return {own_ ? own_->view() : problem_.geometry(), fixed_, problem_.is_paired()};
}

std::vector<City> CycleProblem::to_route(std::vector<City> tour) const {
    assert(visits_each_once(tour, cycle().geometry.size));
    if (problem_.is_directed()) run_forwards(tour);
    if (problem_.is_paired()) {
        std::erase_if(tour, [](City either) { return either == exit_of(stop_of_pair(either)); });
        for (City& entry : tour) entry = stop_of_pair(entry);
    }
    const std::optional<City> first = start();
    const std::optional<City> last = problem_.shape.end;
    std::ranges::rotate(tour, std::ranges::find(tour, has_free_end_ ? stops() : first.value_or(0)));
    if (has_free_end_) tour.erase(tour.begin());
    if (has_free_end_ && !problem_.is_directed()) {
        const bool backwards = first  ? tour.front() != *first
                               : last ? tour.back() != *last
                                      : tour.front() > tour.back();
        if (backwards) std::ranges::reverse(tour);
    } else if (!problem_.is_directed() && tour.size() > 2 &&
               (last ? tour.back() != *last : tour[1] > tour.back())) {
        std::reverse(tour.begin() + 1, tour.end());
    }
    assert(!problem_.shape.end || tour.back() == *problem_.shape.end);
    if (problem_.home) tour.erase(tour.begin());
    return tour;
}

std::vector<City> CycleProblem::to_tour(std::vector<City> route) const {
    assert(visits_each_once(route, problem_.size()));
    if (problem_.is_paired()) {
        std::vector<bool> is_turned =
            problem_.strokes ? best_directions(problem_, route) : std::vector<bool>(route.size());
        const Shape& shape = problem_.shape;
        if (shape.open && shape.start) is_turned[*shape.start] = turns_.start;
        if (shape.end) is_turned[*shape.end] = turns_.end;
        std::vector<City> tour;
        if (problem_.home) tour = {way_in(problem_.size()), way_out(problem_.size())};
        for (const City stop : route)
            tour.insert(tour.end(),
                        {way_in(stop, is_turned[stop]), way_out(stop, is_turned[stop])});
        route = std::move(tour);
    }
    if (has_free_end_) route.push_back(static_cast<City>(route.size()));
    return route;
}

}  // namespace gputsp::detail
