// Times one instance, or one batch, on one backend.
#pragma once

#include <gputsp/solve.hpp>

#include "common/instances.hpp"

namespace gputsp::app {

/// What one call solves.
struct Workload {
    std::string name;
    std::vector<Problem> problems;
    bool is_batch = false;
    std::optional<double> best_known{};
};

/// One instance or, if `batch` is above 0, a batch of so many.
[[nodiscard]] Workload make_workload(Distribution distribution, int cities, int batch);

/// One call, timed from outside.
struct Run {
    double seconds = 0;
    double length = 0;  ///< The mean of a batch's tours.
    Report report{};
};

struct Measurement {
    std::string name;
    int cities = 0;
    int batch = 0;
    int threads = 0;
    std::optional<double> target{};
    std::optional<double> best_known{};
    /// The first call has no context, so it allocates all its memory, and may start CUDA.
    Run cold{};
    /// On a GPU these share a context. The quickest comes first.
    std::vector<Run> warm{};
    std::vector<KernelTime> kernels{};
    double peak_megabytes = 0;

    /// The middle one of the warm runs, or else the cold one.
    [[nodiscard]] const Run& typical() const { return warm.empty() ? cold : warm[warm.size() / 2]; }
    /// The median of the warm runs, or else the cold one's time.
    [[nodiscard]] double seconds() const;
    [[nodiscard]] std::optional<double> gap_percent() const;
    /// Whether every run has met the target, if there is one.
    [[nodiscard]] bool has_met_target() const;
};

/// A cold run and then `repeats` warm ones, or fewer after a signal. With `Options::time_kernels`,
/// the kernels are timed in a run of their own, since the events would slow the others.
[[nodiscard]] Measurement measure(const Workload& workload, Options options, int repeats);

/// The seconds until there is a context. Throws `DeviceError` if there can be none.
[[nodiscard]] double start_cuda();

}  // namespace gputsp::app
