#include "vrp/network.hpp"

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

}  // namespace

NetworkTables::NetworkTables(const FleetProblem& fleet, bool is_packed, const Deadline& deadline)
    : fleet_(fleet), units_(fleet) {
    view_.ruler = units_.ruler;
    view_.style = {.is_packed = is_packed,
                   .mean_removed = tuning::kMeanRemoved,
                   .neighbors = is_packed ? tuning::kPackedNeighbors : tuning::kLooseNeighbors};
    view_.degree = std::min({tuning::kRouteNeighbors, customers() - 1, INT32_MAX / nodes()});
    view_.may_turn = !fleet.geometry.is_directed() && !fleet.work.has_own_times();
    neighbors_ = find_neighbors(fleet, view_.degree, deadline);
    view_.neighbors = column_of(neighbors_);
    view_.spacing = find_spacing(fleet, neighbors_, view_.degree) * view_.ruler.length_scale;
    add_stops();
    add_vehicles();
    constexpr double kLongestLegs = 64;
    prohibitive_ =
        kLongestLegs * static_cast<double>(units_.length.up(longest_leg(fleet.geometry)) + 1);
}

void NetworkTables::add_stops() {
    sites_.resize(nodes());
    parallel_for(nodes(), [&](City stop) { sites_[stop] = units_.site(fleet_.geometry, stop); });
    demands_.resize(nodes());
    services_.resize(nodes());
    parallel_for(customers(), [&](int index) {
        const City stop = fleet_.customers[index];
        demands_[stop] = units_.loads[0].up(fleet_.work.visit(stop).load);
        services_[stop] = units_.time.up(fleet_.work.visit(stop).duration);
    });
    view_.load_kinds = 1;
    view_.sites = column_of(sites_);
    view_.demands = column_of(demands_);
    view_.services = column_of(services_);
}

void NetworkTables::add_vehicles() {
    for (const VehicleType& type : fleet_.types) {
        routing::Vehicle& vehicle = vehicles_.emplace_back();
        vehicle.start = sites_[type.start];
        vehicle.finish = sites_[type.finish];
        vehicle.length.most = units_.length.down(type.limit.length);
        vehicle.duration.most = units_.time.down(type.limit.duration);
        vehicle.capacities[0].most = units_.loads[0].down(type.limit.load);
        vehicle.missing_link = units_.length.up(fleet_.geometry.matrix.missing);
        vehicle.least_stops = fleet_.least;
        vehicle.most_stops = fleet_.most;
        vehicle.may_stay_home = type.may_stay_home;
    }
    set_rates(vehicles_, [](routing::Vehicle& own) -> routing::Limit& { return own.length; });
    set_rates(vehicles_, [](routing::Vehicle& own) -> routing::Limit& { return own.duration; });
    set_rates(vehicles_,
              [](routing::Vehicle& own) -> routing::Limit& { return own.capacities[0]; });
    view_.vehicles = column_of(vehicles_);
    view_.goes_by_length = std::ranges::all_of(vehicles_, [](const routing::Vehicle& own) {
        return own.length.most == routing::kNoLimit && own.duration.most == routing::kNoLimit &&
               own.duration_cost == 0;
    });
}

}  // namespace gputsp::detail
