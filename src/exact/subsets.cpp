// The optimum of a tiny tour, as the best path from its last stop through all others and back.
//
// Invariant: a cost counts the broken rules first and the length second, so no large number stands
// in for "forbidden".
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "exact/subsets.hpp"

#include "base/lists.hpp"
#include "exact/subset_paths.hpp"
#include "problem/repair.hpp"

namespace gputsp::detail {

namespace {

template <class Length>
struct RuledPrice {
    int broken;
    Length length;

    auto operator<=>(const RuledPrice&) const = default;
    RuledPrice operator+(RuledPrice other) const {
        return {broken + other.broken, length + other.length};
    }
};

template <class Length>
std::vector<City> best_tour(const Cycle& cycle) {
    const Geometry& geometry = cycle.geometry;
    const int size = geometry.size;
    std::vector<City> tour = has_rules(cycle) ? repair(cycle, indices(size)) : indices(size);
    if (size < 4) return tour;

    const auto order_by = [&](const auto& leg) {
        const SubsetPaths<decltype(leg(0, 0))> paths(size - 1, leg);
        return paths.order(paths.all());
    };
    const auto length = [&](City a, City b) -> Length { return geometry.distance(a, b); };
    const auto ruled = [&](City a, City b) -> RuledPrice<Length> {
        const bool is_fixed = !cycle.fixed.empty() && cycle.fixed[a].has(b);
        return {(geometry.group(a) != geometry.group(b) ? 1 : 0) - (is_fixed ? size : 0),
                length(a, b)};
    };
    tour = has_rules(cycle) ? order_by(ruled) : order_by(length);
    tour.push_back(size - 1);
    return tour;
}

}  // namespace

std::vector<City> solve_by_subsets(const Cycle& cycle) {
    // Whole distances are compared exactly, so their sums must keep every digit.
    const bool needs_digits = cycle.geometry.matrix.longest * cycle.geometry.size > 0x1p53;
    return needs_digits ? best_tour<long double>(cycle) : best_tour<double>(cycle);
}

}  // namespace gputsp::detail
