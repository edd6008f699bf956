// The frame around every call of the API: threads, backend, clock and report.
#pragma once

#include "api/choose_backend.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

struct ContextData {
    std::unique_ptr<CudaBackend> backend;
    std::atomic<bool> is_busy = false;

    /// Throws `InvalidInput` if the context was moved from.
    [[nodiscard]] static ContextData& of(Context& context);
    /// As `CudaBackend::use`. Throws `InvalidInput` if another call is using the context.
    void use(const std::function<void(ComputeBackend&)>& work);
};

/// Calls `work` on the backend that the options choose. Under `Backend::automatic` it calls it
/// again on the CPU if the device fails.
[[nodiscard]] Report run(const Options& options, const Clock& clock, const Demand& demand,
                         const std::function<void(const Job&)>& work);

/// Sets the lengths from the routes, which it checks.
void measure(const Problem& problem, Solution& solution);

/// Makes the report say so if `reached` meets the options' target.
void note_target(const Options& options, double reached, Report& report);

}  // namespace gputsp::detail
