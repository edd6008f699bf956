#include "model/vehicles.hpp"

#include <algorithm>
#include <cassert>
#include <map>

namespace gputsp {

int Fleet::depot_of(int vehicle) const {
    std::vector<int> as_needed;
    std::int64_t beyond = vehicle;
    for (int depot = 0; depot < std::ssize(depots) && beyond >= 0; ++depot) {
        if (depots[depot].salesmen == kAsNeeded) {
            as_needed.push_back(depot);
            continue;
        }
        beyond -= depots[depot].salesmen;
        if (beyond < 0) return depot;
    }
    if (as_needed.empty())
        throw detail::invalid_input("there is no ", detail::the_vehicle(vehicle));
    return as_needed[beyond % std::ssize(as_needed)];
}

bool has_clock(const Fleet& fleet) {
    return !fleet.windows.empty() || std::ranges::any_of(fleet.depots, [](const Depot& depot) {
        return depot.shift.earliest != 0 || depot.shift.latest != kUnlimited || depot.driver_break;
    });
}

namespace detail {

std::vector<VehicleType> vehicle_types(const ProblemData& problem) {
    const Fleet& fleet = problem.fleet;
    std::vector<VehicleType> types;
    City next_added = problem.size();
    int counted = 0;
    for (const Depot& depot : fleet.depots) {
        const bool is_spread = depot.site == DepotSite::centers;
        for (int i = 0; i < (is_spread ? depot.salesmen : 1); ++i) {
            const City start = depot.site == DepotSite::stop ? depot.stop : next_added++;
            types.push_back(
                {.start = start,
                 .finish = depot.end.value_or(problem.shape.open ? kNoCity : start),
                 .count = is_spread ? 1 : depot.salesmen,
                 .lists_finish = depot.end.has_value(),
                 .may_stay_home = fleet.min_stops == 0 || depot.salesmen == kAsNeeded,
                 .limit = {depot.max_length.value_or(HUGE_VAL), depot.capacity.value_or(HUGE_VAL),
                           depot.max_duration.value_or(HUGE_VAL)},
                 .first_vehicle = counted,
                 .terms = &depot,
                 .shift = depot.shift});
            if (depot.salesmen != kAsNeeded) counted += types.back().count;
        }
    }
    std::multimap<City, VehicleType*> by_depot;
    for (VehicleType& type : std::span(types).first(fleet.windows.empty() ? 0 : types.size())) {
        by_depot.emplace(type.start, &type);
        by_depot.emplace(type.finish, &type);
    }
    for (const auto& [stop, earliest, latest] : fleet.windows) {
        for (auto [at, end] = by_depot.equal_range(stop); at != end; ++at) {
            TimeWindow& shift = at->second->shift;
            if (stop == at->second->start) shift.earliest = std::max(shift.earliest, earliest);
            shift.latest = std::min(shift.latest, latest);
        }
    }
    const auto turns = static_cast<int>(std::ranges::count(types, kAsNeeded, &VehicleType::count));
    for (VehicleType& type : types) {
        if (type.count == kAsNeeded)
            std::tie(type.first_vehicle, type.stride) = std::pair(counted++, turns);
    }
    return types;
}

std::vector<int> types_of(std::span<const VehicleType> types, std::span<const int> vehicles) {
    Fleet numbered;
    for (const VehicleType& type : types) numbered.depots.push_back({.salesmen = type.count});
    std::vector<int> found(vehicles.size());
    std::ranges::transform(vehicles, found.begin(),
                           [&](int vehicle) { return numbered.depot_of(vehicle); });
    return found;
}

bool is_rich(const Fleet& fleet) {
    const auto has_costs = [](const Depot& depot) {
        return depot.fixed_cost != 0 || depot.distance_cost != 1 || depot.duration_cost != 0;
    };
    return has_clock(fleet) || std::ranges::any_of(fleet.depots, has_costs) ||
           !fleet.more_demands.empty() || !fleet.pickups.empty() || !fleet.shipments.empty() ||
           !fleet.skills.empty() || !fleet.prizes.empty() || fleet.are_stops_optional ||
           fleet.objective == Objective::min_vehicles;
}

bool has_limits(const Fleet& fleet) {
    return is_rich(fleet) || std::ranges::any_of(fleet.depots, [](const Depot& depot) {
               return depot.capacity || depot.max_length || depot.max_duration;
           });
}

Geometry travel_times(const Problem& durations) {
    assert(durations.metric() == Metric::matrix);
    Geometry times = ProblemData::of(durations).geometry();
    times.matrix.missing = times.matrix.longest;
    return times;
}

Workload::Workload(const Fleet& fleet)
    : demands_(fleet.demands),
      service_times_(fleet.service_times),
      speed_(fleet.speed.value_or(1)) {
    if (fleet.durations) times_ = travel_times(*fleet.durations).matrix;
}

}  // namespace detail
}  // namespace gputsp
