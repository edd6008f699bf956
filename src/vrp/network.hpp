#pragma once

#include "vrp/units.hpp"

namespace gputsp::detail {

/// The owner of the tables that the search reads. A node's number is that of its stop.
class NetworkTables {
public:
    /// See `FleetProblem::is_packed`.
    NetworkTables(const FleetProblem& fleet, bool is_packed, const Deadline& deadline);
    NetworkTables(const NetworkTables&) = delete;
    NetworkTables& operator=(const NetworkTables&) = delete;

    [[nodiscard]] const FleetProblem& fleet() const { return fleet_; }
    [[nodiscard]] const Units& units() const { return units_; }
    [[nodiscard]] const routing::Network& view() const { return view_; }
    [[nodiscard]] int nodes() const { return fleet_.geometry.size; }
    [[nodiscard]] int customers() const { return static_cast<int>(fleet_.customers.size()); }
    [[nodiscard]] bool is_packed() const { return view_.style.is_packed; }

    /// A price far above that of any insertion.
    [[nodiscard]] double prohibitive() const { return prohibitive_; }

private:
    void add_stops();
    void add_vehicles();

    const FleetProblem& fleet_;
    Units units_;
    std::vector<routing::Vehicle> vehicles_;
    std::vector<routing::Site> sites_;
    std::vector<int> neighbors_;
    std::vector<routing::Amount> demands_, services_;
    routing::Network view_;
    double prohibitive_ = 0;
};

}  // namespace gputsp::detail
