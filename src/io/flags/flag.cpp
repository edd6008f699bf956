#include "io/flags/flag.hpp"

#include <algorithm>
#include <utility>

#include "base/lists.hpp"
#include "io/read/source.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

int edit_distance(const std::string& a, const std::string& b) {
    std::vector<int> row = detail::indices(static_cast<int>(b.size()) + 1);
    for (const char letter : a) {
        int diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1,
                                                       diagonal + (letter == b[j - 1] ? 0 : 1)}));
        }
    }
    return row.back();
}

}  // namespace

std::string suggestion(const std::string& given, std::span<const std::string> known) {
    const std::string lower = to_lower(given.substr(0, 64));
    const auto misfit = [&](const std::string& name) {
        return lower.size() > 3 && name.starts_with(lower) ? 1 : edit_distance(lower, name);
    };
    const std::string& closest = *std::ranges::min_element(known, {}, misfit);
    return misfit(closest) <= std::max<std::ptrdiff_t>(2, std::ssize(lower) / 3)
               ? "; did you mean " + closest + "?"
               : "";
}

double parse_real(const std::string& value) {
    const auto number = parse_number(value);
    if (!number || !is_usable(*number))
        throw InvalidInput(excerpt(value) + " is not a finite number");
    return *number;
}

std::int64_t parse_whole(const std::string& value, std::int64_t least, std::int64_t most) {
    const auto number = parse_integer(value);
    if (!number || *number < least || *number > most) {
        throw InvalidInput(
            text(excerpt(value), " is not a whole number from ", least, " to ", most));
    }
    return *number;
}

std::size_t choose(const std::string& value, std::span<const std::string> names) {
    if (const auto found = std::ranges::find(names, to_lower(value)); found != names.end())
        return found - names.begin();
    std::string list;
    for (const std::string& name : names) list += text(list.empty() ? "" : ", ", name);
    throw InvalidInput(text(excerpt(value), " is not one of ", list, suggestion(value, names)));
}

}  // namespace gputsp::io
