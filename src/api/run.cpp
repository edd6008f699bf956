#include "api/run.hpp"

#include <gputsp/error.hpp>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "check/standing.hpp"
#include "check/unserved.hpp"
#include "model/targets.hpp"
#include "tsp/reduce/strokes.hpp"

namespace gputsp::detail {

ContextData& ContextData::of(Context& context) {
    if (!context.data_) throw InvalidInput("the context was moved from");
    return *context.data_;
}

void ContextData::use(const std::function<void(ComputeBackend&)>& work) {
    if (is_busy.exchange(true))
        throw InvalidInput("the context is serving another call; give each thread its own");
    try {
        backend->use(work);
    } catch (...) {
        is_busy = false;
        throw;
    }
    is_busy = false;
}

namespace {

/// Throws `DeviceError` if the demand is worth a GPU, and the one that is there is too old.
bool wants_device(const Options& options, const Demand& demand) {
    if (options.backend != Backend::automatic) return options.backend == Backend::cuda;
    if (options.context != nullptr) return true;
    if (!is_clearly_ahead(kIdealGpu, core_count(), demand)) return false;
    const std::optional<Gpu> gpu = find_gpu(options.device);
    return gpu && is_clearly_ahead(*gpu, core_count(), demand);
}

std::vector<KernelTime> slowest_first(const KernelTotals& totals) {
    std::vector<KernelTime> kernels;
    for (const auto& [name, total] : totals)
        kernels.push_back({name, total.launches, total.seconds});
    std::ranges::stable_sort(kernels, std::greater(), &KernelTime::seconds);
    return kernels;
}

void measure_trips(const Problem& problem, Solution& solution) {
    std::vector<Trip> trips =
        problem.check_fleet(solution.routes, solution.route_vehicles, solution.added_depots);
    solution.cost = standing_of(problem, solution.routes, trips).cost;
    for (Trip& trip : trips) {
        solution.route_lengths.push_back(trip.length);
        solution.route_loads.push_back(trip.load);
        solution.route_durations.push_back(trip.duration);
        if (trip.arrivals.empty()) continue;
        solution.route_arrivals.push_back(std::move(trip.arrivals));
        solution.route_starts.push_back(std::move(trip.starts));
    }
    const ProblemData& data = ProblemData::of(problem);
    if (!data.fleet.prizes.empty() || data.fleet.are_stops_optional)
        solution.unserved = explain_unserved(data, stops_left_out(data, solution.routes));
}

void measure_strokes(const Problem& problem, Solution& solution) {
    const std::vector<int>& route = solution.routes[0];
    const std::vector<bool> is_reversed = best_directions(ProblemData::of(problem), route);
    solution.reversed = indices(problem.size());
    std::erase_if(solution.reversed, [&](int stroke) { return !is_reversed[stroke]; });
    solution.route_lengths = {problem.check_strokes(route, solution.reversed)};
}

}  // namespace

Report run(const Options& options, const Clock& clock, const Demand& demand,
           const std::function<void(const Job&)>& work) {
    const double limit = options.time_limit.value_or(Deadline::kNever);
    Deadline deadline(limit, options.interrupt, clock);
    const std::unique_ptr<ComputeBackend> host = make_cpu_backend();
    Report report;
    const auto run_on = [&](ComputeBackend& backend) {
        Monitor monitor(backend, deadline, options.on_progress);
        with_threads(options.threads,
                     [&] { work({backend, *host, deadline, options.seed, &monitor}); });
        report.stages = monitor.finish();
        report.device = backend.device_name();
        report.backend = &backend == host.get() ? Backend::cpu : Backend::cuda;
    };

    try {
        if (wants_device(options, demand)) {
            std::optional<Context> own;
            ContextData& context = ContextData::of(options.context != nullptr
                                                       ? *options.context
                                                       : own.emplace(DeviceSetup{options.device}));
            // Starting CUDA can take longer than a short limit, and the search needs some of it.
            if (own) deadline.leave_at_least(limit / 2);
            context.use([&](ComputeBackend& backend) {
                if (!options.time_kernels) return run_on(backend);
                report.kernels =
                    slowest_first(context.backend->time_kernels([&] { run_on(backend); }));
            });
        }
    } catch (const DeviceError& error) {
        const bool lacks_memory = dynamic_cast<const OutOfDeviceMemory*>(&error) != nullptr;
        if (options.backend == Backend::cuda || (options.context != nullptr && !lacks_memory))
            throw;
        report = {.fallback = error.what()};
    }
    if (report.backend == Backend::cpu) run_on(*host);
    if (deadline.was_noticed())
        report.stopped = deadline.is_interrupted() ? Stopped::interrupted : Stopped::time_limit;
    report.seconds = deadline.elapsed();
    return report;
}

void measure(const Problem& problem, Solution& solution) {
    const ProblemData& data = ProblemData::of(problem);
    try {
        if (data.has_fleet()) {
            measure_trips(problem, solution);
        } else if (data.strokes) {
            measure_strokes(problem, solution);
        } else {
            solution.route_lengths = problem.check(solution.routes);
        }
    } catch (const InvalidInput& error) {
        throw Error(text("internal fault, please report it: ", error.what()));
    }
    solution.length =
        std::accumulate(solution.route_lengths.begin(), solution.route_lengths.end(), 0.0);
    if (!solution.routes.empty()) solution.longest_route = std::ranges::max(solution.route_lengths);
    if (!data.has_fleet()) solution.cost = solution.length;
    if (solution.lower_bound)
        solution.lower_bound =
            solution.optimal ? solution.length : std::min(*solution.lower_bound, solution.length);
}

void note_target(const Options& options, double reached, Report& report) {
    if (meets_target(reached, options.target_length) && report.stopped != Stopped::interrupted)
        report.stopped = Stopped::target;
}

}  // namespace gputsp::detail
