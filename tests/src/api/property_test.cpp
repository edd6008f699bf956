// Random requests. Each is built around routes that meet its constraints, so none may be refused;
// with one fault put in, each must be, and for that fault.
#include <cmath>

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

class Draw {
public:
    explicit Draw(unsigned seed) : seed_(seed), random_(seed) {}

    Problem problem() {
        const int size = 1 + below(below(3) == 0 ? 15 : 80);
        const auto metric = static_cast<Metric>(below(static_cast<int>(Metric::matrix) + 1));
        std::vector<Point> points =
            below(2) == 0 ? scatter(size, seed_, 80) : scatter_whole(size, seed_, 1 + below(12));
        if (below(6) == 0) std::ranges::for_each(points, [](Point& point) { point.y = point.x; });
        Problem problem = metric == Metric::matrix ? matrix(size) : Problem(points, metric);
        problem.set_shape({.open = below(3) == 0});
        Route witness = identity(size);
        for (int i = 1; i < size; ++i) std::swap(witness[i], witness[below(i + 1)]);
        if (size > 3 && below(3) == 0) return problem.set_fleet(fleet(problem, witness));
        return with_rules_of(witness, problem);
    }

    Options options(const Problem& problem) {
        const bool is_single = problem.fleet().depots.empty();
        const bool is_matrix = problem.metric() == Metric::matrix;
        Options options{.effort = below(8) == 0 ? Effort::balanced : Effort::fast,
                        .compute_lower_bound = is_single && below(8) == 0,
                        .backend = kCpu,
                        .seed = seed_};
        if (below(2) == 0) return options;
        using enum ClusterMethod;
        std::vector methods{automatic, hierarchical, factor};
        if (!is_matrix) methods.insert(methods.end(), {kmeans, affinity, bisect, lattice});
        if (is_single) methods.push_back(none);
        const ClusterMethod method = methods[below(static_cast<int>(methods.size()))];
        options.clustering.method = method;
        options.solver = static_cast<Solver>(below(static_cast<int>(Solver::exact)));
        options.refine = below(2) == 0;
        if (!is_single) return options;
        if (method != affinity && method != none)
            options.clustering.count = maybe(3, 1 + below(std::min(9, problem.size())));
        if (options.refine) options.candidates = maybe(3, Candidates::alpha);
        if (is_matrix) return options;
        if (below(2) == 0) options.merge = static_cast<Merge>(below(7));
        if (options.merge < Merge::serpentine)
            options.merge_order = maybe(2, static_cast<MergeOrder>(below(3)));
        return options;
    }

    int below(int bound) { return static_cast<int>(random_() % bound); }

private:
    template <class T>
    std::optional<T> maybe(int odds, T value) {
        return below(odds) == 0 ? std::optional(value) : std::nullopt;
    }

    /// With no regard for the triangle inequality.
    Problem matrix(int size) {
        std::vector<double> distances(size * size);
        for (int i = 0; i < size * size; ++i)
            distances[i] = distances[i % size * size + i / size] = below(50);
        return Problem::from_matrix(size, distances);
    }

    Problem with_rules_of(const Route& witness, Problem problem) {
        const int size = problem.size();
        const bool open = problem.shape().open;
        problem.set_shape(
            {open, maybe(2, witness[0]), open ? maybe(2, witness.back()) : std::nullopt});
        std::vector<int> labels(below(4) == 0 ? size : 0);
        const int usual_group = 1 + below(size);
        for (int i = 1; i < std::ssize(labels); ++i)
            labels[witness[i]] = labels[witness[i - 1]] + (below(usual_group) == 0 ? 1 : 0);
        std::vector<Edge> edges(size > 1 && below(4) == 0 ? below(6) : 0);
        for (Edge& edge : edges) {
            const int position = below(open ? size - 1 : size);
            edge = {witness[position], witness[(position + 1) % size]};
        }
        return problem.set_groups(labels).set_fixed_edges(edges);
    }

    Fleet fleet(const Problem& problem, const Route& stops) {
        Fleet fleet{.objective = static_cast<Objective>(below(2))};
        const int depots = 1 + below(2);
        const int fewest_customers = problem.size() - depots;
        int salesmen = 0;
        for (int i = 0; i < depots; ++i) {
            const int site = problem.metric() == Metric::matrix ? 0 : below(3);
            const int own = 1 + below(std::min(3, fewest_customers / depots));
            fleet.depots.push_back({static_cast<DepotSite>(site), stops[i], own});
            salesmen += own;
        }
        fleet.min_stops = 1 + below(std::min(3, fewest_customers / salesmen));
        fleet.max_stops = maybe(3, (problem.size() + salesmen - 1) / salesmen + below(3));
        return fleet;
    }

    unsigned seed_;
    std::mt19937 random_;
};

/// Recomputed leg by leg.
double length_of(const Problem& problem, const Solution& solution) {
    std::vector<Point> points(problem.points().begin(), problem.points().end());
    points.insert(points.end(), solution.added_depots.begin(), solution.added_depots.end());
    const Problem whole =
        solution.added_depots.empty() ? problem : Problem(points, problem.metric());
    double length = 0;
    for (const Route& route : solution.routes) {
        for (std::size_t i = problem.shape().open ? 1 : 0; i < route.size(); ++i)
            length += whole.distance(route[i], route[(i + route.size() - 1) % route.size()]);
    }
    return length;
}

constexpr unsigned kRequests = 300;

unsigned first_seed() { return testing::GTEST_FLAG(random_seed) * kRequests; }

TEST(Property, EveryPossibleRequestIsSolvedValidlyRepeatablyAndWell) {
    for (unsigned seed = first_seed(); seed < first_seed() + kRequests; ++seed) {
        SCOPED_TRACE(seed);
        Draw draw(seed);
        const Problem problem = draw.problem();
        Options options = draw.options(problem);
        const Solution solution = solve(problem, options);
        EXPECT_EQ(problem.check(solution.routes, solution.added_depots), solution.route_lengths);
        EXPECT_NEAR(solution.length, length_of(problem, solution), 1e-9 * solution.length);
        options.threads = 1;
        EXPECT_EQ(solve(problem, options).routes, solution.routes);

        if (!problem.fleet().depots.empty() || problem.size() > 25) continue;
        const double optimum = problem.size() <= 6 ? brute_force(problem) : proven_optimum(problem);
        EXPECT_LE(solution.lower_bound.value_or(0), optimum * (1 + 1e-9));
        EXPECT_GE(solution.length, optimum * (1 - 1e-9));
        if (options.refine && (problem.size() <= 12 || solution.optimal)) {
            EXPECT_NEAR(solution.length, optimum, 1e-9 * optimum);
        }
    }
}

TEST(Property, ARequestWithOneFaultIsRefusedForThatFault) {
    for (unsigned seed = first_seed(); seed < first_seed() + kRequests; ++seed) {
        SCOPED_TRACE(seed);
        Draw draw(seed);
        Problem problem = draw.problem();
        Options options = draw.options(problem);
        const int size = problem.size();
        const int stop = draw.below(size);
        const std::string beyond = "stop " + std::to_string(size);
        const std::vector<std::pair<std::string, std::function<void()>>> faults{
            {beyond, [&] { problem.set_shape({.start = size}); }},
            {beyond, [&] { problem.set_fixed_edges({{stop, size}}); }},
            {beyond, [&] { problem.set_fleet({.depots = {{.stop = size}}}); }},
            {"stop " + std::to_string(stop) + " to itself",
             [&] { problem.set_fixed_edges({{stop, stop}}); }},
            {"group labels", [&] { problem.set_groups(identity(size + 1)); }},
            {"besides the depots", [&] { problem.set_fleet({.depots = {{.salesmen = size}}}); }},
            {"time limit", [&] { options.time_limit = -1; }},
            {"threads", [&] { options.threads = -1; }},
            {"restarts", [&] { options.solver_restarts = 0; }},
            {"damping", [&] { options.clustering.damping = 2; }},
            {"clusters", [&] { options.clustering.count = size + 1; }},
            {"initial routes", [&] { options.initial_routes = {Route(size + 1, stop)}; }}};
        const auto& fault = faults[draw.below(static_cast<int>(faults.size()))];
        EXPECT_THAT(refusal([&] {
                        fault.second();
                        std::ignore = solve(problem, options);
                    }),
                    testing::HasSubstr(fault.first));
    }
}

}  // namespace
}  // namespace gputsp::test
