// A dynamic program: the best path from stop 0 through each subset of the others to each of its
// members.
//
// Invariant: a cost counts the broken rules first and the length second, so no large number stands
// in for "forbidden".
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "exact/subsets.hpp"

#include <bit>

#include "base/lists.hpp"
#include "problem/repair.hpp"

namespace gputsp::detail {

namespace {

template <class Length>
std::vector<City> best_tour(const Cycle& cycle) {
    const Geometry& geometry = cycle.geometry;
    const int size = geometry.size;
    std::vector<City> tour = has_rules(cycle) ? repair(cycle, indices(size)) : indices(size);
    if (size < 4) return tour;

    using Price = std::pair<int, Length>;
    std::vector<Price> prices;
    for (City a = 0; a < size; ++a) {
        for (City b = 0; b < size; ++b) {
            const bool is_fixed = !cycle.fixed.empty() && cycle.fixed[a].has(b);
            prices.emplace_back(
                (geometry.group(a) != geometry.group(b) ? 1 : 0) - (is_fixed ? size : 0),
                geometry.distance(a, b));
        }
    }
    // Stop i is bit i - 1 of a set.
    const unsigned all = (1U << (size - 1)) - 1;
    std::vector<Price> best((all + 1) * size);
    const auto best_step = [&](unsigned set, City to) {
        std::pair<Price, City> step{set == 0 ? prices[to] : Price{INT32_MAX, 0}, 0};
        for (unsigned left = set; left != 0; left &= left - 1) {
            const City from = std::countr_zero(left) + 1;
            const Price& path = best[set * size + from];
            const Price& leg = prices[from * size + to];
            step = std::min(step, {{path.first + leg.first, path.second + leg.second}, from});
        }
        return step;
    };
    for (unsigned set = 1; set <= all; ++set) {
        for (unsigned left = set; left != 0; left &= left - 1) {
            const City last = std::countr_zero(left) + 1;
            best[set * size + last] = best_step(set ^ (1U << (last - 1)), last).first;
        }
    }
    tour.assign(1, 0);
    for (unsigned set = all; set != 0; set ^= 1U << (tour.back() - 1))
        tour.push_back(best_step(set, tour.back()).second);
    return tour;
}

}  // namespace

std::vector<City> solve_by_subsets(const Cycle& cycle) {
    // Whole distances are compared exactly, so their sums must keep every digit.
    const bool needs_digits = cycle.geometry.longest_entry * cycle.geometry.size > 0x1p53;
    return needs_digits ? best_tour<long double>(cycle) : best_tour<double>(cycle);
}

}  // namespace gputsp::detail
