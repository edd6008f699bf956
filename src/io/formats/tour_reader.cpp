#include "io/formats/tour_reader.hpp"

#include <algorithm>
#include <cmath>

#include "io/formats/tsplib_lines.hpp"
#include "io/result.hpp"
#include "io/text/json.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// Programs that keep all numbers as floats write 7 as 7.0, or as 7e+00.
std::optional<std::int64_t> whole_number(std::string_view word) {
    if (const std::optional<std::int64_t> plain = parse_integer(word)) return plain;
    const double value = parse_number(word).value_or(HUGE_VAL);
    if (std::abs(value) > 0x1p53 || value != std::floor(value)) return std::nullopt;
    return static_cast<std::int64_t>(value);
}

/// A list of numbers from 1, as numbers from 0.
std::vector<int> read_positions(const Source& source, JsonValue list, std::string_view key,
                                const char* noun) {
    std::vector<int> positions;
    for_each_item(list, [&](JsonValue item) {
        const std::string_view word = cell_of(item).raw;
        const std::int64_t number = whole_number(word).value_or(0);
        if (number < 1 || number > INT32_MAX)
            throw invalid_input(source.name, ": \"", key, "\" has ", excerpt(word), ", not a ",
                                noun, "'s number");
        positions.push_back(static_cast<int>(number - 1));
    });
    return positions;
}

void add_route(const Source& source, JsonValue route, ListedRoutes& result) {
    std::vector<std::int64_t>& numbers = result.numbers.emplace_back();
    const std::string place = text(source.name, ": route ", result.numbers.size());
    if (type_of(route) != JsonType::array) throw invalid_input(place, " is not a list of stops");
    for_each_item(route, [&](JsonValue stop) {
        const std::string_view word = cell_of(stop).raw;
        if (numbers.emplace_back(whole_number(word).value_or(-1)) < 0)
            throw invalid_input(place, " has ", excerpt(word), ", not a stop's number");
    });
}

ListedRoutes read_result(JsonFile& file) {
    const Source& source = file.source;
    // A later format may have other members, so it is told first.
    for_each_member(file.root(), [&](std::string_view key, JsonValue member) {
        if (key != "format") return;
        if (const std::string_view format = cell_of(member).raw;
            parse_number(format) != kJsonFormat)
            source.fail(1, {"the format is ", excerpt(format), ", and this version reads format ",
                            kJsonFormat});
    });
    ListedRoutes result{.numbers = {}, .notes = file.notes};
    for_each_member(file.root(), [&](std::string_view key, JsonValue member) {
        if (key == "routes" && type_of(member) == JsonType::array) {
            result.is_result = true;
            for_each_item(member, [&](JsonValue route) { add_route(source, route, result); });
        }
        if (key == "length") result.stated_length = parse_number(cell_of(member).raw);
        if (key == "reversed") result.reversed = read_positions(source, member, key, "stroke");
        if (key == "route_vehicles")
            result.vehicles = read_positions(source, member, key, "vehicle");
        if (key != "added_depots") return;
        for_each_item(member, [&](JsonValue depot) {
            const std::optional<Point> at = point_in(depot);
            if (!at)
                throw invalid_input(source.name, ": added depot ", result.added_depots.size() + 1,
                                    " is not two numbers");
            result.added_depots.push_back(*at);
        });
    });
    if (!result.is_result) source.fail(1, "the JSON has no list of \"routes\"");
    return result;
}

/// Concorde writes the count and then the stops; linkern two counts and then each edge with its
/// length.
void drop_counts(std::vector<std::int64_t>& numbers, Notes& notes) {
    const auto size = std::ssize(numbers);
    const std::int64_t count = numbers[0];
    if (size > 4 && count == (size - 2) / 3 && size % 3 == 2 && numbers[1] == count) {
        for (std::int64_t edge = 0; edge < count; ++edge) {
            if (numbers[3 + 3 * edge] != numbers[2 + 3 * ((edge + 1) % count)]) return;
        }
        for (std::int64_t edge = 0; edge < count; ++edge) numbers[edge] = numbers[2 + 3 * edge];
        numbers.resize(count);
        notes.emplace_back("the tour was read as linkern's list of edges");
    } else if (count == size - 1 && count > 1) {
        // As a stop, it would be in the list twice or lie beyond one that counts from 0.
        const auto has = [&](std::int64_t number) {
            return std::find(numbers.begin() + 1, numbers.end(), number) != numbers.end();
        };
        if (!has(0) && !has(count)) return;
        numbers.erase(numbers.begin());
        notes.emplace_back("the tour's first number was taken as the count of its stops");
    }
}

ListedRoutes read_numbers(const Source& source) {
    const std::optional<std::string_view> section = tour_section(source.contents);
    std::vector<std::int64_t> numbers;
    take_tour_numbers(source, section.value_or(source.contents), ".tour, .sol and .json", numbers);
    ListedRoutes routes{{{}}};
    for (const std::int64_t number : numbers) {
        if (number >= 0) routes.numbers.back().push_back(number);
        if (number < 0 && !routes.numbers.back().empty()) routes.numbers.emplace_back();
    }
    if (routes.numbers.back().empty()) routes.numbers.pop_back();
    if (routes.numbers.empty()) source.fail_at(source.end(), "the tour has no stops");
    routes.is_tsplib = section.has_value();
    constexpr std::string_view kComment = "\nCOMMENT : Length ";
    if (const std::size_t at = source.from(0).substr(0, 4096).find(kComment);
        at != std::string::npos) {
        const std::string_view rest = source.from(at + kComment.size());
        routes.commented_length = parse_number(rest.substr(0, rest.find_first_of(",\n")));
    }
    if (!section && routes.numbers.size() == 1) drop_counts(routes.numbers[0], routes.notes);
    return routes;
}

bool begins_route(std::string_view line) {
    constexpr std::string_view kWord = "route";
    return to_lower(line.substr(0, kWord.size())) == kWord &&
           trim(line.substr(kWord.size())).find_first_of("#0123456789") == 0;
}

bool is_cvrplib(std::string_view contents) {
    if (tour_section(contents)) return false;
    for (contents = contents.substr(0, 4096); !contents.empty();) {
        const std::string_view line = trim(take_line(contents));
        if (begins_route(line) || split_entry(line).keyword == "cost") return true;
    }
    return false;
}

/// "Route #1: 4 7 2", and "Cost 27591". Lines that begin with other words are remarks.
ListedRoutes read_cvrplib(const Source& source) {
    ListedRoutes routes{.numbers = {}, .lacks_depot = true};
    int lines = 0;
    for (std::string_view rest = source.contents; !rest.empty();) {
        const std::string_view line = trim(take_line(rest));
        const Entry entry = split_entry(line);
        if (is_data(entry)) source.fail_at(line, "expected a line such as 'Route #1: 4 7 2'");
        if (entry.keyword == "cost") {
            routes.stated_length = parse_number(entry.value);
            if (!routes.stated_length)
                source.fail_at(line, text("the cost is ", excerpt(entry.value), ", not a number"));
            const std::size_t point = entry.value.find('.');
            routes.stated_rounding =
                0.5 * std::pow(0.1, point == line.npos ? 0 : entry.value.size() - point - 1);
        }
        if (!begins_route(line)) continue;
        if (line.find(':') == line.npos) source.fail_at(line, "a colon must come before the stops");
        std::vector<std::int64_t> numbers;
        std::string_view words = line.substr(line.find(':') + 1);
        for (std::string_view word; !(word = take_word(words)).empty();) {
            numbers.push_back(whole_number(word).value_or(-1));
            if (numbers.back() < 0)
                source.fail_at(word, text("expected a stop's number, but found ", excerpt(word)));
        }
        ++lines;
        if (numbers.empty()) continue;
        routes.numbers.push_back(std::move(numbers));
        routes.lines.push_back(lines - 1);
    }
    return routes;
}

}  // namespace

std::optional<std::string_view> tour_section(std::string_view contents) {
    constexpr std::string_view kKeyword = "tour_section";
    const std::string head = to_lower(contents.substr(0, 1 << 16));
    for (std::string_view lines = head; !lines.empty();) {
        const std::string_view line = trim(take_line(lines));
        if (line.substr(0, line.find_first_of(" \t:")) != kKeyword) continue;
        return contents.substr(std::min(
            contents.size(),
            contents.find_first_not_of(" \t:", line.data() - head.data() + kKeyword.size())));
    }
    return std::nullopt;
}

bool take_tour_numbers(const Source& source, std::string_view rest, std::string_view formats,
                       std::vector<std::int64_t>& numbers) {
    for (std::string_view word; !(word = take_word(rest)).empty();) {
        const std::int64_t number = whole_number(word).value_or(-2);
        if (number < -1 && to_lower(word) == "eof") return true;
        if (number < -1) {
            source.fail_at(word, text("expected a TOUR_SECTION or a stop's number, but found ",
                                      excerpt(word), "; routes are read from ", formats, " files"));
        }
        numbers.push_back(number);
    }
    return false;
}

ListedRoutes list_routes(Source source) {
    const std::string_view start = trim(source.contents);
    if (is_cvrplib(source.contents)) return read_cvrplib(source);
    if (!start.starts_with('{') && !start.starts_with('/')) return read_numbers(source);
    return JsonFile::read(std::move(source), read_result);
}

}  // namespace gputsp::io
