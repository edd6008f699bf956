#include "api/run.hpp"

#include <gputsp/error.hpp>

#include "base/parallel.hpp"
#include "base/text.hpp"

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

Report run(const Options& options, const Clock& clock,
           const std::function<void(const Job&)>& work) {
    const Deadline deadline(options.time_limit.value_or(Deadline::kNever), options.interrupt,
                            clock);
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

    const bool insists = options.backend == Backend::cuda;
    if (insists || (options.backend == Backend::automatic &&
                    (options.context != nullptr || has_cuda_device()))) {
        try {
            std::optional<Context> own;
            ContextData::of(options.context != nullptr ? *options.context : own.emplace())
                .use(run_on);
        } catch (const OutOfDeviceMemory& error) {
            if (insists) throw;
            report.fallback = error.what();
        }
    }
    if (report.backend == Backend::cpu) run_on(*host);
    if (deadline.was_noticed())
        report.stopped = deadline.is_interrupted() ? Stopped::interrupted : Stopped::time_limit;
    report.seconds = deadline.elapsed();
    return report;
}

void measure(const Problem& problem, Solution& solution) {
    try {
        solution.route_lengths = problem.check(solution.routes, solution.added_depots);
    } catch (const InvalidInput& fault) {
        throw Error(text("internal fault, please report it: ", fault.what()));
    }
    solution.length =
        std::accumulate(solution.route_lengths.begin(), solution.route_lengths.end(), 0.0);
    solution.longest_route = std::ranges::max(solution.route_lengths);
    if (solution.lower_bound)
        solution.lower_bound =
            solution.optimal ? solution.length : std::min(*solution.lower_bound, solution.length);
}

void note_target(const Options& options, double reached, Report& report) {
    if (reached <= options.target_length.value_or(-1) && report.stopped != Stopped::interrupted)
        report.stopped = Stopped::target;
}

}  // namespace gputsp::detail
