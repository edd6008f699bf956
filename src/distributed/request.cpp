#include "distributed/request.hpp"

#include <sched.h>

#include "cost/geometry.hpp"

namespace gputsp::detail {
namespace {

/// What would make the ranks part ways.
struct Terms {
    Metric metric;
    std::int64_t first_number;
    Effort effort;
    std::uint64_t seed;
    bool has_limit, has_checkpoints;

    friend bool operator==(const Terms&, const Terms&) = default;
};

/// A solve of one stop checks the metric, the options and the device as any other does.
Report try_out(const DistributedProblem& problem, const Options& options) {
    return solve(
               Problem({{0, 0}}, problem.metric, std::vector(problem.heights.empty() ? 0 : 1, 0.0)),
               options)
        .report;
}

void check_stops(const DistributedProblem& problem, const Space& space, std::int64_t first_own) {
    const std::size_t size = problem.points.size();
    if (size > Problem::kMaxStops)
        throw InvalidInput(text("a rank may have ", Problem::kMaxStops, " stops at most, not ",
                                size, "; take more ranks"));
    if (space.has_z && problem.heights.size() != size)
        throw InvalidInput(
            text("a rank has ", problem.heights.size(), " heights for ", size, " stops"));
    const Geometry geometry{problem.metric, static_cast<int>(size),
                            reinterpret_cast<const double*>(problem.points.data()),
                            space.has_z ? problem.heights.data() : nullptr};
    for (int stop = 0; stop < geometry.size; ++stop) {
        if (!geometry.is_in_range(stop))
            throw bad_coordinates(problem.first_number + first_own + stop, problem.metric);
    }
}

/// The launcher may have bound each rank to cores of its own, or some ranks to one socket.
int share_cores(const Ranks& node) {
    cpu_set_t own;
    CPU_ZERO(&own);
    sched_getaffinity(0, sizeof own, &own);
    int sharers = 0;
    for (cpu_set_t& other : node.collect(own)) {
        CPU_AND(&other, &other, &own);
        sharers += CPU_COUNT(&other) > 0 ? 1 : 0;
    }
    return sharers == 0 ? 0 : std::max(1, CPU_COUNT(&own) / sharers);
}

}  // namespace

Options own_options(const Ranks& all, const DistributedOptions& given) {
    const Ranks node = all.on_this_node();
    const int cores = share_cores(node);
    const int devices =
        given.backend == Backend::cpu || given.context != nullptr ? 0 : device_count();
    return {.effort = given.effort,
            .time_limit = given.time_limit,
            .backend = given.backend,
            .context = given.context,
            .threads = given.threads == 0 ? cores : given.threads,
            .seed = given.seed,
            .device = devices > 0 ? std::optional(node.rank() % devices) : std::nullopt};
}

Space check_request(const Ranks& all, const DistributedProblem& problem,
                    const DistributedOptions& options, const Options& own, Report& report) {
    if (!all.all_have(Terms{problem.metric, problem.first_number, own.effort, own.seed,
                            own.time_limit.has_value(), options.on_improvement != nullptr}))
        throw InvalidInput(
            "the ranks differ in their metric, first number, effort, seed, time limit or "
            "checkpoints");
    const std::vector<std::int64_t> offsets = all.offsets(std::ssize(problem.points));
    const Space space{problem.metric, all.sum(problem.heights.size()) > 0, offsets.back()};
    all.agree([&] {
        if (space.stops == 0) throw InvalidInput("a problem needs at least one stop");
        if (problem.first_number < 0 || problem.first_number > INT64_MAX - space.stops)
            throw InvalidInput(text("the stops cannot be numbered from ", problem.first_number));
        if (!(options.improvement_seconds >= 0))
            throw InvalidInput(
                text("checkpoints cannot be ", options.improvement_seconds, " s apart"));
        const Report tried = try_out(problem, own);
        std::tie(report.backend, report.device) = std::tie(tried.backend, tried.device);
        check_stops(problem, space, offsets[all.rank()]);
    });
    return space;
}

}  // namespace gputsp::detail
