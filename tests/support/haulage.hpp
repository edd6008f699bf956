// Random fleets with every type of rule, and a reference that shares nothing with the library.
#pragma once

#include "support/dice.hpp"

namespace gputsp::test {

struct Haulage {
    Problem stops;
    Distances distances;
    std::optional<Distances> times{};
    bool open = false;
    Fleet fleet{};
    Route customers{};

    [[nodiscard]] Problem problem() const;

    /// Of a vehicle of this depot through these customers; nothing if that violates a constraint.
    [[nodiscard]] std::optional<Trip> drive(const Depot& depot, const Route& route) const;

    /// The objective and the total length of the solution, once it has been found to keep every
    /// rule and to state its figures truly.
    [[nodiscard]] std::pair<double, double> verify(const Solution& solution) const;

    /// The least objective over every way to share out and order the customers; `kNone` if none
    /// meets the constraints.
    [[nodiscard]] double brute_force() const;
};

/// Its limits are those of some routes times `slack`, so from 1 on it has a solution unless
/// `has_gaps`.
Haulage draw_haulage(unsigned seed, int customers, double slack, bool has_gaps = false);

}  // namespace gputsp::test
