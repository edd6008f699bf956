// What a user has said to pass over. All else that could change the routes is honoured or refused.
#pragma once

#include <algorithm>
#include <vector>

#include "io/text/source.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {

/// Names of columns, members and sections, and the numbers of columns.
using Ignored = std::vector<std::string>;

/// In any letter case.
[[nodiscard]] inline bool is_ignored(const Ignored& ignored, std::string_view name) {
    return std::ranges::any_of(ignored, [&](const std::string& own) {
        return to_lower(trim(own)) == to_lower(trim(name));
    });
}

/// The end of a message that refuses something of this name.
[[nodiscard]] inline Message or_ignore(std::string_view name) {
    return {"; ", advised("ignore"_option, name), " passes it over"};
}

/// The options that pass over the first few of these, each after a blank.
[[nodiscard]] inline Message ignoring(const std::vector<std::string>& names) {
    constexpr std::size_t kMostShown = 8;
    Message options;
    for (std::size_t i = 0; i < std::min(names.size(), kMostShown); ++i)
        options = {options, ' ', advised("ignore"_option, names[i])};
    return options;
}

}  // namespace gputsp::io
