// The drill file that was read, with its cuts in the route's order.
#include <algorithm>
#include <utility>

#include "io/formats/drill_file.hpp"
#include "io/result.hpp"

namespace gputsp::io {

std::string to_excellon(const Result& result) {
    const DrillFile& file = *result.input.drill;
    std::vector<int> route = result.solution->routes[0];
    const auto tool_of = [&](int cut) { return file.cuts[cut].tool; };
    // A closed route may begin amid a tool's holes, and end with the rest of them.
    const auto change = std::ranges::adjacent_find(route, std::not_equal_to{}, tool_of);
    if (const ProblemBuilder& given = result.input.builder; given.are_groups_ordered) {
        const auto stage_of = [&](int cut) { return given.groups[cut]; };
        std::ranges::rotate(route, std::ranges::is_sorted_until(route, {}, stage_of));
    } else if (change != route.end() && tool_of(route.front()) == tool_of(route.back()))
        std::ranges::rotate(route, change + 1);

    std::string out = file.head;
    int tool = -1;
    bool is_routing = false;
    for (const int index : route) {
        const DrillFile::Cut& cut = file.cuts[index];
        if (std::exchange(is_routing, cut.is_routed) && (!cut.is_routed || cut.tool != tool))
            out += "G05\n";
        if (std::exchange(tool, cut.tool) != cut.tool) out.append(file.tool_lines[tool]) += '\n';
        out += cut.lines;
    }
    return out + file.tail;
}

}  // namespace gputsp::io
