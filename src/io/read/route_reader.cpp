#include "io/input.hpp"
#include "io/read/json.hpp"
#include "io/read/words.hpp"
#include "io/write/result.hpp"

namespace gputsp::io {
namespace {

// A depot that the solver adds may come after the last stop.
bool is_stop_number(std::int64_t number) {
    return number >= 1 && number <= 2 * std::int64_t{Problem::kMaxStops};
}

Routes read_json_routes(const Source& source) {
    const Json root = parse_json(source);
    if (const Json* format = member(root, "format"); format != nullptr && *format != kJsonFormat) {
        source.fail(1, text("the format is ", io::excerpt(format->dump()),
                            ", and this version reads format ", kJsonFormat));
    }
    const Json* listed = member(root, "routes");
    if (listed == nullptr || !listed->is_array())
        source.fail(1, "the JSON has no list of \"routes\"");
    std::vector<std::vector<int>> routes;
    for (const Json& route : *listed) {
        if (!route.is_array())
            throw InvalidInput(
                text(source.name, ": route ", routes.size() + 1, " is not a list of stops"));
        routes.emplace_back();
        for (const Json& stop : route) {
            if (!stop.is_number_integer() || !is_stop_number(stop.get<std::int64_t>())) {
                throw InvalidInput(text(source.name, ": route ", routes.size(), " has ",
                                        io::excerpt(stop.dump()), ", not a stop's number from 1"));
            }
            routes.back().push_back(stop.get<int>() - 1);
        }
    }
    Routes result{std::move(routes)};
    if (const Json* length = member(root, "length"); length != nullptr && length->is_number())
        result.stated_length = length->get<double>();
    const Json* depots = member(root, "added_depots");
    for (const Json& at : depots != nullptr ? *depots : Json::array()) {
        if (!is_position(at))
            throw InvalidInput(
                text(source.name, ": the depot ", io::excerpt(at.dump()), " is not two numbers"));
        result.added_depots.push_back({at[0].get<double>(), at[1].get<double>()});
    }
    return result;
}

Routes read_listed_routes(const Source& source) {
    std::string_view rest = source.contents;
    const std::string head = to_lower(rest.substr(0, 1 << 16));
    for (std::string_view lines = head; !lines.empty();) {
        const std::string_view line = trim(take_line(lines));
        if (!line.starts_with("tour_section")) continue;
        rest.remove_prefix(rest.find_first_not_of(" \t:", line.data() - head.data() + 12));
        break;
    }
    std::vector<std::vector<int>> routes(1);
    for (std::string_view word; !(word = take_word(rest)).empty() && to_lower(word) != "eof";) {
        const std::int64_t number = parse_integer(word).value_or(0);
        if (number == -1) {
            if (!routes.back().empty()) routes.emplace_back();
        } else if (is_stop_number(number)) {
            routes.back().push_back(static_cast<int>(number - 1));
        } else {
            source.fail_at(word,
                           text("expected a TOUR_SECTION or a stop's number from 1, but found ",
                                io::excerpt(word), "; routes are read from .tour and .json files"));
        }
    }
    if (routes.back().empty()) routes.pop_back();
    if (routes.empty()) source.fail_at(source.end(), "the tour has no stops");
    return {std::move(routes)};
}

}  // namespace

Routes read_routes(const Source& source) {
    return trim(source.contents).starts_with('{') ? read_json_routes(source)
                                                  : read_listed_routes(source);
}

}  // namespace gputsp::io
