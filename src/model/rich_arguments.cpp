#include "model/depots.hpp"
#include "model/fleet_arguments.hpp"
#include "model/requests.hpp"

namespace gputsp::detail {
namespace {

void check_window(TimeWindow window, const Message& whose) {
    const auto is_time = [](double time) { return time >= 0 && time <= kLargestAmount; };
    if (!is_time(window.earliest) || !(is_time(window.latest) || window.latest == kUnlimited))
        throw invalid_input(whose, " is from ", window.earliest, " to ", window.latest,
                            ", but times are numbers from 0 to 1e290");
    if (window.latest < window.earliest)
        throw invalid_input(whose, " ends at ", window.latest, ", before it begins at ",
                            window.earliest);
}

void check_vehicle(const Depot& depot, int load_kinds) {
    check_window(depot.shift, "a vehicle's shift");
    if (depot.driver_break) check_window(depot.driver_break->window, "the window of a break");
    for (const auto& [amount, name] :
         {std::pair(depot.fixed_cost, "a fixed cost"),
          {depot.distance_cost, "a cost by distance"},
          {depot.duration_cost, "a cost by duration"},
          {depot.driver_break.value_or(Break{}).duration, "the duration of a break"}}) {
        if (!(amount >= 0 && amount <= kLargestAmount))
            throw invalid_input(name, " must be a number from 0 to 1e290, not ", amount);
    }
    if (std::ssize(depot.more_capacities) >= load_kinds)
        throw invalid_input("a vehicle has ", depot.more_capacities.size() + 1,
                            " capacities, but the stops have ", load_kinds, " kind(s) of load");
    for (const double capacity : depot.more_capacities) {
        if (!(capacity >= 0))
            throw invalid_input("the capacity must be a number from 0 up, not ", capacity);
    }
}

void check_shipments(const Fleet& fleet, std::vector<bool> is_free) {
    for (const auto [pickup, delivery] : fleet.shipments) {
        for (const int stop : {pickup, delivery}) {
            check_stop(stop, static_cast<int>(is_free.size()), "a stop of a shipment");
            if (!is_free[stop])
                throw invalid_input(
                    the_stop(stop),
                    " is a depot or in a shipment already, so it cannot be in this one");
            is_free[stop] = false;
        }
        const auto at = [](const std::vector<double>& amounts, int stop) {
            return amounts.empty() ? 0 : amounts[stop];
        };
        const std::size_t kinds = std::max(fleet.pickups.size(), fleet.more_demands.size() + 1);
        for (std::size_t kind = 0; kind < kinds; ++kind) {
            const bool has_pickups = kind < fleet.pickups.size();
            const double load = has_pickups ? at(fleet.pickups[kind], pickup) : 0;
            const double demand = kind == 0 ? at(fleet.demands, delivery)
                                  : kind <= fleet.more_demands.size()
                                      ? at(fleet.more_demands[kind - 1], delivery)
                                      : 0;
            if (demand != 0 && demand != load)
                throw invalid_input(the_stop(delivery), " has a demand of ", demand,
                                    ", but its shipment's pickup at ", the_stop(pickup), " is ",
                                    load);
            if (has_pickups && at(fleet.pickups[kind], delivery) != 0)
                throw invalid_input(the_stop(delivery),
                                    " is a shipment's delivery, so it can have no pickup");
        }
    }
}

void check_priorities(const Fleet& fleet, std::span<const City> customers) {
    constexpr int kMostPriority = 100;
    if (fleet.priorities.empty()) return;
    if (!fleet.are_stops_optional)
        throw invalid_input("priorities say which stops to leave out, so they need ",
                            "optional"_option);
    for (const City stop : customers) {
        const double priority = fleet.priorities[stop];
        if (priority > kMostPriority || priority != std::floor(priority))
            throw invalid_input("the priority of ", the_stop(stop), " is ", priority,
                                ", not a whole number from 0 to ", kMostPriority);
    }
}

}  // namespace

void check_rich_arguments(const ProblemData& problem, std::span<const City> customers) {
    const Fleet& fleet = problem.fleet;
    const std::size_t kinds = std::max(fleet.more_demands.size() + 1, fleet.pickups.size());
    if (kinds > Fleet::kMaxLoadKinds)
        throw invalid_input(kinds, " kinds of load are more than the limit of ",
                            Fleet::kMaxLoadKinds);
    for (const Depot& depot : fleet.depots) check_vehicle(depot, static_cast<int>(kinds));
    check_priorities(fleet, customers);
    if (!is_rich(fleet)) return;
    if (has_centers(fleet))
        throw InvalidInput(
            "depots at cluster centers take only one kind of demand, service times and limits");
    std::vector<bool> is_customer(problem.size());
    for (const City stop : customers) is_customer[stop] = true;
    std::vector<bool> has_window(problem.size());
    for (const auto& [stop, earliest, latest] : fleet.windows) {
        check_stop(stop, problem.size(), "the stop of a time window");
        if (!(earliest >= 0 && earliest <= latest && latest <= kLargestAmount))
            check_window({earliest, latest}, {"the window of ", the_stop(stop)});
        if (has_window[stop] && !is_customer[stop])
            throw invalid_input("the depot at ", the_stop(stop),
                                " has several windows, but a shift is one");
        has_window[stop] = true;
    }
    for (const SkillNeed& need : fleet.skills)
        check_stop(need.stop, problem.size(), "the stop of a skill");
    check_shipments(fleet, std::move(is_customer));
    for (const VehicleType& type : vehicle_types(problem)) {
        if (type.shift.latest < type.shift.earliest)
            throw invalid_input("the shift of ", the_vehicle(type.first_vehicle),
                                " lies outside its depot's window");
    }
}

}  // namespace gputsp::detail
