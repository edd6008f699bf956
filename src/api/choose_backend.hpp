// Whether `Backend::automatic` takes a GPU. It rests on a model, not on measured times;
// docs/cuda.md has its assumptions. It counts the machine's cores and not the threads that a call
// asks for, so those never change a result.
#pragma once

#include <gputsp/options.hpp>
#include <span>

#include "cuda/cuda_backend.hpp"
#include "model/problem_data.hpp"

namespace gputsp::detail {

/// What a backend's own schedule does for each city.
struct Search {
    double kicks = 0;
    int population = 0;
};

/// The work of a call that either backend could do.
struct Demand {
    double cities = 0;  ///< 0 where the host would do much of the work anyway.
    Search on_host{}, on_device{};
    double seconds = Deadline::kNever;  ///< The time limit.
    bool fills_limit = false;           ///< Then the searches are as long as that.
};

[[nodiscard]] Demand demand_of(const ProblemData& problem, const Options& options);
[[nodiscard]] Demand demand_of(std::span<const Problem> problems, const Options& options);

/// No GPU is quicker than this one, so a demand that it loses needs no look at the real one.
inline constexpr Gpu kIdealGpu{256, 256 << 10, 3e9};

[[nodiscard]] bool is_clearly_ahead(const Gpu& gpu, int cores, const Demand& demand);

}  // namespace gputsp::detail
