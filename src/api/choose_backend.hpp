// Whether `Backend::automatic` takes a GPU. It rests on a model, not on measured times;
// docs/cuda.md has its assumptions. The threads play no part, so they never change a result.
#pragma once

#include <gputsp/options.hpp>
#include <span>

#include "cuda/cuda_backend.hpp"
#include "problem/problem_data.hpp"

namespace gputsp::detail {

/// The work of a call that either backend could do.
struct Demand {
    double cities = 0;  ///< 0 where the host would do much of the work anyway.
    double kicks = 0;   ///< For each city.
    int population = 0;
    double seconds = Deadline::kNever;  ///< The time limit.
};

[[nodiscard]] Demand demand_of(const ProblemData& problem, const Options& options);
[[nodiscard]] Demand demand_of(std::span<const Problem> problems, const Options& options);

/// No card is quicker than this one, so a demand that it loses needs no look at the real one.
inline constexpr Card kIdealCard{256, 256 << 10, 3e9};

[[nodiscard]] bool is_clearly_ahead(const Card& card, const Demand& demand);

}  // namespace gputsp::detail
