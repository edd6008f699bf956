// Contexts, and solving from the device's memory.
#include <gputsp/solve.hpp>

#include "api/check_options.hpp"
#include "api/run.hpp"
#include "tsp/budget.hpp"
#include "tsp/decompose.hpp"

namespace gputsp {
namespace detail {
namespace {

using Solve = std::function<Buffer<City>(const Job&, const Problems&)>;

void check_request(const DeviceBatch& batch, const Options& options, std::string_view function) {
    check_local_search(options.solver, function);
    if (batch.axes != 2 && batch.axes != 3)
        throw InvalidInput(text("points have 2 or 3 axes, not ", batch.axes));
    if (batch.axes == 3) check_third_axis(batch.metric);
    if (options.backend == Backend::cpu)
        throw InvalidInput("the CPU backend cannot read the device's memory");
}

/// Where the caller's routes and their lengths go.
struct Output {
    int* routes;
    double* lengths;
    bool is_batch;
};

DeviceSolution solve_resident(const DeviceBatch& batch, Output output, Options options,
                              const Solve& solve) {
    std::optional<Context> own;
    if (options.context == nullptr) options.context = &own.emplace(DeviceSetup{options.device});
    options.backend = Backend::cuda;
    CudaBackend& device = *ContextData::of(*options.context).backend;
    std::visit([&](const auto* points) { device.check_pointer(points, "the array of points"); },
               batch.points);
    device.check_pointer(output.routes, "the array for the tour");
    if (const auto* offsets = std::get_if<const int*>(&batch.sizes))
        device.check_pointer(*offsets, "the array of offsets");
    if (output.lengths != nullptr)
        device.check_pointer(output.lengths, "the array for the lengths");
    // Nothing tells on which stream the points are being written.
    if (own) device.wait_for_device();

    DeviceSolution solution;
    solution.report = run(options, kSteadyClock, {}, [&](const Job& job) {
        const std::unique_ptr<ResidentProblems> resident = device.reside(batch, output.is_batch);
        const auto [least, most] = resident->size_range();
        constexpr int kLargestMember = 65'000;
        static_assert(kLargestMember < kLargestSmallTour);
        if (output.is_batch && most > kLargestMember) {
            throw InvalidInput(text("a problem of a batch has at most ", kLargestMember,
                                    " points, not ", most, "; solve_on_device takes any number"));
        }
        check_shape(batch.shape, least);
        if (batch.shape.end == batch.shape.start) check_shape(batch.shape, most);
        solution.length =
            resident->write(solve(job, resident->gather()).data(), output.routes, output.lengths);
    });
    return solution;
}

/// Makes a cycle of `ResidentProblems` keep the ends that `shape` has.
void put_ends_in_place(const Shape& shape, std::vector<City>& tour) {
    const auto free_end = static_cast<City>(tour.size()) - 1;
    std::erase(tour, free_end);
    const auto find_last = [&] { return std::ranges::find(tour, free_end - 1); };
    std::ranges::rotate(tour, shape.start ? std::ranges::find(tour, 0) : find_last() + 1);
    if (shape.end) std::reverse(find_last(), tour.end());
    tour.push_back(free_end);
}

Buffer<City> solve_one(const Job& job, const Geometry& geometry, const Shape& shape,
                       const Options& options) {
    std::vector<Edge> ends;
    if (shape.open && shape.start && geometry.size > 2) ends.push_back({0, geometry.size - 1});
    if (shape.open && shape.end && geometry.size > 2)
        ends.push_back({geometry.size - 2, geometry.size - 1});
    const std::vector<Link> fixed = link_fixed_edges(ends, geometry.size);
    Decomposition decomposition(job, {geometry, fixed}, goal_of(options));
    decomposition.build();
    if (!ends.empty()) {
        std::vector<City> tour = decomposition.workspace().tour();
        put_ends_in_place(shape, tour);
        decomposition.workspace().load(tour);
    }
    decomposition.refine();
    Buffer<City> tour(job.backend.memory(), geometry.size);
    decomposition.workspace().write_tour(tour.data());
    return tour;
}

}  // namespace
}  // namespace detail

Context::Context(const DeviceSetup& setup) : data_(std::make_unique<detail::ContextData>()) {
    data_->backend = detail::make_cuda_backend(setup);
}
Context::Context(Context&&) noexcept = default;
Context& Context::operator=(Context&&) noexcept = default;
Context::~Context() = default;

DeviceSolution solve_on_device(const DeviceProblem& problem, int* tour, const Options& options) {
    const DeviceBatch batch{problem.points, 1, problem.size, problem.metric, problem.axes,
                            problem.shape};
    detail::check_options(options, "solve_on_device", {"effort", "target_length", "solver"});
    detail::check_points(problem.size, problem.metric);
    detail::check_request(batch, options, "solve_on_device");
    DeviceSolution solution = detail::solve_resident(
        batch, {tour, nullptr, false}, options,
        [&](const detail::Job& job, const detail::Problems& problems) {
            return detail::solve_one(job, problems.geometry, problem.shape, options);
        });
    detail::note_target(options, solution.length, solution.report);
    return solution;
}

DeviceSolution solve_batch_on_device(const DeviceBatch& batch, int* tours, double* lengths,
                                     const Options& options) {
    detail::check_options(options, "solve_batch_on_device", {"effort", "solver"});
    if (batch.count < 0)
        throw InvalidInput(detail::text("a batch cannot have ", batch.count, " problems"));
    const int* const each = std::get_if<int>(&batch.sizes);
    detail::check_points(each != nullptr && batch.count > 0 ? *each : 1, batch.metric);
    detail::check_request(batch, options, "solve_batch_on_device");
    if (batch.count == 0) return {.report = {.backend = Backend::cuda}};
    return detail::solve_resident(batch, {tours, lengths, true}, options,
                                  [&](const detail::Job& job, const detail::Problems& problems) {
                                      job.begin("solve");
                                      return job.backend.solve_problems(
                                          problems, batch_plan(job, options, problems),
                                          job.deadline);
                                  });
}

int device_count() { return detail::count_devices(); }

}  // namespace gputsp
