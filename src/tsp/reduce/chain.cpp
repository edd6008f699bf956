// A first tour where fixed edges are many. Each loose end takes the latest one that waits, unless
// that would close a loop, and otherwise waits itself.
//
// Invariant: ends that could be linked never wait together, so one path is left.
// Source: this library's own.
#include "tsp/reduce/chain.hpp"

#include <array>

#include "base/disjoint_sets.hpp"
#include "base/invariants.hpp"
#include "base/lists.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::detail {

std::vector<City> chain_along(const Cycle& cycle, std::span<const City> order) {
    const Geometry& geometry = cycle.geometry;
    assert(std::ssize(cycle.fixed) == geometry.size && visits_each_once(order, geometry.size));
    std::vector<Link> links(cycle.fixed.begin(), cycle.fixed.end());
    DisjointSets paths(geometry.size);
    for (City stop = 0; stop < geometry.size; ++stop) {
        for (const City other : links[stop].to) {
            if (other > stop) paths.unite(stop, other);
        }
    }
    std::array<std::vector<City>, 2> waiting;
    for (const City stop : order) {
        if (geometry.group(stop) == kAnywhere) continue;
        const int side = geometry.is_exit(stop) ? 1 : 0;
        std::vector<City>& others = waiting[geometry.is_two_node() ? 1 - side : side];
        for (auto loose = std::ranges::count(links[stop].to, kNoCity); loose > 0; --loose) {
            const auto other = std::find_if(others.rbegin(), others.rend(),
                                            [&](City end) { return paths.unite(stop, end); });
            if (other == others.rend()) {
                waiting[side].push_back(stop);
                continue;
            }
            links[stop].replace(kNoCity, *other);
            links[*other].replace(kNoCity, stop);
            others.erase(other.base() - 1);
        }
    }
    Cycle chained{geometry, links};
    // The free end is told by its group, so the groups cannot simply be dropped.
    std::vector<std::int32_t> groups(geometry.groups != nullptr ? geometry.size : 0);
    for (City stop = 0; stop < std::ssize(groups); ++stop)
        groups[stop] = std::min(0, geometry.group(stop));
    if (!groups.empty()) chained.geometry.groups = groups.data();
    return repair(chained, indices(geometry.size));
}

}  // namespace gputsp::detail
