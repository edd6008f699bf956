// The optimum of a tiny tour. Its fixed edges form pieces, and the tour is the best path from the
// last piece through all others and back.
//
// Invariant: a cost counts the changes of group first and the length second, so no large number
// stands in for "forbidden".
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "exact/subsets.hpp"

#include "base/lists.hpp"
#include "exact/subset_paths.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::detail {

namespace {

template <class Length>
struct ConstrainedPrice {
    int changes;
    Length length;

    auto operator<=>(const ConstrainedPrice&) const = default;
    ConstrainedPrice operator+(ConstrainedPrice other) const {
        return {changes + other.changes, length + other.length};
    }
};

/// In the direction of a tour that meets the constraints.
Lists pieces_of(const Cycle& cycle) {
    std::vector<City> tour = indices(cycle.geometry.size);
    if (cycle.fixed.empty()) return {std::move(tour), indices(cycle.geometry.size + 1)};
    tour = repair(cycle, tour);
    const auto is_free = [&](City a, City b) { return !cycle.fixed[a].has(b); };
    const auto gap = std::ranges::adjacent_find(tour, is_free);
    if (gap != tour.end() && !is_free(tour.back(), tour.front()))
        std::ranges::rotate(tour, gap + 1);
    Lists pieces;
    for (std::size_t i = 0; i < tour.size(); ++i) {
        pieces.items.push_back(tour[i]);
        if (i + 1 == tour.size() || is_free(tour[i], tour[i + 1])) pieces.close();
    }
    return pieces;
}

/// With two ways, the second passes a piece backwards.
template <int Ways, class Leg>
std::vector<City> best_order(const Lists& pieces, const Leg& leg) {
    const auto end_of = [&](int visit, bool is_last) {
        const std::span<const City> piece = pieces[visit / Ways];
        return is_last == (visit % Ways == 0) ? piece.back() : piece.front();
    };
    const int others = pieces.count() - 1;
    const SubsetPaths<decltype(leg(0, 0)), Ways> paths(
        others, [&](int from, int to) { return leg(end_of(from, true), end_of(to, false)); });
    std::vector<int> visits = paths.order(paths.all());
    visits.push_back(others * Ways);
    std::vector<City> tour;
    for (const int visit : visits) {
        const std::span<const City> piece = pieces[visit / Ways];
        const auto added = tour.insert(tour.end(), piece.begin(), piece.end());
        if (visit % Ways == 1) std::reverse(added, tour.end());
    }
    return tour;
}

template <class Length>
std::vector<City> best_tour(const Cycle& cycle) {
    const Geometry& geometry = cycle.geometry;
    const Lists pieces = pieces_of(cycle);
    if (geometry.size < 4) return pieces.items;
    const auto length = [&](City a, City b) -> Length { return geometry.distance(a, b); };
    const auto constrained = [&](City a, City b) -> ConstrainedPrice<Length> {
        return {geometry.group(a) != geometry.group(b) ? 1 : 0, length(a, b)};
    };
    if (!cycle.fixed.empty() && !geometry.is_two_node()) return best_order<2>(pieces, constrained);
    return geometry.groups != nullptr ? best_order<1>(pieces, constrained)
                                      : best_order<1>(pieces, length);
}

}  // namespace

std::vector<City> solve_by_subsets(const Cycle& cycle) {
    // Whole distances are compared exactly, so their sums must keep every digit.
    const bool needs_digits = cycle.geometry.matrix.longest * cycle.geometry.size > 0x1p53;
    return needs_digits ? best_tour<long double>(cycle) : best_tour<double>(cycle);
}

}  // namespace gputsp::detail
