// Groups in a given order, such as the tools of a drill file. A sweep solves each group as a path
// between its neighbours on the route, which keeps the order and never lengthens the route. It
// moves only one end of a link between groups at a time. That matters to small problems, so those
// and the exact solver go on in a directed matrix that has only the links which keep the order.
#include "api/ordered_groups.hpp"

#include <cassert>

#include "api/single_route.hpp"
#include "api/solve_problem.hpp"
#include "base/lists.hpp"
#include "model/targets.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {
namespace {

constexpr int kLargestInAMatrix = 100;

class OrderedGroups {
public:
    OrderedGroups(const ProblemData& problem, const Options& options)
        : problem_(problem), route_(indices(problem.size())) {
        if (options.initial_routes.empty()) {
            const auto place = [&](int stop) {
                return std::tuple(group_of(stop), stop != problem.shape.start,
                                  stop == problem.shape.end);
            };
            std::ranges::stable_sort(route_, {}, place);
        } else {
            take(options.initial_routes[0]);
        }
    }

    /// The first sweep of a new route does not look ahead, since the later groups are unsolved.
    /// Returns whether time ran out for some group.
    bool sweep(const Job& job, const Options& options, bool looks_ahead) {
        bool was_cut = false;
        for (int first = 0, last = 0; first < problem_.size(); first = last) {
            while (last < problem_.size() && group_of(route_[last]) == group_of(route_[first]))
                ++last;
            if (last - first < 2 || job.deadline.has_passed()) continue;
            const Deadline share =
                job.deadline.portion(1.0 * (last - first) / (problem_.size() - first));
            solve_group({job.backend, job.host, share, derive_seed(job.seed, first)}, options,
                        first, last, looks_ahead);
            was_cut |= share.was_noticed();
        }
        assert(std::ranges::is_sorted(route_, {}, [&](int stop) { return group_of(stop); }));
        return was_cut;
    }

    /// Returns any bound and proof.
    Solution solve_in_matrix(const Job& job, Options options) {
        const int size = problem_.size();
        std::vector<int> route = route_;
        std::vector<int> groups(problem_.groups->begin(), problem_.groups->end());
        Shape shape = problem_.shape;
        if (problem_.home) {
            route.insert(route.begin(), size);
            groups.push_back(-1);
            shape.start = size;
        }
        const auto count = static_cast<int>(route.size());
        const int lap = problem_.group_count + count - size;
        DistanceMatrix links(count);
        for (int from = 0; from < count; ++from) {
            for (int to = 0; to < count; ++to) {
                const int step = groups[to] - groups[from];
                const bool is_in_order = step == 0 || step == 1 || (step == 1 - lap && !shape.open);
                links.set_from(from, to, is_in_order ? leg(from, to) : DistanceMatrix::kMissing);
            }
        }
        const Problem whole =
            Problem::from_distances(std::move(links)).set_groups(groups).set_shape(shape);
        options.initial_routes = {route};
        Solution solution = solve_problem(job, ProblemData::of(whole), options);
        std::erase(solution.routes[0], size);
        take(solution.routes[0]);
        return solution;
    }

    /// A closed route begins at its start, in whichever group that is.
    [[nodiscard]] std::vector<int> route() const {
        std::vector<int> route = route_;
        if (const auto start = problem_.shape.start)
            std::ranges::rotate(route, std::ranges::find(route, *start));
        return route;
    }

    [[nodiscard]] double length() const {
        const int size = problem_.size();
        double length = problem_.home ? leg(size, route_[0]) : 0;
        for (int i = 1; i < size; ++i) length += leg(route_[i - 1], route_[i]);
        return problem_.shape.open ? length
                                   : length + leg(route_.back(), problem_.home ? size : route_[0]);
    }

private:
    [[nodiscard]] int group_of(int stop) const { return (*problem_.groups)[stop]; }

    // The home is numbered after the last stop.
    [[nodiscard]] Point entry_point(int stop) const {
        return problem_.home && stop == problem_.size() ? *problem_.home
                                                        : problem_.stops->points[stop];
    }
    [[nodiscard]] Point exit_point(int stop) const {
        return problem_.strokes && stop < problem_.size() ? problem_.strokes->ends[stop]
                                                          : entry_point(stop);
    }
    [[nodiscard]] double leg(int from, int to) const {
        if (!problem_.strokes) return problem_.stops->view().distance(from, to);
        const Point a = exit_point(from);
        const Point b = entry_point(to);
        return exact_distance(problem_.stops->metric, {a.x, a.y}, {b.x, b.y});
    }

    void take(std::vector<int> route) {
        const auto lap =
            std::ranges::is_sorted_until(route, {}, [&](int stop) { return group_of(stop); });
        std::ranges::rotate(route, lap);
        route_ = std::move(route);
    }

    /// Solves the stops at these positions as a path, with the one before and the one after them.
    void solve_group(const Job& job, Options options, int first, int last, bool looks_ahead) {
        const int size = problem_.size();
        const Shape& shape = problem_.shape;
        const bool has_before = first > 0 || problem_.home || (!shape.open && looks_ahead);
        const bool has_after = last < size ? looks_ahead : !shape.open;
        std::vector<int> path(route_.begin() + first, route_.begin() + last);
        if (has_before)
            path.insert(path.begin(), first > 0       ? route_[first - 1]
                                      : problem_.home ? size
                                                      : route_.back());
        if (has_after)
            path.push_back(last < size ? route_[last] : problem_.home ? size : route_[0]);

        std::vector<Point> starts;
        std::vector<Point> ends;
        std::vector<double> z;
        for (const int stop : path) {
            starts.push_back(entry_point(stop));
            ends.push_back(exit_point(stop));
            if (!problem_.stops->z.empty()) z.push_back(problem_.stops->z[stop]);
        }
        if (has_before) starts.front() = ends.front();
        if (has_after) ends.back() = starts.back();
        const Metric metric = problem_.stops->metric;
        Problem own = starts == ends
                          ? Problem(starts, metric, z)
                          : Problem::from_strokes(starts, ends, Direction::one_way, metric);
        Shape ports{.open = true};
        if (has_before || (shape.open && shape.start)) ports.start = 0;
        if (has_after || (last == size && shape.end)) ports.end = own.size() - 1;
        options.initial_routes = {indices(own.size())};
        const Solution solution =
            solve_problem(job, ProblemData::of(own.set_shape(ports)), options);
        for (int i = 0; i < last - first; ++i)
            route_[first + i] = path[solution.routes[0][i + (has_before ? 1 : 0)]];
    }

    const ProblemData& problem_;
    std::vector<int> route_;  ///< From the first group to the last.
};

/// A given order only takes routes away, so a bound without it holds too.
std::optional<double> bound_in_any_order(const Job& job, ProblemData problem,
                                         std::vector<int> route) {
    problem.are_groups_ordered = false;
    const Deadline share = job.deadline.portion(tuning::kBoundTimeShare);
    Options options{.effort = Effort::fast, .compute_lower_bound = true};
    options.initial_routes = {std::move(route)};
    return solve_problem({job.backend, job.host, share, job.seed}, problem, options).lower_bound;
}

}  // namespace

Solution solve_ordered_groups(const Job& job, const ProblemData& problem, const Options& options) {
    job.begin("solve");
    OrderedGroups groups(problem, options);
    const auto tell = [&] {
        job.report(groups.length());
        if (job.wants_routes())
            job.monitor->offer([&] { return Solution{.routes = {groups.route()}}; });
    };
    const Options quick{.effort = Effort::fast};
    if (options.initial_routes.empty()) groups.sweep(job.part(0), quick, false);
    tell();

    job.begin("refine");
    Solution solution;
    if (is_whole_exact(options) ||
        (problem.size() <= kLargestInAMatrix && options.solver != Solver::two_opt)) {
        groups.sweep(job.part(1), quick, true);
        solution = groups.solve_in_matrix(job.part(2), options);
    } else {
        if (options.compute_lower_bound)
            solution.lower_bound = bound_in_any_order(job, problem, groups.route());
        Options each = options;
        each.target_length.reset();
        each.compute_lower_bound = false;
        // A group that filled its share of the time would put off the check of the target.
        if (options.target_length) each.time_limit.reset();
        for (int sweep = 1;
             !meets_target(groups.length(), options.target_length) && !job.deadline.has_passed();
             ++sweep) {
            const bool was_cut = groups.sweep(job.part(sweep), each, true);
            if (!was_cut && !options.target_length) break;
            tell();
            each.effort = Effort::best;
        }
    }
    tell();
    solution.routes = {groups.route()};
    return solution;
}

}  // namespace gputsp::detail
