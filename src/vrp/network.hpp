#pragma once

#include "vrp/units.hpp"

namespace gputsp::detail {

/// The owner of the tables that the search reads. A stop's first node has its own number, and the
/// nodes for further windows follow all those.
class NetworkTables {
public:
    /// See `FleetProblem::is_packed`.
    NetworkTables(const FleetProblem& fleet, bool is_packed, const Deadline& deadline);
    NetworkTables(const NetworkTables&) = delete;
    NetworkTables& operator=(const NetworkTables&) = delete;

    [[nodiscard]] const FleetProblem& fleet() const { return fleet_; }
    [[nodiscard]] const Units& units() const { return units_; }
    [[nodiscard]] const routing::Network& view() const { return view_; }
    [[nodiscard]] int nodes() const {
        return fleet_.geometry.size + static_cast<int>(further_stops_.size());
    }
    [[nodiscard]] int customers() const { return static_cast<int>(fleet_.customers.size()); }
    [[nodiscard]] bool is_packed() const { return view_.style.is_packed; }
    void set_packed(bool is_packed);

    [[nodiscard]] City stop_of(int node) const {
        return node < fleet_.geometry.size ? node : further_stops_[node - fleet_.geometry.size];
    }
    /// The next node of the same stop, or `kNoNode`.
    [[nodiscard]] int alternative(int node) const {
        return roles_.empty() ? routing::kNoNode : roles_[node].alternative;
    }

    /// A price far above that of any insertion.
    [[nodiscard]] double prohibitive() const { return prohibitive_; }
    /// What each route costs the search beyond its true cost, so that there are few.
    [[nodiscard]] double surcharge() const { return surcharge_; }

private:
    void add_roles();
    void add_stops();
    void add_vehicles();
    void add_skills();
    void add_prizes();

    const FleetProblem& fleet_;
    const Requests& requests_ = *fleet_.requests;
    Units units_;
    std::vector<City> further_stops_;
    std::vector<routing::Role> roles_;
    std::vector<routing::Vehicle> vehicles_;
    std::vector<routing::Site> sites_;
    std::vector<int> neighbors_, skill_sets_;
    std::vector<routing::Amount> demands_, pickups_, services_;
    std::vector<routing::Window> windows_;
    std::vector<std::uint8_t> serves_;
    std::vector<double> prizes_;
    routing::Network view_;
    double prohibitive_ = 0;
    double surcharge_ = 0;
};

}  // namespace gputsp::detail
