// Whether `Backend::automatic` takes a GPU, by a forecast of both backends' times. It counts the
// machine's cores and not the threads that a call asks for, so those never change a result.
#pragma once

#include <gputsp/options.hpp>
#include <span>

#include "cuda/cuda_backend.hpp"
#include "model/problem_data.hpp"

namespace gputsp::detail {

/// What a backend's own schedule does for each city.
struct Search {
    double first_tour = 1;  ///< Less for one that is made in haste.
    double kicks = 0;
    double members = 0;  ///< Of a population, weighed by the size of its tours.
    int evolved = 0;     ///< The cities of the largest tour that evolves.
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

[[nodiscard]] double seconds_on(int cores, double cities, const Search& search);
/// Without CUDA's start.
[[nodiscard]] double seconds_on(const Gpu& gpu, double cities, const Search& search);

[[nodiscard]] bool is_clearly_ahead(const Gpu& gpu, int cores, const Demand& demand);

}  // namespace gputsp::detail
