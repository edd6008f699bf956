#include "measure.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <utility>

#include "base/clock.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "common/process.hpp"

namespace gputsp::app {
namespace {

using detail::kSteadyClock;

Run run_once(const Workload& workload, const Options& options) {
    const double begun = kSteadyClock.seconds();
    std::vector<Solution> solutions;
    if (workload.is_batch) {
        solutions = solve_batch(workload.problems, options);
    } else {
        solutions.push_back(solve(workload.problems[0], options));
    }
    Run run{.seconds = kSteadyClock.seconds() - begun, .report = std::move(solutions[0].report)};
    for (const Solution& solution : solutions) run.length += solution.length;
    run.length /= static_cast<double>(solutions.size());
    return run;
}

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

}  // namespace

Workload make_workload(Distribution distribution, int cities, int batch) {
    Workload workload{
        .name = detail::text(batch, " tours of ", cities), .problems = {}, .is_batch = batch > 0};
    for (int i = 0; i < batch; ++i) {
        Instance member = generate(distribution, cities, detail::derive_seed(cities, i));
        workload.problems.emplace_back(std::move(member.points), member.metric);
    }
    if (workload.is_batch) return workload;
    Instance instance = generate(distribution, cities);
    workload.name = instance.name;
    workload.problems.emplace_back(std::move(instance.points), instance.metric);
    workload.best_known = instance.best_known;
    return workload;
}

double Measurement::seconds() const {
    if (warm.empty()) return cold.seconds;
    return (warm[(warm.size() - 1) / 2].seconds + warm[warm.size() / 2].seconds) / 2;
}

std::optional<double> Measurement::gap_percent() const {
    if (!best_known) return std::nullopt;
    return 100 * (typical().length / *best_known - 1);
}

bool Measurement::has_met_target() const {
    const auto meets = [&](const Run& run) { return run.report.stopped == Stopped::target; };
    return !target || (meets(cold) && std::ranges::all_of(warm, meets));
}

Measurement measure(const Workload& workload, Options options, int repeats) {
    const bool times_kernels = std::exchange(options.time_kernels, false);
    Measurement measurement{
        .name = workload.name,
        .cities = workload.problems[0].size(),
        .batch = workload.is_batch ? static_cast<int>(workload.problems.size()) : 0,
        .threads = options.threads > 0 ? options.threads : Process::default_threads(),
        .target = options.target_length,
        .best_known = workload.best_known,
        .cold = run_once(workload, options)};

    std::optional<Context> context;
    if (measurement.cold.report.backend == Backend::cuda && (repeats > 0 || times_kernels)) {
        options.context = &context.emplace();
        // This run also leaves the context with all the memory that the warm ones need.
        Options first = options;
        first.time_kernels = times_kernels;
        measurement.kernels = run_once(workload, first).report.kernels;
    }
    for (int i = 0; i < repeats; ++i) {
        Run run = run_once(workload, options);
        if (Process::exit_status() != 0) break;  // It was cut short, so its time means nothing.
        measurement.warm.push_back(std::move(run));
    }
    std::ranges::sort(measurement.warm, {}, &Run::seconds);
    measurement.peak_megabytes = peak_megabytes();
    return measurement;
}

double start_cuda() {
    const double begun = kSteadyClock.seconds();
    const Context context;
    return kSteadyClock.seconds() - begun;
}

}  // namespace gputsp::app
