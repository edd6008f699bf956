#pragma once

#include <algorithm>

#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

/// Whether the cycle has constraints that a tour could break.
[[nodiscard]] inline bool has_constraints(const Cycle& cycle) {
    return !cycle.fixed.empty() || cycle.geometry.groups != nullptr;
}

/// The edges of a tour that are not fixed.
[[nodiscard]] inline int count_free_edges(const Cycle& cycle) {
    std::int64_t ends = 2 * std::int64_t{cycle.geometry.size};
    for (const Link& link : cycle.fixed) ends -= 2 - std::ranges::count(link.to, kNoCity);
    return static_cast<int>(ends / 2);
}

/// Whether the tour has every fixed edge, and visits each group in one stretch.
[[nodiscard]] bool meets_constraints(const Cycle& cycle, std::span<const City> tour);

/// The stops in the order of their numbers; empty if that violates a constraint.
[[nodiscard]] std::vector<City> own_order(const Cycle& cycle);

/// A tour close to `tour` that has every fixed edge and visits each group in one stretch. Throws
/// `InvalidInput` if there is none.
[[nodiscard]] std::vector<City> repair(const Cycle& cycle, std::span<const City> tour);

}  // namespace gputsp::detail
