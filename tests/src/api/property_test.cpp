// Random problems with random options: each is refused, or solved validly and repeatably.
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
        if (below(3) == 0) return problem.set_fleet(fleet(size));
        problem.set_shape({problem.shape().open, maybe(2, below(size)),
                           maybe(problem.shape().open ? 2 : 1000, below(size))});
        std::vector<int> labels(below(4) == 0 ? size : 0);
        const int groups = 1 + below(size);
        for (int& label : labels) label = below(groups);
        std::vector<Edge> edges(below(4) == 0 ? below(4) : 0);
        for (Edge& edge : edges) edge = {below(size), below(size)};
        return problem.set_groups(labels).set_fixed_edges(edges);
    }

    Options options() {
        Options options{.effort = below(8) == 0 ? Effort::balanced : Effort::fast,
                        .compute_lower_bound = below(8) == 0,
                        .backend = kCpu,
                        .seed = seed_};
        if (below(2) == 0) return options;
        options.clustering = {static_cast<ClusterMethod>(below(8)), maybe(3, 1 + below(9))};
        options.solver = static_cast<Solver>(below(static_cast<int>(Solver::exact)));
        if (below(2) == 0) options.merge = static_cast<Merge>(below(6));
        options.merge_order = maybe(4, static_cast<MergeOrder>(below(3)));
        options.candidates = maybe(5, Candidates::alpha);
        options.refine = below(2) == 0;
        return options;
    }

private:
    int below(int bound) { return static_cast<int>(random_() % bound); }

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

    Fleet fleet(int size) {
        Fleet fleet{.objective = static_cast<Objective>(below(2)),
                    .min_stops = 1 + below(3),
                    .max_stops = maybe(3, size / 2 + 1)};
        for (int count = 1 + below(2); count > 0; --count)
            fleet.depots.push_back({static_cast<DepotSite>(below(3)), below(size), 1 + below(3)});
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

TEST(Property, RandomRequestsAreRefusedOrSolvedValidlyAndRepeatably) {
    const unsigned first = testing::GTEST_FLAG(random_seed) * 300;
    int solved = 0;
    for (unsigned seed = first; seed < first + 300; ++seed) {
        SCOPED_TRACE(seed);
        Draw draw(seed);
        try {
            const Problem problem = draw.problem();
            Options options = draw.options();
            const Solution solution = solve(problem, options);
            EXPECT_EQ(refusal([&] {
                          std::ignore = problem.check(solution.routes, solution.added_depots);
                      }),
                      "accepted");
            EXPECT_NEAR(solution.length, length_of(problem, solution), 1e-9 * solution.length);
            options.threads = 1;
            EXPECT_EQ(solve(problem, options).routes, solution.routes);
            ++solved;
        } catch (const InvalidInput& fault) {
            EXPECT_GT(std::string(fault.what()).size(), 20);
        } catch (const Error& fault) {
            ADD_FAILURE() << fault.what();
        }
    }
    EXPECT_GT(solved, 150);
}

}  // namespace
}  // namespace gputsp::test
