// Random fleets with windows, breaks, loads, shipments, skills, costs and optional stops. All
// numbers are small and whole, so the reference can try every departure and every break. It shares
// nothing with the library.
#pragma once

#include "support/dice.hpp"

namespace gputsp::test {

struct Day {
    /// Less is better: the priorities and the stops that are left out, the vehicles where they
    /// count, and the objective.
    using Rank = std::tuple<double, int, int, double>;

    Problem stops;
    Distances distances, times;
    bool open = false;
    Fleet fleet{};
    Route customers{};

    [[nodiscard]] Problem problem() const;

    /// Of a vehicle of this depot through these customers; nothing if that violates a constraint.
    [[nodiscard]] std::optional<Trip> drive(const Depot& depot, const Route& route) const;

    /// The solution's, once it has been found to keep every rule and to state its figures truly.
    [[nodiscard]] Rank verify(const Solution& solution) const;

    /// The least over every way to choose, share out and order the customers.
    [[nodiscard]] std::optional<Rank> brute_force() const;
};

/// Its limits and windows are those of some routes, wider by `slack`. From 0 on it has a solution.
Day draw_day(unsigned seed, int customers, int slack);

}  // namespace gputsp::test
