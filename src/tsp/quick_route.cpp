#include "tsp/quick_route.hpp"

#include "base/lists.hpp"
#include "tsp/reduce/cycle_problem.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::detail {

std::vector<City> quick_route(const ProblemData& problem, const Deadline& deadline) {
    const Geometry geometry = problem.geometry();
    const MatrixView& matrix = geometry.matrix;
    const City end = problem.shape.end.value_or(kNoCity);
    std::vector<City> route{problem.shape.start.value_or(end == 0 ? 1 : 0)};
    std::vector<char> is_taken(geometry.size);
    std::vector<City> left = indices(geometry.size);
    const auto take = [&](City stop) {
        is_taken[stop] = 1;
        if (!matrix.is_listed()) left.erase(std::ranges::lower_bound(left, stop));
    };
    take(route[0]);
    if (end != kNoCity) take(end);
    while (std::ssize(route) + (end != kNoCity ? 1 : 0) < geometry.size) {
        // A group is finished before the next, and that of the end comes last.
        const City from = route.back();
        std::tuple<int, double, City> nearest{INT32_MAX, 0, kNoCity};
        const auto offer = [&](City to) {
            const int group = geometry.group(to);
            const int turn = group == geometry.group(from)                    ? 0
                             : end != kNoCity && group == geometry.group(end) ? 2
                                                                              : 1;
            const std::tuple own(turn, matrix.between(geometry.row(from), geometry.row(to)), to);
            if (own < nearest && is_taken[to] == 0) nearest = own;
        };
        if (matrix.is_listed()) {
            matrix.for_each_partner(from, offer);
        } else {
            std::ranges::for_each(left, offer);
        }
        const auto [turn, length, next] = nearest;
        if (next == kNoCity || length >= matrix.missing ||
            (deadline.is_interrupted() && deadline.is_overdue()))
            return {};
        take(route.emplace_back(next));
    }
    if (end != kNoCity) route.push_back(end);
    const CycleProblem reduced(problem);
    return meets_constraints(reduced.cycle(), reduced.to_tour(route)) ? route : std::vector<City>();
}

}  // namespace gputsp::detail
