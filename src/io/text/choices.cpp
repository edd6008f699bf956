#include "io/text/choices.hpp"

#include <utility>

#include "base/lists.hpp"
#include "io/text/source.hpp"
#include "io/text/words.hpp"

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

std::string listed(std::span<const std::string> names) {
    std::string list;
    for (const std::string& name : names) list += text(list.empty() ? "" : ", ", name);
    return list;
}

std::size_t choose(const std::string& given, std::span<const std::string> names) {
    if (const auto found = std::ranges::find(names, to_lower(given)); found != names.end())
        return found - names.begin();
    throw invalid_input(excerpt(given), " is not one of ", listed(names), suggestion(given, names));
}

}  // namespace gputsp::io
