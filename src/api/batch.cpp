// Many problems at once. Those of one kind and of similar size are laid end to end and go to the
// backend as a single batch; the few that no batch can take are solved one by one.
#include <bit>
#include <gputsp/error.hpp>
#include <gputsp/solve.hpp>
#include <map>

#include "api/check_options.hpp"
#include "api/run.hpp"
#include "api/solve_problem.hpp"
#include "api/with_clock.hpp"
#include "base/parallel.hpp"
#include "base/refusal.hpp"
#include "exact/subsets.hpp"
#include "geometry/places.hpp"
#include "pipeline/budget.hpp"
#include "pipeline/decompose.hpp"
#include "problem/repair.hpp"

namespace gputsp {
namespace detail {
namespace {

constexpr int kLargestExactMember = 8;

/// The metric, whether an end is free, and the size to a factor of four.
using Kind = std::tuple<Metric, bool, int>;

bool fits_batch(const ProblemData& problem) {
    const Geometry geometry = problem.geometry();
    return !problem.has_fleet() && !problem.conditioning && geometry.groups == nullptr &&
           geometry.metric != Metric::matrix && geometry.heights == nullptr &&
           geometry.size > kLargestExactMember && geometry.size <= tuning::kBatchMembers.to;
}

/// Appends a problem's stops near the origin and, if unrounded, at one scale, so that single
/// precision serves all problems alike.
void append_stops(const Geometry& geometry, Stops& all) {
    if (geometry.metric == Metric::euclidean) {
        for (const Vector3& at : Places(geometry).at) all.points.push_back({at.x, at.y});
    } else {
        const Vector3 origin = is_spherical(geometry.metric) ? Vector3{} : geometry.point(0);
        for (City stop = 0; stop < geometry.size; ++stop)
            all.points.push_back(
                {geometry.point(stop).x - origin.x, geometry.point(stop).y - origin.y});
    }
    if (geometry.groups != nullptr)
        all.groups.insert(all.groups.end(), geometry.groups, geometry.groups + geometry.size);
}

void solve_kind(const Job& job, std::span<const Problem> problems, std::span<const int> members,
                const Options& options, std::vector<Solution>& solutions) {
    Stops all;
    all.metric = problems[members[0]].metric();
    Lists tours;
    std::vector<std::uint8_t> fixed_after;
    std::vector<CycleProblem> reduced;
    reduced.reserve(members.size());
    std::vector<Sites> sites;
    sites.reserve(members.size());
    std::vector<int> first_stops;
    for (const int member : members) {
        const Cycle cycle = reduced.emplace_back(ProblemData::of(problems[member])).cycle();
        std::vector<City> order = indices(cycle.geometry.size);
        if (!cycle.fixed.empty()) order = repair(cycle, order);
        sites.emplace_back(job.sites_of(cycle.geometry, cycle.fixed)).collapse(order);
        const auto size = static_cast<int>(order.size());
        first_stops.push_back(static_cast<int>(all.points.size()));
        for (int i = 0; i < size; ++i) {
            tours.items.push_back(first_stops.back() + order[i]);
            fixed_after.push_back(
                !cycle.fixed.empty() && cycle.fixed[order[i]].has(order[(i + 1) % size]) ? 1 : 0);
        }
        tours.close();
        append_stops(cycle.geometry, all);
    }
    SearchPlan plan{.construct = true, .moves = moves_of(options.solver), .seed = job.seed};
    const int mean_size = static_cast<int>(tours.items.size()) / tours.count();
    share_out_kicks(batch_kicks(options.effort, mean_size), tours.count(), job.backend.profile(),
                    plan);
    if (!job.deadline.has_passed())
        job.backend.solve_batch(all.view(), tours, fixed_after, plan, job.deadline);
    for (int i = 0; i < tours.count(); ++i) {
        std::vector<City> tour;
        for (const City stop : tours[i]) tour.push_back(stop - first_stops[i]);
        sites[i].expand(tour);
        tour =
            shorter_of(reduced[i].cycle().geometry, std::move(tour), own_order(reduced[i].cycle()));
        solutions[members[i]].routes = {reduced[i].to_route(std::move(tour))};
    }
}

void solve_all(const Job& job, std::span<const Problem> problems, Options options,
               std::vector<Solution>& solutions) {
    options.time_limit.reset();  // It stops the work, but no one problem may use it up.
    job.begin("solve");
    std::map<Kind, std::vector<int>> kinds;
    for (int i = 0; i < std::ssize(problems); ++i) {
        const ProblemData& problem = ProblemData::of(problems[i]);
        if (fits_batch(problem)) {
            const bool has_free_end = CycleProblem(problem).cycle().geometry.size > problem.size();
            kinds[{problems[i].metric(), has_free_end,
                   std::bit_width(static_cast<unsigned>(problem.size())) / 2}]
                .push_back(i);
        } else {
            solutions[i] = solve_problem(job.part(i), problem, options);
        }
    }
    for (const auto& [kind, members] : kinds) {
        // A batch's stops are counted in 32 bits, and take memory all at once.
        const std::size_t most =
            std::max<std::size_t>(1, std::size_t{1} << 23 >> 2 * std::get<2>(kind));
        for (std::size_t first = 0; first < members.size(); first += most) {
            solve_kind(job.part(members[first]), problems,
                       std::span(members).subspan(first, std::min(most, members.size() - first)),
                       options, solutions);
        }
    }
}

}  // namespace

std::vector<Solution> solve_batch(std::span<const Problem> problems, const Options& options,
                                  const Clock& clock) {
    check_options(options, "solve_batch", {"effort", "solver"});
    check_local_search(options.solver, "solve_batch");
    for (std::size_t i = 0; i < problems.size(); ++i) {
        const auto& problem = ProblemData::of(problems[i]);
        try {
            check_problem(problem, options);
        } catch (const InvalidInput& fault) {
            throw invalid_input(the_problem(static_cast<std::int64_t>(i)), ": ", fault);
        }
    }
    std::vector<Solution> solutions(problems.size());
    const Report report = run(options, clock, [&](const Job& job) {
        solve_all(job, problems, options, solutions);
        parallel_for(
            static_cast<int>(problems.size()), [&](int i) { measure(problems[i], solutions[i]); },
            64);
    });
    for (Solution& solution : solutions) solution.report = report;
    return solutions;
}

}  // namespace detail

std::vector<Solution> solve_batch(std::span<const Problem> problems, const Options& options) {
    return detail::solve_batch(problems, options, detail::kSteadyClock);
}

}  // namespace gputsp
