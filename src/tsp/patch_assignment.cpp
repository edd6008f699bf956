// Where costs have no map behind them, the cheapest assignment has few cycles, and joining those
// gives a tour within a few percent of the shortest. A local search ends at twice its length.
//
// Invariant: the predecessors are a permutation.
// Source: Karp, "A patching algorithm for the nonsymmetric traveling-salesman problem".
#include "tsp/patch_assignment.hpp"

#include <algorithm>
#include <tuple>

#include "base/lists.hpp"

namespace gputsp::detail {
namespace {

/// A random permutation of a million stops has about 14.
constexpr int kMostCycles = 32;
/// A longer cycle has a cheap patch among so many of its stops.
constexpr int kMostTried = 128;

Lists cycles_of(std::span<const City> predecessors) {
    Lists cycles;
    std::vector<bool> is_traced(predecessors.size());
    for (City first = 0; first < std::ssize(predecessors); ++first) {
        if (is_traced[first]) continue;
        for (City stop = first; !is_traced[stop]; stop = predecessors[stop])
            is_traced[cycles.items.emplace_back(stop)] = true;
        cycles.close();
    }
    return cycles;
}

}  // namespace

std::vector<City> patch_assignment(const MatrixView& matrix, std::vector<City> predecessors) {
    if (predecessors.empty() || matrix.is_listed() || std::ranges::count(predecessors, kNoCity) > 0)
        return {};
    const Lists cycles = cycles_of(predecessors);
    if (cycles.count() > kMostCycles) return {};
    std::vector<int> by_size = indices(cycles.count());
    std::ranges::stable_sort(by_size, std::greater(), [&](int i) { return cycles.size_of(i); });

    std::vector<std::pair<City, double>> joined;  // Each stop, and the link into it.
    for (const int index : by_size) {
        const std::span<const City> cycle = cycles[index];
        std::tuple<double, City, int> best{HUGE_VAL, cycle[0], 0};
        for (const City own : cycle.first(std::min<std::size_t>(cycle.size(), kMostTried))) {
            const double lost = matrix.between(predecessors[own], own);
            for (int i = 0; i < std::ssize(joined); ++i) {
                const auto [other, link] = joined[i];
                // Most are ruled out by the half that lies in one row, which is quick to read.
                const double half = matrix.between(predecessors[own], other) - lost - link;
                if (half < std::get<0>(best))
                    best =
                        std::min(best, {half + matrix.between(predecessors[other], own), own, i});
            }
        }
        if (const auto [rise, own, i] = best; !joined.empty()) {
            auto& [other, link] = joined[i];
            std::swap(predecessors[own], predecessors[other]);
            link = matrix.between(predecessors[other], other);
        }
        for (const City stop : cycle)
            joined.emplace_back(stop, matrix.between(predecessors[stop], stop));
    }
    std::vector<City> tour = cycles_of(predecessors).items;
    std::ranges::reverse(tour);
    return tour;
}

}  // namespace gputsp::detail
