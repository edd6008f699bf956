#include "io/formats/tsplib_fleet.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::string_view kFleetTypes =
    "cvrp vrp acvrp dcvrp dvrp ovrp mdvrp mdcvrp vrptw cvrptw mdvrptw sdvrptw pcvrptw hfvrp tsptw";

/// The amount at this place of each stop's row. A depot needs no row, and then has `at_depot`.
std::vector<double> by_stop(const NumberedRows& section, const StopIds& ids, const Input& input,
                            int place = 0, double at_depot = 0) {
    if (!section.heading) return {};
    std::vector<double> amounts(input.problem.size(), NAN);
    for (const auto& [stop, values] : section.rows) {
        if (!std::isnan(
                std::exchange(amounts[ids.stop_of(stop, input.problem.size())], values[place])))
            stop.fail(text("stop ", stop.id, " is listed a second time"));
    }
    for (const int depot : input.builder.stated.depots) {
        if (std::isnan(amounts[depot])) amounts[depot] = at_depot;
    }
    const auto lacking =
        std::ranges::find_if(amounts, [](double value) { return std::isnan(value); });
    if (lacking != amounts.end())
        section.heading->fail(text(excerpt(section.heading->place), " has no value for stop ",
                                   lacking - amounts.begin() + 1));
    return amounts;
}

}  // namespace

bool looks_like_constraint(std::string_view keyword) {
    return std::ranges::any_of(
        std::array{"capacity", "distance", "duration", "max", "objective", "salesmen", "service",
                   "truck", "vehicle"},
        [&](const char* part) { return keyword.find(part) != keyword.npos; });
}

void refuse_constraint(const Entry& entry, const Mention& line, const Ignored& ignored) {
    if (!is_ignored(ignored, entry.keyword))
        line.fail({excerpt(line.place), " looks like a constraint, and such a file cannot have it",
                   or_ignore(entry.keyword)});
}

bool FleetLines::take_type(std::string_view type) {
    is_open_ = type == "ovrp";
    is_one_tour_ = type == "tsptw";
    const bool is_own = is_among(type, kFleetTypes);
    is_fleet_ |= is_own;
    return is_own;
}

void FleetLines::take_keyword(const Entry& entry, const Source& source, std::string_view line) {
    if (looks_like_constraint(entry.keyword))
        keywords_.push_back({entry, {0, &source, trim(line)}});
}

bool FleetLines::take_section(const std::string& keyword, const Source& source,
                              std::string_view line, std::string_view& rest) {
    if (keyword == "demand_section") {
        demands_.read(source, line, rest);
    } else if (keyword == "service_time_section") {
        service_times_.read(source, line, rest);
    } else if (keyword == "time_window_section") {
        windows_.read(source, line, rest, 2);
    } else if (keyword == "prize_section") {
        prizes_.read(source, line, rest);
    } else if (keyword == "depot_section") {
        while (const std::optional<Mention> depot = take_mention(source, rest))
            depots_.push_back(*depot);
    } else if (!vehicles_.take_section(keyword, source, line, rest)) {
        return false;
    }
    is_fleet_ = true;
    return true;
}

void FleetLines::attach_keywords(const Ignored& ignored, Input& input) const {
    std::map<std::string, std::optional<double>> values;
    for (const char* keyword : {"capacity", "distance", "vehicles", "service_time",
                                "vehicles_max_distance", "vehicles_max_duration"})
        values[keyword] = std::nullopt;
    for (const auto& [entry, place] : keywords_) {
        const auto known = values.find(entry.keyword);
        if (!is_fleet_ || known == values.end()) {
            refuse_constraint(entry, place, ignored);
            continue;
        }
        const double value = amount_of(entry.value, place);
        if (known->second.value_or(value) != value) place.fail("this contradicts an earlier line");
        if (entry.keyword == "vehicles" &&
            (value < 1 || value > Problem::kMaxStops || value != std::floor(value)))
            place.fail(text("VEHICLES is ", excerpt(entry.value), ", not a whole number from 1"));
        if (entry.keyword == "capacity" && !demands_.heading)
            place.fail("the file has a CAPACITY, but no DEMAND_SECTION");
        known->second = value;
    }
    StatedFleet& fleet = input.builder.stated;
    std::vector<double>& service_times = input.builder.service_times;
    fleet.limits.capacity = values["capacity"];
    fleet.limits.max_length = values["vehicles_max_distance"];
    fleet.limits.max_duration = values["vehicles_max_duration"];
    if (const auto count = values["vehicles"]) fleet.most_vehicles = static_cast<int>(*count);
    if (const auto time = values["service_time"]; time && service_times.empty())
        service_times.assign(input.problem.size(), *time);
    // The instances that have service times count them in their DISTANCE, and 0 is none.
    if (const double most = values["distance"].value_or(0); most > 0) {
        auto& limit = service_times.empty() ? fleet.limits.max_length : fleet.limits.max_duration;
        limit = std::min(most, limit.value_or(most));
    }
}

void FleetLines::attach(const StopIds& ids, const Ignored& ignored, Input& input) const {
    StatedFleet& fleet = input.builder.stated;
    for (const Mention& depot : depots_) {
        const int stop = ids.stop_of(depot, input.problem.size());
        if (std::ranges::count(fleet.depots, stop) == 0) fleet.depots.push_back(stop);
    }
    if (is_fleet_ && depots_.empty()) {
        fleet.depots = {0};
        fleet.is_depot_assumed = true;
        input.notes.emplace_back("the file has no DEPOT_SECTION, so its first stop is the depot");
    }
    fleet.is_open = is_open_;
    if (is_one_tour_) fleet.most_vehicles = 1;
    input.builder.demands = by_stop(demands_, ids, input);
    input.builder.service_times = by_stop(service_times_, ids, input);
    RequestColumns& requests = input.builder.requests;
    requests.earliest = by_stop(windows_, ids, input);
    requests.latest = by_stop(windows_, ids, input, 1, kUnlimited);
    requests.prizes = by_stop(prizes_, ids, input);
    attach_keywords(ignored, input);
    vehicles_.attach(ids, input);
}

}  // namespace gputsp::io
