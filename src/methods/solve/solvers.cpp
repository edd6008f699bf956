#include "methods/solve/solvers.hpp"

#include <gputsp/error.hpp>

#include "base/invariants.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "methods/solve/part.hpp"
#include "tsp/budget.hpp"
#include "tsp/decompose.hpp"
#include "tsp/reduce/pairs.hpp"
#include "tsp/solve_exactly.hpp"

namespace gputsp::detail {

std::vector<City> solve_by_nearest_neighbor(const Part& part);
std::vector<City> solve_by_nearest_insertion(const Part& part);
std::vector<City> solve_by_genetic_algorithm(const Part& part);

namespace {

struct Method {
    Solver id;
    std::string_view name;
    std::vector<City> (*on_host)(const Part&);  ///< Null for those that the backend runs.
    int usual_size;
    int most_stops;
};

constexpr int kAny = INT32_MAX;
constexpr Method kMethods[] = {
    {Solver::automatic, "the default solver", nullptr, 4000, kAny},
    {Solver::lin_kernighan, "Lin-Kernighan", nullptr, 4000, kAny},
    {Solver::two_opt, "2-opt", nullptr, 4000, kAny},
    {Solver::or_opt, "Or-opt", nullptr, 4000, kAny},
    {Solver::three_opt, "3-opt", nullptr, 4000, kAny},
    {Solver::eax, "EAX", nullptr, 4000, kAny},
    {Solver::exact, "the exact solver", nullptr, 80, kLargestExact},
    {Solver::nearest_neighbor, "nearest neighbour", solve_by_nearest_neighbor, 4000, kAny},
    {Solver::nearest_insertion, "nearest insertion", solve_by_nearest_insertion, 1000, 50'000},
    {Solver::genetic, "the genetic algorithm", solve_by_genetic_algorithm, 100, 2000},
};

const Method& method_of(Solver solver) {
    const auto* method = std::ranges::find(kMethods, solver, &Method::id);
    if (method == std::end(kMethods)) throw InvalidInput("unknown solver");
    return *method;
}

/// Turns a cycle in which `first` and `last` are neighbours into the path from one to the other.
/// With no `last`, it only makes the cycle begin at `first`.
void open_cycle(std::span<City> cycle, City first, City last) {
    // A path that returns to its beginning has that stop twice, side by side.
    const auto start = std::ranges::find(cycle, first);
    std::ranges::rotate(cycle, first == last && start[1] == last ? start + 1 : start);
    if (last != kNoCity && cycle.back() != last) std::ranges::reverse(cycle.subspan(1));
}

/// Solves a part as a problem of its own: `solve(geometry)` returns an order of its stops.
template <class Solve>
void solve_apart(const Geometry& geometry, std::span<City> part, const Solve& solve) {
    std::vector<City> order = solve(Stops::select(geometry, part).view());
    assert(visits_each_once(order, static_cast<int>(part.size())));
    for (City& stop : order) stop = part[stop];
    std::ranges::copy(order, part.begin());
}

/// In a part as it is given: the edge that closes a path, and those within directed stops.
bool is_fixed_after(const Geometry& geometry, City stop, bool ends_path) {
    return ends_path || (geometry.is_two_node() && !geometry.is_exit(stop));
}

/// For the parts that no batch can take, and for the exact solver: `solve(cycle)` returns a tour.
template <class Solve>
void solve_as_cycle(const Geometry& geometry, std::span<City> part, bool is_path,
                    const Solve& solve) {
    solve_apart(geometry, part, [&](const Geometry& own) {
        std::vector<Edge> edges;
        for (City stop = 0; stop < own.size; ++stop) {
            if (is_fixed_after(own, stop, is_path && stop + 1 == own.size))
                edges.push_back({stop, (stop + 1) % own.size});
        }
        const std::vector<Link> fixed = link_fixed_edges(edges, own.size);
        std::vector<City> tour = solve(Cycle{own, fixed});
        if (is_path) open_cycle(tour, 0, own.size - 1);
        return tour;
    });
}

SearchPlan plan_for(const Options& options, int stops, std::uint64_t seed) {
    const Moves moves = moves_of(options.solver);
    SearchPlan plan{.construct = true,
                    .moves = moves,
                    .to_optimum = moves != Moves::lin_kernighan,
                    .seed = seed};
    const auto level = static_cast<std::size_t>(options.effort);
    // Refinement has a search of its own.
    const bool is_final = moves == Moves::lin_kernighan && !options.refine;
    if (options.solver == Solver::eax) {
        plan.population = tuning::kNamedClusterPopulation[level];
    } else if (is_final && options.solver == Solver::automatic) {
        plan.population = tuning::kClusterPopulation[level].over(stops);
    } else if (is_final) {
        plan.kicks_per_city = static_cast<float>(tuning::kClusterKicks[level].over(stops));
    }
    return plan;
}

/// Runs the plan on the parts of up to `largest` stops, and gives the others to `solve_large`.
template <class Solve>
void run_batch(const Job& job, const Geometry& geometry, Lists& parts, bool are_paths,
               SearchPlan plan, int largest, const Solve& solve_large) {
    Lists batch;
    std::vector<int> members;
    std::vector<int> large;
    std::vector<std::uint8_t> fixed_after;
    for (int part = 0; part < parts.count(); ++part) {
        if (parts.size_of(part) > largest) {
            large.push_back(part);
        } else if (parts.size_of(part) > 3) {
            batch.append(parts[part]);
            members.push_back(part);
            for (const City& stop : parts[part]) {
                const bool ends_path = are_paths && &stop == &parts[part].back();
                fixed_after.push_back(is_fixed_after(geometry, stop, ends_path) ? 1 : 0);
            }
        }
    }
    const auto solve_one = [&](int i) {
        if (!job.deadline.has_passed())
            solve_as_cycle(geometry, parts[large[i]], are_paths, solve_large);
    };
    const auto count = static_cast<int>(large.size());
    if (&job.backend == &job.host) {
        parallel_tasks(count, solve_one);
    } else {
        std::ranges::for_each(indices(count), solve_one);
    }
    if (job.deadline.has_passed()) return;
    share_out_kicks(plan.kicks_per_city, batch.count(), job.backend.profile(), plan);
    job.backend.search_lists(geometry, batch, fixed_after, plan, job.deadline);
    for (int i = 0; i < batch.count(); ++i) {
        const std::span<City> part = parts[members[i]];
        open_cycle(batch[i], part.front(), are_paths ? part.back() : kNoCity);
        std::ranges::copy(batch[i], part.begin());
    }
}

/// The first climb starts from a greedy tour, and each further one from a random order.
void climb(const Job& job, const Geometry& geometry, Lists& parts, bool are_paths,
           const Options& options) {
    SearchPlan plan = plan_for(options, parts.offsets.back(), job.seed);
    const auto decompose = [&](const Cycle& cycle) {
        return find_tour(job.part(0), cycle,
                         {.effort = options.effort, .solver = options.solver, .fixed_plan = plan});
    };
    run_batch(job, geometry, parts, are_paths, plan, tuning::kLargestSearchedWhole, decompose);
    plan.construct = false;
    Random random(job.seed);
    for (int run = 1; run < options.solver_restarts.value_or(1) && !job.deadline.has_passed();
         ++run) {
        Lists attempt = parts;
        for (int part = 0; part < parts.count(); ++part) {
            if (parts.size_of(part) > 3)
                random.shuffle(attempt[part].subspan(1, parts.size_of(part) - 2));
        }
        run_batch(job, geometry, attempt, are_paths, plan, kLargestSmallTour,
                  [](const Cycle& cycle) { return indices(cycle.geometry.size); });
        parallel_tasks(parts.count(), [&](int part) {
            if (route_length(geometry, attempt[part]) < route_length(geometry, parts[part]))
                std::ranges::copy(attempt[part], parts[part].begin());
        });
    }
}

/// Each path runs from its first stop's exit to its last stop's entry.
void polish_directed(const Job& job, const Geometry& geometry, Lists& paths,
                     const SearchPlan& plan) {
    Lists doubled;
    for (int path = 0; path < paths.count(); ++path) {
        for (int i = 1; i < paths.size_of(path); ++i)
            doubled.items.insert(doubled.items.end(),
                                 {exit_of(paths[path][i - 1]), entry_of(paths[path][i])});
        doubled.close();
    }
    polish_parts(job, pair_up(geometry).view(), doubled, true, plan);
    for (int path = 0; path < paths.count(); ++path) {
        for (int i = 1; i < paths.size_of(path); ++i)
            paths[path][i] = stop_of_pair(doubled[path][2 * i - 1]);
    }
}

}  // namespace

int usual_part_size(Solver solver) { return method_of(solver).usual_size; }

void check_solver(const Options& options, int size) {
    const Method& method = method_of(options.solver);
    if (options.solver_restarts && moves_of(options.solver) == Moves::lin_kernighan) {
        throw InvalidInput(text(method.name, " takes no restarts; 2-opt, Or-opt and 3-opt do"));
    }
    if (options.solver_restarts.value_or(1) < 1)
        throw InvalidInput("the solver's restarts must be at least 1");
    if (size > method.most_stops) {
        throw InvalidInput(text(method.name, " takes at most ", method.most_stops,
                                " stops at a time, not ", size,
                                "; ask for more clusters, or use the default solver"));
    }
}

void solve_parts(const Job& job, const Geometry& geometry, Lists& parts, bool are_paths,
                 const Options& options) {
    check_solver(options, parts.largest());
    if (const auto on_host = method_of(options.solver).on_host) {
        return parallel_tasks(parts.count(), [&](int part) {
            if (parts.size_of(part) < 4 || job.deadline.has_passed()) return;
            solve_apart(geometry, parts[part], [&](const Geometry& own) {
                return on_host({own, are_paths, derive_seed(job.seed, part), job.deadline});
            });
        });
    }
    if (options.solver != Solver::exact) return climb(job, geometry, parts, are_paths, options);
    for (int part = 0; part < parts.count() && !job.deadline.has_passed(); ++part) {
        if (parts.size_of(part) < 4) continue;
        solve_as_cycle(geometry, parts[part], are_paths, [&](const Cycle& cycle) {
            return solve_exactly(job.part(part), cycle).tour;
        });
    }
}

void polish_parts(const Job& job, const Geometry& geometry, Lists& parts, bool are_paths,
                  const SearchPlan& plan) {
    if (geometry.is_directed()) return polish_directed(job, geometry, parts, plan);
    run_batch(job, geometry, parts, are_paths, plan, tuning::kLargestSearchedWhole,
              [&](const Cycle& cycle) {
                  return refine_tour(job.part(0), cycle, {.fixed_plan = plan},
                                     indices(cycle.geometry.size));
              });
}

std::vector<City> descend_from(const Job& job, const Cycle& cycle, const std::vector<City>& tour,
                               const Options& options) {
    SearchPlan plan = plan_for(options, cycle.geometry.size, job.seed);
    plan.construct = false;
    if (!cycle.fixed.empty()) return refine_tour(job, cycle, {.fixed_plan = plan}, tour);
    Lists whole;
    whole.append(tour);
    polish_parts(job, cycle.geometry, whole, false, plan);
    return {whole.items.begin(), whole.items.end()};
}

}  // namespace gputsp::detail
