// Contexts, and solving from the device's memory.
#include <gputsp/solve.hpp>

#include "api/check_options.hpp"
#include "api/run.hpp"
#include "pipeline/decompose.hpp"

namespace gputsp {

Context::Context(const DeviceSetup& setup) : data_(std::make_unique<detail::ContextData>()) {
    data_->backend = detail::make_cuda_backend(setup);
}
Context::Context(Context&&) noexcept = default;
Context& Context::operator=(Context&&) noexcept = default;
Context::~Context() = default;

DeviceSolution solve_on_device(const DeviceProblem& problem, int* tour, const Options& options) {
    detail::check_options(options, "solve_on_device", {"effort", "target_length", "solver"});
    detail::check_local_search(options.solver, "solve_on_device");
    detail::check_points(problem.size, problem.metric);
    if (options.backend == Backend::cpu)
        throw InvalidInput("the CPU backend cannot read the device's memory");

    Options on_device = options;
    std::optional<Context> own;
    if (options.context == nullptr) on_device.context = &own.emplace();
    on_device.backend = Backend::cuda;
    detail::CudaBackend& device = *detail::ContextData::of(*on_device.context).backend;
    detail::Geometry geometry{.metric = problem.metric, .size = problem.size, .on_device = true};
    if (const auto* narrow = std::get_if<const float*>(&problem.points)) {
        device.check_pointer(geometry.narrow_points = *narrow, "the array of points");
    } else {
        device.check_pointer(geometry.points = std::get<const double*>(problem.points),
                             "the array of points");
    }
    device.check_pointer(tour, "the array for the tour");

    DeviceSolution solution;
    solution.report = detail::run(on_device, detail::kSteadyClock, [&](const detail::Job& job) {
        detail::Decomposition decomposition(job, {geometry}, detail::goal_of(options));
        decomposition.build();
        decomposition.refine();
        solution.length = decomposition.workspace().write_shortest(tour);
    });
    detail::note_target(options, solution.length, solution.report);
    return solution;
}

}  // namespace gputsp
