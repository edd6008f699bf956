#include "support/instances.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gputsp::test {

std::vector<Point> scatter(int count, unsigned seed, double side) {
    std::mt19937 random(seed);
    std::vector<Point> points(count);
    for (Point& point : points)
        point = {side * std::ldexp(random(), -32), side * std::ldexp(random(), -32)};
    return points;
}

std::vector<Point> scatter_whole(int count, unsigned seed, int side) {
    std::vector<Point> points = scatter(count, seed, side);
    for (Point& point : points) point = {std::floor(point.x), std::floor(point.y)};
    return points;
}

std::vector<Point> lattice(int columns, int rows) {
    std::vector<Point> points;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column)
            points.push_back({1.0 * column, 1.0 * row});
    }
    std::ranges::shuffle(points, std::mt19937(1));
    return points;
}

std::vector<Point> patches(int count, int patches, unsigned seed) {
    std::vector<Point> points = scatter(count, seed, 10);
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * M_PI * (i % patches) / patches;
        points[i] = {points[i].x + 1000 * std::cos(angle), points[i].y + 1000 * std::sin(angle)};
    }
    return points;
}

Route identity(int size) {
    Route route(size);
    std::iota(route.begin(), route.end(), 0);
    return route;
}

bool is_permutation(Route route, int size) {
    std::ranges::sort(route);
    return route == identity(size);
}

double plain_length(const std::vector<Point>& points, const Route& route, bool open) {
    double length = 0;
    for (std::size_t i = 0; i + (open ? 1 : 0) < route.size(); ++i) {
        const Point from = points[route[i]];
        const Point to = points[route[(i + 1) % route.size()]];
        length += std::hypot(from.x - to.x, from.y - to.y);
    }
    return length;
}

namespace {

double objective(const Problem& problem, const std::vector<Route>& routes) {
    try {
        const std::vector<double> lengths = problem.check(routes);
        return problem.fleet().objective == Objective::min_max
                   ? std::ranges::max(lengths)
                   : std::accumulate(lengths.begin(), lengths.end(), 0.0);
    } catch (const InvalidInput&) {
        return HUGE_VAL;
    }
}

}  // namespace

double brute_force(const Problem& problem) {
    // A permutation of the stops and of separators, written -1, is a way to share them out.
    Route items = identity(problem.size());
    Route depots;
    for (const Depot& depot : problem.fleet().depots) {
        depots.insert(depots.end(), depot.salesmen,
                      depot.site == DepotSite::stop ? depot.stop : problem.size());
        std::erase(items, depots.back());
    }
    if (!depots.empty()) items.insert(items.begin(), depots.size() - 1, -1);
    double best = HUGE_VAL;
    do {
        std::vector<Route> routes{depots.empty() ? Route{} : Route{depots[0]}};
        for (const int item : items) {
            if (item < 0) {
                routes.push_back({depots[routes.size()]});
            } else {
                routes.back().push_back(item);
            }
        }
        best = std::min(best, objective(problem, routes));
    } while (std::ranges::next_permutation(items).found);
    return best;
}

double proven_optimum(const Problem& problem) {
    const Solution solution = solve(problem, {.backend = kCpu, .solver = Solver::exact});
    EXPECT_TRUE(solution.optimal);
    return solution.length;
}

std::vector<Backend> backends() {
    return GPUTSP_TEST_CUDA != 0 ? std::vector{kCpu, Backend::cuda} : std::vector{kCpu};
}

bool is_simulated() { return dlsym(RTLD_DEFAULT, "ptxsim_use_block") != nullptr; }

std::string refusal(const std::function<void()>& work, int first) {
    try {
        work();
    } catch (const InvalidInput& fault) {
        return fault.message(first);
    }
    return "accepted";
}

}  // namespace gputsp::test
