#include "model/stop_names.hpp"

#include <algorithm>

#include "model/advice.hpp"

namespace gputsp {

using detail::excerpt;
using detail::invalid_input;
using detail::Message;
using detail::the_index;
using detail::the_stop;
using detail::operator""_option;

int StopNames::find(const StopRef& stop, const Message& role) const {
    const std::int64_t position = stop.position.value_or(-1);
    const bool is_position = position >= 0 && position < size;
    if (is_position && !stop.name) return static_cast<int>(position);

    const std::string name = stop.name.value_or(detail::text(position));
    std::vector<int> matches;
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    for (int own = 0; name_of && own < size && matches.size() < 2; ++own) {
        if (name_of(own) == name) matches.push_back(own);
    }
    const bool is_exact = is_position || !matches.empty();
    for (int own = 0; name_of && own < size && matches.size() < 2 && !is_exact; ++own) {
        if (std::ranges::equal(name_of(own), name, {}, lower, lower)) matches.push_back(own);
    }
    if (is_position && !matches.empty() && matches[0] != position)
        throw invalid_input(role, ' ', name, " could be that position, or the stop called ", name,
                            " at position ", the_index(matches[0]), "; give ",
                            detail::advised("numbering"_option, "position"), " or ",
                            "numbering"_option, " file");
    if (is_position) return static_cast<int>(position);
    if (stop.name && matches.size() == 1) return matches[0];
    if (stop.name && matches.size() > 1)
        throw invalid_input(role, ": ", the_stop(matches[0]), " and ", the_stop(matches[1]),
                            " are both called ", excerpt(name), "; give the number of one");
    const Message hint = !matches.empty() ? Message("; a name is a text, as in ", excerpt(name))
                         : !stop.name     ? Message()
                         : name_of
                             ? Message(", or called by the names that ", "id"_option, " gives")
                             : Message(", and have no names, which ", "id"_option, " gives");
    throw invalid_input(role, ": there is no stop ", stop.name ? excerpt(name) : name,
                        "; stops are numbered from ", the_index(0), " to ", the_index(size - 1),
                        hint);
}

InvalidInput StopNames::explain(const Error& error) const {
    Message names;
    for (const std::int64_t stop : error.stops()) {
        if (!name_of || stop < 0 || stop >= size) continue;
        const std::string name = name_of(static_cast<int>(stop));
        if (name == detail::text(stop + 1)) continue;
        names = {names, names.pieces.empty() ? " (stop " : ", and stop ", the_index(stop), " is ",
                 excerpt(name)};
    }
    return invalid_input(error, names, names.pieces.empty() ? "" : ")");
}

}  // namespace gputsp
