#include "model/request_columns.hpp"

#include <cmath>
#include <map>
#include <utility>

namespace gputsp::detail {
namespace {

std::vector<double> with_zeros(std::vector<double> amounts) {
    std::ranges::replace_if(amounts, [](double amount) { return std::isnan(amount); }, 0);
    return amounts;
}

void add_windows(const RequestColumns& columns, int size, Fleet& fleet) {
    fleet.windows = columns.windows;
    if (columns.earliest.empty() && columns.latest.empty()) return;
    if (!columns.windows.empty())
        throw invalid_input("give ", "window"_option, ", or ", "earliest"_option, " and ",
                            "latest"_option, ", not both");
    for (int stop = 0; stop < size; ++stop) {
        const double earliest = columns.earliest.empty() ? NAN : columns.earliest.at(stop);
        const double latest = columns.latest.empty() ? NAN : columns.latest.at(stop);
        if (!std::isnan(earliest) || !std::isnan(latest))
            fleet.windows.push_back({stop, std::isnan(earliest) ? 0 : earliest,
                                     std::isnan(latest) ? kUnlimited : latest});
    }
}

void add_shipments(std::span<const int> labels, Fleet& fleet) {
    std::map<int, std::vector<int>> members;
    for (int stop = 0; stop < std::ssize(labels); ++stop) {
        if (labels[stop] >= 0) members[labels[stop]].push_back(stop);
    }
    const auto has_pickup = [&](int stop) {
        return std::ranges::any_of(
            fleet.pickups, [&](const std::vector<double>& own) { return own.at(stop) > 0; });
    };
    for (const auto& [label, stops] : members) {
        if (stops.size() != 2)
            throw invalid_input("the shipment of ", the_stop(stops[0]), " has ", stops.size(),
                                " stop(s), but needs one pickup and one delivery");
        if (has_pickup(stops[0]) == has_pickup(stops[1]))
            throw invalid_input(the_stop(stops[0]), " and ", the_stop(stops[1]),
                                " are a shipment, so just one of them must have a ",
                                "pickup"_option, " above 0");
        fleet.shipments.push_back(has_pickup(stops[0]) ? Shipment{stops[0], stops[1]}
                                                       : Shipment{stops[1], stops[0]});
    }
}

/// Numbers the words as they come.
class SkillNames {
public:
    std::vector<int> numbers_of(const std::string& words) {
        std::vector<int> skills;
        std::string word;
        for (const char letter : words + ' ') {
            if (static_cast<unsigned char>(letter) > ' ' && letter != ',' && letter != ';') {
                word +=
                    letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
            } else if (!word.empty()) {
                skills.push_back(
                    numbers_.try_emplace(std::exchange(word, {}), static_cast<int>(numbers_.size()))
                        .first->second);
            }
        }
        return skills;
    }

private:
    std::map<std::string, int> numbers_;
};

void add_terms(const Vehicle& vehicle, Depot& depot) {
    depot.shift = {vehicle.earliest.value_or(0), vehicle.latest.value_or(kUnlimited)};
    depot.fixed_cost = vehicle.fixed_cost.value_or(0);
    depot.distance_cost = vehicle.distance_cost.value_or(1);
    depot.duration_cost = vehicle.duration_cost.value_or(0);
    if (vehicle.break_window && !vehicle.break_duration)
        throw InvalidInput("a vehicle has a break_window, but no break_duration");
    if (vehicle.break_duration.value_or(0) != 0)
        depot.driver_break = {vehicle.break_window.value_or(TimeWindow{}),
                              vehicle.break_duration.value_or(0)};
}

}  // namespace

void add_requests(const ProblemBuilder& given, Fleet& fleet) {
    const RequestColumns& columns = given.requests;
    fleet.more_demands = columns.more_demands;
    for (const std::vector<double>& pickups : columns.pickups)
        fleet.pickups.push_back(with_zeros(pickups));
    fleet.prizes = with_zeros(columns.prizes);
    fleet.priorities = with_zeros(columns.priorities);
    fleet.are_stops_optional = given.asked.are_stops_optional;
    add_windows(columns, given.stops.size(), fleet);
    add_shipments(columns.shipments, fleet);
    SkillNames names;
    for (int stop = 0; stop < std::ssize(columns.skills); ++stop) {
        for (const int skill : names.numbers_of(columns.skills[stop]))
            fleet.skills.push_back({stop, skill});
    }
    for (std::size_t i = 0; i < given.vehicles.size(); ++i) {
        add_terms(given.vehicles[i], fleet.depots[i]);
        fleet.depots[i].skills = names.numbers_of(given.vehicles[i].skills);
    }
}

}  // namespace gputsp::detail
