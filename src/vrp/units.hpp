// The whole numbers in which the search measures a fleet's problem. They are as fine as a route
// through all stops allows, and are rounded against the route.
#pragma once

#include "routing/network.hpp"
#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

/// So many units for each of the problem's own. It may be beyond the range of a double.
struct Scale {
    long double units = 1;

    [[nodiscard]] routing::Amount up(double value) const { return whole(std::ceil(value * units)); }
    [[nodiscard]] routing::Amount down(double value) const {
        return whole(std::floor(value * units));
    }
    /// The same without rounding, for prices.
    [[nodiscard]] double of(double value) const { return static_cast<double>(value * units); }
    [[nodiscard]] double restore(double amount) const {
        return static_cast<double>(amount / units);
    }

private:
    [[nodiscard]] static routing::Amount whole(long double value) {
        return static_cast<routing::Amount>(std::min<long double>(value, routing::kNoLimit));
    }
};

struct Units {
    explicit Units(const FleetProblem& fleet);

    [[nodiscard]] routing::Site site(const Geometry& geometry, City stop) const;

    routing::Ruler ruler;
    Scale length, time;
    std::vector<Scale> loads;  ///< By kind.
    Scale cost;
    double latest;  ///< No service, break, window or shift that ends lasts beyond this time.
};

}  // namespace gputsp::detail
