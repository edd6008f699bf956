#include "io/formats/unlike_costs.hpp"

#include <map>

#include "model/matrix_cells.hpp"

namespace gputsp::io {
namespace {

/// Whether it holds for the costs from each stop to every later one, and back.
bool holds_for_all_pairs(const Problem& matrix, const auto& holds) {
    for (int low = 0; low < matrix.size(); ++low) {
        for (int high = low + 1; high < matrix.size(); ++high) {
            if (!holds(matrix.distance(low, high), matrix.distance(high, low))) return false;
        }
    }
    return true;
}

}  // namespace

void refuse_unlike_costs(std::string_view name, const Problem& matrix, bool has_unit_diagonal,
                         const Ignored& ignored) {
    const auto all = [&](const auto& holds) { return holds_for_all_pairs(matrix, holds); };
    if (has_unit_diagonal && !is_ignored(ignored, "diagonal") && all([](double there, double back) {
            return std::max(there, back) <= 1 + detail::kCostNoise;
        }) &&
        !all([](double there, double back) { return there == 1 && back == 1; }))
        throw invalid_input(
            name,
            ": its diagonal is 1 and the rest is less, so these are similarities, and the shortest "
            "route would put the least alike together; give costs such as 1 minus each value, or ",
            advised("ignore"_option, "diagonal"), " if they are costs");
    if (matrix.is_directed() && !is_ignored(ignored, "zeros") &&
        (all([](double there, double) { return there == 0; }) ||
         all([](double, double back) { return back == 0; })))
        throw invalid_input(
            name,
            ": all costs on one side of the diagonal are 0; if it is a triangle that holds both "
            "ways, fill both sides, and if those links cost nothing, give ",
            advised("ignore"_option, "zeros"));
}

void refuse_two_way_links(std::span<const Edge> links, std::span<const double> costs,
                          const Problem& problem, const Ignored& ignored,
                          std::span<const std::string> names) {
    if (problem.is_directed() || is_ignored(ignored, "direction")) return;
    // Of parallel links the least counts, so only a way that has none of the least cost is in
    // doubt.
    std::map<std::pair<int, int>, double> dearer;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const auto [a, b] = links[i];
        if (a != b && problem.distance(a, b) != costs[i]) dearer.emplace(std::pair(a, b), costs[i]);
    }
    for (std::size_t i = 0; i < links.size() && !dearer.empty(); ++i) {
        const auto [a, b] = links[i];
        if (problem.distance(a, b) == costs[i]) dearer.erase({a, b});
    }
    if (dearer.empty()) return;
    const auto [a, b] = dearer.begin()->first;
    const auto name = [&](int stop) {
        return names.empty() ? Message(detail::the_stop(stop)) : Message(excerpt(names[stop]));
    };
    throw invalid_input("the link from ", name(a), " to ", name(b), " costs ",
                        dearer.begin()->second, ", but the one back ", problem.distance(a, b),
                        "; give ", "directed"_option, " for one-way links, or ",
                        advised("ignore"_option, "direction"), " for the lesser cost both ways");
}

}  // namespace gputsp::io
