// The one way from what a file states and a user asks to a `Problem`. The command and Python both
// fill a builder with typed values, and every default and every check of theirs is here.
#pragma once

#include <algorithm>
#include <gputsp/problem.hpp>

#include "model/stop_names.hpp"

namespace gputsp {

/// What bounds each route of a vehicle.
struct Limits {
    std::optional<double> capacity{}, max_length{}, max_duration{};
    std::vector<double> more_capacities{};  ///< For the second kind of load on; NaN where unset.
};

/// So many vehicles that are alike. What is unset is as for the whole fleet.
struct Vehicle {
    std::string name{};
    int count = 1;  ///< Or `kAsNeeded`.
    std::optional<StopRef> start{}, end{};
    Limits limits{};
    std::optional<double> earliest{}, latest{};  ///< Its shift.
    std::optional<TimeWindow> break_window{};
    std::optional<double> break_duration{};
    std::string skills{};  ///< Words, in any letter case.
    std::optional<double> fixed_cost{}, distance_cost{}, duration_cost{};
};

/// What a rich fleet's stops ask for. Each list is empty, or but for the windows has an item for
/// each stop. An empty cell is NaN.
struct RequestColumns {
    std::vector<std::vector<double>> more_demands{}, pickups{};  ///< By kind of load.
    std::vector<double> earliest{}, latest{};
    std::vector<StopWindow> windows{};
    std::vector<int> shipments{};  ///< The two stops of one have the same number; others have -1.
    std::vector<std::string> skills{};  ///< Words, in any letter case.
    std::vector<double> prizes{}, priorities{};

    [[nodiscard]] bool empty() const {
        return more_demands.empty() && pickups.empty() && earliest.empty() && latest.empty() &&
               windows.empty() && shipments.empty() && skills.empty() && prizes.empty() &&
               priorities.empty();
    }
};

struct DepotRef {
    DepotSite site = DepotSite::stop;
    /// For `DepotSite::stop`. A name that no stop has may be a place, as "LAT,LON" or "X,Y".
    StopRef stop{};

    /// The names "mean" and "centers" are those sites, and no stops.
    [[nodiscard]] static DepotRef of(const StopRef& given) {
        if (given.name == "mean") return {DepotSite::mean};
        return given.name == "centers" ? DepotRef{DepotSite::centers} : DepotRef{.stop = given};
    }
};

/// What the user asks of the routes. It overrules what a file states.
struct Constraints {
    bool open = false;
    std::optional<StopRef> start{}, end{};
    std::optional<Point> home{};
    /// One number for all depots, or one for each. Any of them may be `kAsNeeded`.
    std::vector<int> salesmen{};
    std::vector<DepotRef> depots{};
    std::optional<Objective> objective{};
    std::optional<int> min_stops{}, max_stops{};
    Limits limits{};
    std::optional<double> speed{};
    bool are_stops_optional = false;

    /// Whether they ask for more than a single route.
    [[nodiscard]] GPUTSP_API bool need_fleet() const;

    /// The shape of each route in a batch, whose stops have no names and number at most `size`.
    [[nodiscard]] GPUTSP_API Shape batch_shape(int size = Problem::kMaxStops) const;
};

/// What a file states of its fleet.
struct StatedFleet {
    std::vector<int> depots{};
    bool is_depot_assumed = false;  ///< The file is of a fleet, but names no depot.
    bool starts_at_first = false;   ///< The first stop is the depot, of a single route too.
    std::optional<int> most_vehicles{};
    Limits limits{};
    bool is_open = false;
    /// Those that a routing service sent with its distances. They serve unless others are given.
    std::optional<Problem> durations{};
    /// Whether the costs are a routing service's durations, which nobody asked for.
    bool costs_are_times = false;
    bool lists_vehicles = false;  ///< The builder's vehicles are the file's, in its order.
};

struct ProblemBuilder {
    Problem stops;  ///< The points, the strokes or the costs alone.
    std::vector<int> groups{};
    bool are_groups_ordered = false;
    std::vector<Edge> fixed_edges{};
    std::vector<double> demands{}, service_times{};  ///< An empty cell is NaN.
    RequestColumns requests{};
    std::optional<Problem> durations{};
    std::vector<Vehicle> vehicles{};  ///< If there are any, each becomes a `Depot` of the fleet.
    StatedFleet stated{};
    Constraints asked{};

    /// Whether a fleet would start at the first stop only because nobody has named a depot.
    [[nodiscard]] GPUTSP_API bool takes_first_as_depot() const;

    /// Adds a note for each assumption. Throws `InvalidInput` that calls stops by their names too.
    [[nodiscard]] GPUTSP_API Problem build(const StopNames& names, Notes& notes) const;
};

/// What `Problem::from_edges` takes.
struct Links {
    std::vector<Edge> edges;
    std::vector<double> costs;
};

/// Nothing unless the problem was made from a list of links.
[[nodiscard]] GPUTSP_API std::optional<Links> links_of(const Problem& problem);

/// Whether the fleet has a time window, a shift or a break.
[[nodiscard]] GPUTSP_API bool has_clock(const Fleet& fleet);

/// Whether any of its vehicles has that limit.
[[nodiscard]] inline bool has_limit(const Fleet& fleet, std::optional<double> Depot::* limit) {
    return std::ranges::any_of(fleet.depots,
                               [&](const Depot& depot) { return (depot.*limit).has_value(); });
}

}  // namespace gputsp
