// A user's file of routes, read as the stops of an input.
#pragma once

#include <algorithm>

#include "io/input.hpp"

namespace gputsp::io {

struct Routes {
    std::vector<std::vector<int>> stops;
    std::vector<Point> added_depots{};
    std::optional<double> stated_length{};
    Notes notes{};
    std::optional<std::vector<int>> reversed{};  ///< If the file says which strokes are.
    std::vector<int> vehicles{};                 ///< If the file names each route's vehicle.
    double stated_rounding = 0;  ///< How far the stated length may be off for want of digits.
    bool states_cost = false;    ///< Whether that is the cost instead.
};

/// Whether a closed route lists its first stop again at its end, as many programs write it.
template <class Number>
[[nodiscard]] bool repeats_its_start(const std::vector<Number>& route, const Problem& problem) {
    if (route.size() < 2 || route.front() != route.back() || problem.shape().open) return false;
    if (problem.fleet().depots.empty()) return std::ssize(route) == problem.size() + 1;
    return std::ranges::none_of(problem.fleet().depots,
                                [](const Depot& depot) { return depot.end.has_value(); });
}

/// The start and any end that all of a fleet's routes share, which CVRPLIB's format leaves out.
/// Throws `InvalidInput` that names `file` if there are none.
[[nodiscard]] std::pair<int, std::optional<int>> shared_depots(const Problem& problem,
                                                               const std::string& file);

/// With no `numbering`, it takes the first by which the routes are valid: positions, the file's
/// numbers, or positions from 0. Whether they are valid at all is the caller's to check.
[[nodiscard]] Routes read_routes(Source source, const Input& input,
                                 std::optional<Numbering> numbering);

/// Of routes that solve the input's problem, which has a fleet: `Solution::cost`.
[[nodiscard]] double cost_of(const Routes& routes, const Input& input);

/// The length of each. Throws `InvalidInput` that names any `file` unless they solve the input's
/// problem, and all that the file states of them is true.
[[nodiscard]] std::vector<double> check_routes(const Routes& routes, const std::string& file,
                                               const Input& input);

}  // namespace gputsp::io
