#include "vrp/network.hpp"

#include <map>

#include "base/parallel.hpp"
#include "vrp/neighbors.hpp"
#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

template <class T>
routing::Column<T> column_of(const std::vector<T>& items) {
    return {items.data(), std::ssize(items)};
}

/// Makes an excess a share of the largest of the vehicles' limits.
template <class LimitOf>
void set_rates(std::span<routing::Vehicle> vehicles, const LimitOf& limit_of) {
    routing::Amount largest = 0;
    for (routing::Vehicle& vehicle : vehicles) {
        if (limit_of(vehicle).most < routing::kNoLimit)
            largest = std::max(largest, limit_of(vehicle).most);
    }
    const double rate = 1 / static_cast<double>(largest > 0 ? largest : routing::kLargestSum);
    for (routing::Vehicle& vehicle : vehicles) limit_of(vehicle).rate = rate;
}

/// Less than the check's, which walks the route in doubles.
constexpr double kSearchWindowLeeway = 1 + (kWindowLeeway - 1) / 100;

routing::Window in_units(TimeWindow window, Scale time) {
    const routing::Amount earliest = time.up(window.earliest);
    return {earliest, std::max(earliest, time.down(window.latest * kSearchWindowLeeway))};
}

routing::Vehicle in_units(const VehicleType& type, const FleetProblem& fleet, const Units& units) {
    const Depot& terms = *type.terms;
    routing::Vehicle vehicle;
    vehicle.start = units.site(fleet.geometry, type.start);
    vehicle.finish = units.site(fleet.geometry, type.finish);
    vehicle.length.most = units.length.down(type.limit.length);
    vehicle.duration.most = units.time.down(type.limit.duration);
    for (int kind = 0; kind < std::ssize(units.loads); ++kind)
        vehicle.capacities[kind].most =
            units.loads[kind].down(type.capacity(kind) * (kind == 0 ? 1 : kSearchLeeway));
    vehicle.missing_link = units.ruler.missing_link;
    vehicle.least_stops = fleet.least;
    vehicle.most_stops = fleet.most;
    vehicle.may_stay_home = type.may_stay_home;
    vehicle.shift = in_units(type.shift, units.time);
    if (terms.driver_break) {
        vehicle.has_break = true;
        vehicle.break_window = in_units(terms.driver_break->window, units.time);
        vehicle.break_duration = units.time.up(terms.driver_break->duration);
    }
    vehicle.fixed_cost = units.cost.of(terms.fixed_cost);
    vehicle.length_cost = Scale{units.cost.units / units.length.units}.of(terms.distance_cost);
    vehicle.duration_cost = Scale{units.cost.units / units.time.units}.of(terms.duration_cost);
    return vehicle;
}

}  // namespace

NetworkTables::NetworkTables(const FleetProblem& fleet, bool is_packed, const Deadline& deadline)
    : fleet_(fleet), units_(fleet) {
    view_.ruler = units_.ruler;
    view_.may_turn = !fleet.geometry.is_directed() && !fleet.work.has_own_times() &&
                     fleet.given->shipments.empty();
    add_roles();
    add_stops();
    add_vehicles();
    add_skills();
    add_prizes();
    set_packed(is_packed);
    const int degree = windows_.empty() ? tuning::kRouteNeighbors : tuning::kTimedRouteNeighbors;
    view_.degree = std::min({degree, customers() - 1, INT32_MAX / nodes()});
    neighbors_ = find_neighbors(*this, deadline);
    view_.neighbors = column_of(neighbors_);
    view_.spacing = find_spacing(*this);
}

void NetworkTables::set_packed(bool is_packed) {
    view_.style = {.is_packed = is_packed,
                   .mean_removed = tuning::kMeanRemoved,
                   .neighbors = !fleet_.given->shipments.empty() ? tuning::kShipmentNeighbors
                                : !windows_.empty()              ? tuning::kTimedNeighbors
                                : is_packed                      ? tuning::kPackedNeighbors
                                                                 : tuning::kLooseNeighbors};
}

void NetworkTables::add_roles() {
    const auto has_several = [&](City stop) { return requests_.windows(stop).size() > 1; };
    if (fleet_.given->shipments.empty() && std::ranges::none_of(fleet_.customers, has_several))
        return;
    roles_.resize(fleet_.geometry.size);
    for (const City stop : fleet_.customers) {
        const City mate = requests_.mate(stop);
        const routing::Role role =
            requests_.is_delivery(stop)
                ? routing::Role{.lead = mate, .delivery = stop, .is_delivery = true}
                : routing::Role{.lead = stop, .delivery = mate};
        roles_[stop] = role;
        for (int last = stop, more = static_cast<int>(requests_.windows(stop).size()) - 1; more > 0;
             --more) {
            last = roles_[last].alternative = nodes();
            further_stops_.push_back(stop);
            roles_.push_back(role);
        }
    }
    view_.roles = column_of(roles_);
}

void NetworkTables::add_stops() {
    const int kinds = view_.load_kinds = requests_.load_kinds();
    sites_.resize(nodes());
    parallel_for(nodes(),
                 [&](int node) { sites_[node] = units_.site(fleet_.geometry, stop_of(node)); });
    demands_.resize(static_cast<std::size_t>(nodes()) * kinds);
    pickups_.resize(fleet_.given->pickups.empty() ? 0 : demands_.size());
    services_.resize(nodes());
    windows_.resize(has_clock(*fleet_.given) ? nodes() : 0);
    parallel_for(customers(), [&](int index) {
        const City stop = fleet_.customers[index];
        for (int node = stop, rank = 0; node != routing::kNoNode;
             node = alternative(node), ++rank) {
            services_[node] = units_.time.up(requests_.service(stop));
            if (!windows_.empty())
                windows_[node] = in_units(requests_.windows(stop)[rank], units_.time);
            for (int kind = 0; kind < kinds; ++kind) {
                const std::size_t at = static_cast<std::size_t>(node) * kinds + kind;
                demands_[at] = units_.loads[kind].up(requests_.demand(stop, kind));
                // A shipment's two stops must cancel.
                const double pickup = requests_.pickup(stop, kind);
                if (!pickups_.empty())
                    pickups_[at] = (pickup < 0 ? -1 : 1) * units_.loads[kind].up(std::abs(pickup));
            }
        }
    });
    view_.sites = column_of(sites_);
    view_.demands = column_of(demands_);
    view_.pickups = column_of(pickups_);
    view_.services = column_of(services_);
    view_.windows = column_of(windows_);
}

void NetworkTables::add_vehicles() {
    using routing::Limit;
    using routing::Vehicle;
    for (const VehicleType& type : fleet_.types)
        vehicles_.push_back(in_units(type, fleet_, units_));
    set_rates(vehicles_, [](Vehicle& own) -> Limit& { return own.length; });
    set_rates(vehicles_, [](Vehicle& own) -> Limit& { return own.duration; });
    for (int kind = 0; kind < view_.load_kinds; ++kind)
        set_rates(vehicles_, [&](Vehicle& own) -> Limit& { return own.capacities[kind]; });
    view_.goes_by_length = std::ranges::all_of(vehicles_, [](const Vehicle& own) {
        return own.length.most == routing::kNoLimit && own.duration.most == routing::kNoLimit &&
               own.missing_link == routing::kNoLimit && own.duration_cost == 0;
    });

    const auto longest = static_cast<double>(units_.length.up(longest_leg(fleet_.geometry)) + 1);
    const auto slowest = static_cast<double>(
        units_.time.up(fleet_.work.slowest_leg(longest_leg(fleet_.geometry)).duration) + 1);
    const double span = std::max(slowest, units_.time.of(units_.latest));
    double dearest = longest;
    for (Vehicle& own : vehicles_) {
        own.lateness_rate = tuning::kLatenessWeight / slowest;
        dearest = std::max(dearest,
                           own.fixed_cost + own.length_cost * longest + own.duration_cost * span);
    }
    constexpr double kDearestLegs = 64;
    prohibitive_ = kDearestLegs * dearest;
    if (fleet_.objective == Objective::min_vehicles) {
        surcharge_ = prohibitive_;
        prohibitive_ *= kDearestLegs;
        for (Vehicle& own : vehicles_) own.fixed_cost += surcharge_;
    }
    view_.vehicles = column_of(vehicles_);
}

void NetworkTables::add_skills() {
    if (fleet_.given->skills.empty()) return;
    std::map<std::vector<int>, int> numbers{{{}, 0}};
    std::vector<City> examples{kNoCity};
    skill_sets_.resize(nodes());
    for (const City stop : fleet_.customers) {
        const std::span<const int> skills = requests_.skills(stop);
        const auto [set, is_new] =
            numbers.try_emplace({skills.begin(), skills.end()}, static_cast<int>(examples.size()));
        if (is_new) examples.push_back(stop);
        for (int node = stop; node != routing::kNoNode; node = alternative(node))
            skill_sets_[node] = set->second;
    }
    for (std::size_t type = 0; type < vehicles_.size(); ++type) {
        vehicles_[type].first_skill_set = static_cast<int>(serves_.size());
        for (const City stop : examples)
            serves_.push_back(
                stop == kNoCity || requests_.has_skills(fleet_.types[type], stop) ? 1 : 0);
    }
    view_.skill_sets = column_of(skill_sets_);
    view_.serves = column_of(serves_);
}

void NetworkTables::add_prizes() {
    if (fleet_.given->prizes.empty() && !fleet_.given->are_stops_optional) return;
    // One ruin trades only a few stops, so a level of priority need not outweigh them all.
    constexpr double kStopsForPriority = 32;
    prizes_.resize(nodes());
    double greatest = 0;
    for (const City stop : fleet_.customers) {
        prizes_[stop] = units_.cost.of(requests_.prize(stop));
        greatest = std::max(greatest, prizes_[stop]);
    }
    prohibitive_ += kStopsForPriority * greatest;
    if (fleet_.given->are_stops_optional) {
        for (const City stop : fleet_.customers) {
            if (prizes_[stop] > 0) continue;
            const double stops = requests_.mate(stop) == kNoCity ? 1 : 2;
            prizes_[stop] = prohibitive_ * (stops + kStopsForPriority * requests_.priority(stop));
        }
    }
    view_.prizes = column_of(prizes_);
}

}  // namespace gputsp::detail
