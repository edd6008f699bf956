// A vehicle routing problem as the search reads it: a view of tables in whole numbers.
//
// A node is a stop with one time window. A request is what is served or left out as a whole: a
// stop, or a shipment's pickup and its delivery. A stop with several windows has a node for each,
// and a route visits one of those alternatives.
#pragma once

#include "routing/ruler.hpp"

namespace gputsp::detail::routing {

inline constexpr int kNoNode = -1;
inline constexpr int kMostLoads = 8;

struct Limit {
    Amount most = kNoLimit;
    double rate = 0;  ///< It makes an excess a share of the fleet's largest such limit.

    [[nodiscard]] GPUTSP_INLINE double excess(Amount amount) const {
        return static_cast<double>(greater<Amount>(amount - most, 0)) * rate;
    }
};

/// For the start of a service.
struct Window {
    Amount earliest = 0;
    Amount latest = kNoLimit;
};

/// A vehicle type. Its costs are in the unit of length, as all prices are.
struct Vehicle {
    Site start, finish;
    Limit length, duration;
    Limit capacities[kMostLoads];
    Amount missing_link = kNoLimit;  ///< As the ruler's.
    int least_stops = 1;
    int most_stops = INT32_MAX;
    bool may_stay_home = true;
    Window shift;
    double lateness_rate = 0;  ///< As a limit's.
    bool has_break = false;
    Window break_window;
    Amount break_duration = 0;
    int first_skill_set = 0;  ///< Its row in `Network::serves`.
    double fixed_cost = 0;
    double length_cost = 1;
    double duration_cost = 0;
};

/// What a node is to its request.
struct Role {
    int lead = kNoNode;         ///< The first node of the stop or the pickup. It names the request.
    int delivery = kNoNode;     ///< The first node of the request's delivery, if it has one.
    int alternative = kNoNode;  ///< The next node of the same stop.
    bool is_delivery = false;
};

/// An array that is empty where the problem has no such thing.
template <class T>
struct Column {
    const T* items = nullptr;
    std::int64_t size = 0;

    [[nodiscard]] GPUTSP_INLINE bool empty() const { return size == 0; }
    GPUTSP_INLINE const T& operator[](std::int64_t index) const {
        assert(index >= 0 && index < size);
        return items[index];
    }
    [[nodiscard]] GPUTSP_INLINE T or_default(std::int64_t index) const {
        return empty() ? T{} : (*this)[index];
    }
};

/// How ruin and recreate suits the routes; src/vrp/tuning.hpp has the values.
struct Style {
    /// Whether the routes are short and limited, so that room is what is scarce. Otherwise they are
    /// long, and a few long edges matter most.
    bool is_packed = false;
    /// Whether strings may lie far apart, and routes swap their tails even if the loads do not fit.
    bool is_reckless = false;
    double mean_removed = 0;  ///< The stops that leave packed routes.
    int neighbors = 0;        ///< A stop is priced beside so many of its nearest that have room.
};

struct Network {
    Ruler ruler;
    Style style;
    int degree = 0;
    int load_kinds = 0;
    double spacing = 0;  ///< About the length of an edge between two stops.
    /// Whether a stretch has the same legs backwards, and its order is free.
    bool may_turn = true;
    /// Whether only loads are limited and only lengths cost, so that a detour is a price.
    bool goes_by_length = false;

    Column<Vehicle> vehicles;
    Column<std::uint8_t> serves;  ///< By vehicle type and set of skills: whether it has them all.
    // These are by node, and then by rank or by kind of load.
    Column<Site> sites;
    Column<int> neighbors;  ///< The nearest first.
    Column<Amount> demands;
    Column<Amount> pickups;  ///< Negative where a shipment is delivered.
    Column<Amount> services;
    Column<Window> windows;
    Column<int> skill_sets;  ///< Set 0 is empty.
    Column<double> prizes;   ///< What leaving the request out costs; 0 if it is required.
    Column<Role> roles;

    template <class Visitor>
    void for_each_column(const Visitor& visit) {
        [&](auto&... columns) { (visit(columns), ...); }(vehicles, serves, sites, neighbors,
                                                         demands, pickups, services, windows,
                                                         skill_sets, prizes, roles);
    }
};

}  // namespace gputsp::detail::routing
