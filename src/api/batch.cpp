// Many problems at once. Those of one kind and of similar size are laid end to end and go to the
// backend as a single batch; the few that no batch can take follow one by one.
#include "api/batch.hpp"

#include <bit>
#include <gputsp/error.hpp>
#include <gputsp/solve.hpp>
#include <map>

#include "api/check_options.hpp"
#include "api/run.hpp"
#include "api/solve_problem.hpp"
#include "api/with_clock.hpp"
#include "base/message.hpp"
#include "base/parallel.hpp"
#include "cost/staged_geometry.hpp"
#include "tsp/budget.hpp"
#include "tsp/decompose.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp {
namespace detail {
namespace {

/// The metric, whether an end is free, and the size to a factor of four.
using Kind = std::tuple<Metric, bool, int>;

/// Problems end to end, each in an order that meets its constraints.
struct Concatenation {
    Stops stops;
    Lists orders;  ///< For each of `stops`, its number in its own problem.
    std::vector<std::uint8_t> fixed_after;

    void append(const Cycle& cycle) {
        const Geometry& geometry = cycle.geometry;
        const std::vector<City> order =
            cycle.fixed.empty() ? indices(geometry.size) : repair(cycle, indices(geometry.size));
        orders.append(order);
        for (const City stop : order) {
            stops.points.push_back({geometry.point(stop).x, geometry.point(stop).y});
            if (geometry.groups != nullptr) stops.groups.push_back(geometry.groups[stop]);
        }
        if (cycle.fixed.empty()) return;
        fixed_after.resize(orders.items.size() - order.size());
        for (int i = 0; i < geometry.size; ++i)
            fixed_after.push_back(cycle.fixed[order[i]].has(order[(i + 1) % geometry.size]) ? 1
                                                                                            : 0);
    }

    /// Returns each problem's own stops in their new order.
    [[nodiscard]] Lists solve(const Job& job, const Options& options) {
        if (!fixed_after.empty()) fixed_after.resize(orders.items.size());
        Memory& memory = job.backend.memory();
        const StagedGeometry staged(memory, stops.view());
        const auto offsets = Buffer<int>::upload(memory, orders.offsets);
        const auto fixed = Buffer<std::uint8_t>::upload(memory, fixed_after);
        const Problems problems{
            staged.view(), {offsets.data(), orders.count(), orders.largest()}, fixed.data()};
        Lists tours{
            job.backend.solve_problems(problems, batch_plan(job, options, problems), job.deadline)
                .download(),
            orders.offsets};
        for (City& stop : tours.items) stop = orders.items[stop];
        return tours;
    }
};

void solve_kind(const Job& job, std::span<const Problem> problems, std::span<const int> members,
                const Options& options, std::vector<Solution>& solutions) {
    Concatenation all;
    all.stops.metric = problems[members[0]].metric();
    std::vector<CycleProblem> reduced;
    reduced.reserve(members.size());
    for (const int member : members)
        all.append(reduced.emplace_back(ProblemData::of(problems[member])).cycle());
    const Lists tours = all.solve(job, options);
    parallel_for(
        tours.count(),
        [&](int i) {
            const Cycle cycle = reduced[i].cycle();
            solutions[members[i]].routes = {reduced[i].to_route(
                shorter_of(cycle.geometry, {tours[i].begin(), tours[i].end()}, own_order(cycle)))};
        },
        64);
}

}  // namespace

std::vector<Solution> solve_problems(const Job& job, std::span<const Problem> problems,
                                     Options options) {
    std::vector<Solution> solutions(problems.size());
    options.time_limit.reset();  // It stops the work, but no one problem may use it up.
    job.begin("solve");
    std::map<Kind, std::vector<int>> kinds;
    std::vector<int> singles;
    for (int i = 0; i < std::ssize(problems); ++i) {
        const ProblemData& problem = ProblemData::of(problems[i]);
        if (fits_batch(problem, options)) {
            const bool has_free_end = CycleProblem(problem).cycle().geometry.size > problem.size();
            kinds[{problems[i].metric(), has_free_end,
                   std::bit_width(static_cast<unsigned>(problem.size())) / 2}]
                .push_back(i);
        } else {
            singles.push_back(i);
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
    // A time limit then cuts short the fewest.
    std::ranges::stable_sort(singles, {}, [&](int i) { return problems[i].size(); });
    for (const int i : singles) {
        try {
            solutions[i] = solve_problem(job.part(i), ProblemData::of(problems[i]), options);
        } catch (const NoSolution& failure) {
            throw Message(the_problem(i), ": ", failure).as_error<NoSolution>();
        }
    }
    return solutions;
}

std::vector<Solution> solve_batch(std::span<const Problem> problems, const Options& options,
                                  const Clock& clock) {
    check_options(options, "solve_batch", {"effort", "solver"});
    check_local_search(options.solver, "solve_batch");
    for (std::size_t i = 0; i < problems.size(); ++i) {
        const auto& problem = ProblemData::of(problems[i]);
        try {
            check_problem(problem, options);
        } catch (const InvalidInput& error) {
            throw invalid_input(the_problem(static_cast<std::int64_t>(i)), ": ", error);
        }
    }
    std::vector<Solution> solutions;
    Report report = run(options, clock, demand_of(problems, options), [&](const Job& job) {
        solutions = solve_problems(job, problems, options);
        parallel_for(
            static_cast<int>(problems.size()), [&](int i) { measure(problems[i], solutions[i]); },
            64);
    });
    std::vector<KernelTime> kernels =
        std::exchange(report.kernels, {});  // Too long to copy to each.
    for (Solution& solution : solutions) solution.report = report;
    if (!solutions.empty()) solutions[0].report.kernels = std::move(kernels);
    return solutions;
}

}  // namespace detail

std::vector<Solution> solve_batch(std::span<const Problem> problems, const Options& options) {
    return detail::solve_batch(problems, options, detail::kSteadyClock);
}

}  // namespace gputsp
