// A problem with salesmen, once its depots have places.
#pragma once

#include "pipeline/job.hpp"
#include "problem/sites.hpp"
#include "problem/stops.hpp"

namespace gputsp::detail {

/// One list of stops for each salesman, the depot not among them.
using Routes = std::vector<std::vector<City>>;

struct FleetProblem {
    /// The problem's stops, the added depots and, for open routes, a last stop that is anywhere.
    Geometry geometry;
    std::vector<City> customers;
    std::vector<City> depots;  ///< By salesman.
    bool open = false;
    Objective objective = Objective::min_sum;
    int least = 1;
    int most = 1;
    Sites sites{};

    [[nodiscard]] int salesmen() const { return static_cast<int>(depots.size()); }
    [[nodiscard]] bool has_limits() const { return least > 1 || most < std::ssize(customers); }

    /// Where a salesman's route ends.
    [[nodiscard]] City route_end(int salesman) const {
        return open ? geometry.size - 1 : depots[salesman];
    }

    [[nodiscard]] double length(int salesman, std::span<const City> route) const {
        return geometry.distance(depots[salesman], route.front()) +
               route_length(geometry, route, true) +
               geometry.distance(route.back(), route_end(salesman));
    }

    /// The objective, and then the total. Less is better.
    using Score = std::pair<double, double>;

    [[nodiscard]] Score score(const Routes& routes) const {
        double longest = 0;
        double total = 0;
        for (int salesman = 0; salesman < salesmen(); ++salesman) {
            const double own = length(salesman, routes[salesman]);
            longest = std::max(longest, own);
            total += own;
        }
        return {objective == Objective::min_max ? longest : total, total};
    }

    /// The first of the best.
    [[nodiscard]] Routes best_of(const std::vector<Routes>& choices) const {
        return std::ranges::min(choices, {}, [&](const Routes& routes) { return score(routes); });
    }

    /// Has `solve(paths)` reorder the routes, each given as a path from its depot to its end.
    template <class Solve>
    void reorder(Routes& routes, const Solve& solve) const {
        Sites visits = sites;
        Lists paths;
        for (int salesman = 0; salesman < salesmen(); ++salesman) {
            visits.collapse(routes[salesman]);
            paths.items.push_back(depots[salesman]);
            paths.items.insert(paths.items.end(), routes[salesman].begin(), routes[salesman].end());
            paths.items.push_back(route_end(salesman));
            paths.close();
        }
        solve(paths);
        for (int salesman = 0; salesman < salesmen(); ++salesman) {
            routes[salesman].assign(paths[salesman].begin() + 1, paths[salesman].end() - 1);
            visits.expand(routes[salesman]);
        }
    }
};

/// Whether `a` is better by more than rounding errors can make it.
[[nodiscard]] inline bool is_better(const FleetProblem::Score& a, const FleetProblem::Score& b) {
    return std::abs(a.first - b.first) > 1e-12 * b.first ? a.first < b.first : a.second < b.second;
}

}  // namespace gputsp::detail
