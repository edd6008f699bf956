#include "io/formats/tsplib_fleet.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::array<std::string_view, 8> kFleetTypes{"cvrp", "vrp",  "acvrp", "dcvrp",
                                                      "dvrp", "ovrp", "mdvrp", "mdcvrp"};

/// The next word, if it is a number.
std::string_view take_number(std::string_view& rest) {
    std::string_view ahead = rest;
    const std::string_view word = take_word(ahead);
    if (!is_data({std::string(word), {}})) return {};
    rest = ahead;
    return word;
}

Mention mention_of(const Source& source, std::string_view word) {
    const std::optional<std::int64_t> id = parse_integer(word);
    if (!id) source.fail_at(word, text("expected a stop's number, but found ", excerpt(word)));
    return {*id, &source, word};
}

double amount_of(std::string_view word, const Mention& place) {
    const std::optional<double> value = parse_number(word);
    if (!value || *value < 0 || !is_usable(*value))
        place.fail(text("expected a number from 0 up, but found ",
                        word.empty() ? "nothing" : excerpt(word)));
    return *value;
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
    const bool is_own = std::ranges::count(kFleetTypes, type) > 0;
    is_fleet_ |= is_own;
    return is_own;
}

void FleetLines::take_keyword(const Entry& entry, const Source& source, std::string_view line) {
    if (looks_like_constraint(entry.keyword))
        keywords_.push_back({entry, {0, &source, trim(line)}});
}

bool FleetLines::take_section(const std::string& keyword, const Source& source,
                              std::string_view line, std::string_view& rest) {
    if (keyword.starts_with("time_window") || keyword.starts_with("release_time"))
        source.fail_at(
            line, {excerpt(trim(line)), ": time windows are not supported", or_ignore(keyword)});
    if (keyword.starts_with("prize") || keyword.starts_with("profit") ||
        keyword == "node_score_section")
        source.fail_at(
            line, {excerpt(trim(line)), ": optional stops are not supported", or_ignore(keyword)});
    if (keyword == "demand_section") {
        demands_.read(source, line, rest);
    } else if (keyword == "service_time_section") {
        service_times_.read(source, line, rest);
    } else if (keyword == "depot_section") {
        for (std::string_view word; !(word = take_number(rest)).empty() && word != "-1";)
            depots_.push_back(mention_of(source, word));
    } else {
        return false;
    }
    is_fleet_ = true;
    return true;
}

void FleetLines::Amounts::read(const Source& source, std::string_view line,
                               std::string_view& rest) {
    if (heading) source.fail_at(line, text("a second ", excerpt(trim(line))));
    heading = {0, &source, trim(line)};
    for (std::string_view word; !(word = take_number(rest)).empty() && word != "-1";) {
        const Mention stop = mention_of(source, word);
        std::string_view words = take_line(rest);
        values.emplace_back(stop, amount_of(take_word(words), stop));
        if (!take_word(words).empty()) stop.fail("expected a stop's number and one value");
    }
}

std::vector<double> FleetLines::Amounts::by_stop(const StopIds& ids, const Input& input) const {
    if (!heading) return {};
    std::vector<double> amounts(input.problem.size(), NAN);
    for (const auto& [stop, value] : values) {
        if (!std::isnan(std::exchange(amounts[ids.stop_of(stop, input.problem.size())], value)))
            stop.fail(text("stop ", stop.id, " is listed a second time"));
    }
    for (const int depot : input.builder.stated.depots) {
        if (std::isnan(amounts[depot])) amounts[depot] = 0;
    }
    const auto lacking =
        std::ranges::find_if(amounts, [](double value) { return std::isnan(value); });
    if (lacking != amounts.end())
        heading->fail(text(excerpt(heading->place), " has no value for stop ",
                           lacking - amounts.begin() + 1));
    return amounts;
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
    input.builder.demands = demands_.by_stop(ids, input);
    input.builder.service_times = service_times_.by_stop(ids, input);
    attach_keywords(ignored, input);
}

}  // namespace gputsp::io
