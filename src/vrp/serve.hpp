// The uses of the pool of unserved requests: first routes, a way out of violations, and fewer
// vehicles.
#pragma once

#include "vrp/anneal.hpp"
#include "vrp/phases.hpp"

namespace gputsp::detail {

/// First routes, by ruin and recreate from none. They break no limit, but may leave requests out.
[[nodiscard]] Plan construct(Sweeper& sweeper, std::uint64_t seed);

/// What a stage may spend: iterations for each of two threads, or if it has them, seconds.
struct Allowance {
    double iterations;
    double seconds = Deadline::kNever;
};

/// Empties the routes that break a limit, and seeks room for their requests. The result breaks no
/// limit but the fewest stops, and may leave requests out.
[[nodiscard]] Plan serve_all(Sweeper& sweeper, const Plan& plan, const Phase& width,
                             Allowance allowance, std::uint64_t seed);

/// Empties one route after the other, for as long as the rest find room for its requests.
[[nodiscard]] Plan drop_vehicles(Sweeper& sweeper, Plan plan, const Phase& width,
                                 Allowance allowance, std::uint64_t seed);

}  // namespace gputsp::detail
