// The tours of TSPLIB, and the routes of CVRPLIB.
#include <algorithm>
#include "io/result.hpp"

namespace gputsp::io {
namespace {

/// Each number is followed by the separator.
void append_stops(std::string& out, std::span<const int> stops, int first_number, char separator) {
    std::array<char, 12> digits{};
    for (const int stop : stops) {
        char* const end = std::to_chars(digits.begin(), digits.end() - 1, stop + first_number).ptr;
        *end = separator;
        out.append(digits.data(), end + 1 - digits.data());
    }
}

}  // namespace

std::string tour_heading(const std::string& name, double length, bool is_open, std::int64_t stops) {
    return text("NAME : ", printable(name), "\nCOMMENT : Length ", number_text(length),
                is_open ? ", open" : "", "\nTYPE : TOUR\nDIMENSION : ", stops, "\nTOUR_SECTION\n");
}

std::string to_tsplib_tour(const Result& result) {
    const Solution& solution = *result.solution;
    std::string out = tour_heading(result.input.name, solution.length,
                                   result.input.problem.shape().open, result.stop_count());
    out.reserve(std::size_t{9} * result.stop_count() + 1024);
    // A tour of TSPLIB's counts by the nodes' own numbers, of which an added depot has none.
    const std::vector<std::int64_t>& nodes = result.input.node_numbers;
    const bool has_nodes = std::ssize(nodes) == result.stop_count() && std::ranges::min(nodes) >= 0;
    for (const std::vector<int>& route : solution.routes) {
        if (!has_nodes) append_stops(out, route, 1, '\n');
        for (const int stop : has_nodes ? std::span(route) : std::span<const int>())
            out += text(nodes[stop], '\n');
        out += "-1\n";
    }
    out += "EOF\n";
    return out;
}

std::string to_cvrplib(const Result& result) {
    std::string out;
    const Solution& solution = *result.solution;
    int lines = 0;
    for (std::size_t route = 0; route < solution.routes.size(); ++route) {
        // Where the input lists its vehicles, a line's place says whose it is.
        while (result.input.builder.stated.lists_vehicles && lines < solution.route_vehicles[route])
            out += text("Route #", ++lines, ":\n");
        out += text("Route #", ++lines, ": ");
        append_stops(out, result.customers(route), 0, ' ');
        out.back() = '\n';
    }
    return text(out, "Cost ", number_text(solution.cost), '\n');
}

}  // namespace gputsp::io
