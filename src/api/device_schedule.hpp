// A GPU's tours without a GPU, for tests and benchmarks at sizes beyond the simulator.
#pragma once

#include "tsp/job.hpp"

namespace gputsp::detail {

/// Returns `work(job)`, for a job whose backend is the CPU searching as a device does.
template <class Work>
[[nodiscard]] auto with_device_schedule(const Work& work, std::uint64_t seed = Options().seed) {
    const auto device = make_cpu_backend({.is_wide = true});
    const auto host = make_cpu_backend();
    const Deadline never;
    return work(Job{*device, *host, never, seed});
}

}  // namespace gputsp::detail
