#include "io/formats/tsplib_vehicles.hpp"

namespace gputsp::io {
namespace {

constexpr std::string_view kDepots = "vehicles_depot_section";
constexpr std::string_view kAllowed = "vehicles_allowed_clients_section";

/// Null for the two sections above, and for any that is no vehicle's.
std::optional<double>* field_for(std::string_view keyword, Vehicle& vehicle) {
    if (keyword == "capacity_section") return &vehicle.limits.capacity;
    if (keyword == "vehicles_max_distance_section") return &vehicle.limits.max_length;
    if (keyword == "vehicles_max_duration_section") return &vehicle.limits.max_duration;
    if (keyword == "vehicles_fixed_cost_section") return &vehicle.fixed_cost;
    return keyword == "vehicles_unit_distance_cost_section" ? &vehicle.distance_cost : nullptr;
}

int stop_named(double number, const Mention& row, const StopIds& ids, const Input& input) {
    if (number != std::floor(number) || number > 0x1p53)
        row.fail(text(number, " is no stop's number"));
    return ids.stop_of({static_cast<std::int64_t>(number), row.source, row.place},
                       input.problem.size());
}

std::optional<std::int64_t> start_of(const Vehicle& vehicle) {
    return vehicle.start ? vehicle.start->position : std::nullopt;
}

/// The stops that the same vehicles may serve need one skill, which just those have.
void attach_allowed(const NumberedRows& section, const StopIds& ids, Input& input) {
    std::vector<Vehicle>& vehicles = input.builder.vehicles;
    std::vector<std::vector<int>> servers(input.problem.size());
    for (const auto& [owner, stops] : section.rows) {
        for (const double number : stops)
            servers[stop_named(number, owner, ids, input)].push_back(
                static_cast<int>(owner.id - 1));
    }
    std::map<std::vector<int>, std::string> skills;
    for (const std::vector<int>& own : servers) {
        const auto [skill, is_new] = skills.try_emplace(own, text("set", skills.size() + 1));
        input.builder.requests.skills.push_back(skill->second);
        for (const int vehicle : std::span(own).first(is_new ? own.size() : 0))
            vehicles[vehicle].skills += skill->second + ' ';
    }
}

/// Those in a row that are alike become one kind, which keeps their numbers.
void count_alike(std::vector<Vehicle>& vehicles) {
    const auto terms_of = [](const Vehicle& own) {
        return std::tuple(start_of(own), own.limits.capacity, own.limits.max_length,
                          own.limits.max_duration, own.fixed_cost, own.distance_cost, own.skills);
    };
    std::vector<Vehicle> kinds;
    for (Vehicle& vehicle : vehicles) {
        if (!kinds.empty() && terms_of(kinds.back()) == terms_of(vehicle)) {
            ++kinds.back().count;
        } else {
            kinds.push_back(std::move(vehicle));
        }
    }
    vehicles = std::move(kinds);
}

}  // namespace

bool VehicleSections::take_section(const std::string& keyword, const Source& source,
                                   std::string_view line, std::string_view& rest) {
    if (Vehicle any;
        keyword != kDepots && keyword != kAllowed && field_for(keyword, any) == nullptr)
        return false;
    sections_[keyword].read(source, line, rest, keyword == kAllowed ? NumberedRows::kAnyWidth : 1);
    return true;
}

void VehicleSections::attach(const StopIds& ids, Input& input) const {
    if (sections_.empty()) return;
    StatedFleet& stated = input.builder.stated;
    std::vector<Vehicle>& vehicles = input.builder.vehicles;
    for (const auto& [keyword, section] : sections_) {
        const Mention heading = section.heading.value_or(Mention{});
        const int count = stated.most_vehicles.value_or(0);
        if (count == 0) heading.fail(text(excerpt(heading.place), " needs the number of VEHICLES"));
        if (std::ssize(section.rows) != count)
            heading.fail(text(excerpt(heading.place), " has ", section.rows.size(), " rows for ",
                              count, " VEHICLES"));
        vehicles.resize(count);
        std::vector<bool> is_listed(count);
        for (const auto& [owner, amounts] : section.rows) {
            if (owner.id < 1 || owner.id > count)
                owner.fail(text("there is no vehicle ", owner.id));
            if (is_listed[owner.id - 1])
                owner.fail(text("vehicle ", owner.id, " is listed a second time"));
            is_listed[owner.id - 1] = true;
            Vehicle& vehicle = vehicles[owner.id - 1];
            if (keyword == kDepots)
                vehicle.start.emplace().position = stop_named(amounts[0], owner, ids, input);
            if (std::optional<double>* const field = field_for(keyword, vehicle))
                *field = amounts[0];
        }
        if (keyword == kAllowed) attach_allowed(section, ids, input);
    }
    const auto starts = sections_.find(std::string(kDepots));
    for (const int depot :
         std::span(stated.depots).first(starts == sections_.end() ? 0 : stated.depots.size())) {
        // It would silently become a stop to visit.
        if (std::ranges::none_of(vehicles,
                                 [&](const Vehicle& own) { return start_of(own) == depot; }))
            starts->second.rows[0].owner.fail(
                text("no vehicle starts at the depot at stop ", depot + 1));
    }
    count_alike(vehicles);
    stated.lists_vehicles = true;
}

}  // namespace gputsp::io
