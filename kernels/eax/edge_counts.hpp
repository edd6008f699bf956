// The population's diversity, as the entropy of its edges. A change is priced from the counts of
// the few edges that it touches.
//
// Invariant: the counts are those of the population, as long as each change that is made is
// recorded.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include <cmath>

#include "eax/individual.hpp"

namespace gputsp::detail {

/// How many tours of the population have each edge. An edge is counted at its lower city: with that
/// city's candidate, or else in one of a few slots that the rare others share.
template <class Cost>
struct EdgeCounts {
    static constexpr int kSlots = kCandidates + 4;

    const Node<Cost>* nodes;
    int* counts;
    const std::int64_t* terms;  ///< From `entropy_terms`.

    [[nodiscard]] GPUTSP_INLINE int& count_of(int a, int b) const {
        const int low = lesser(a, b);
        const int high = greater(a, b);
        int slot = kCandidates + high % (kSlots - kCandidates);
        for (int i = 0; i < kCandidates; ++i) slot = nodes[low].neighbors[i] == high ? i : slot;
        return counts[low * kSlots + slot];
    }

    /// How much of the population's edge entropy is lost if the change replaces its parent.
    template <class Team>
    [[nodiscard]] GPUTSP_INLINE std::int64_t entropy_loss(const NewEdge* edges, int count) const {
        return sum_of<Team>(count, [&](int i) {
            std::int64_t loss = 0;
            for_each_step(edges[i], [&](const int& held, int step) {
                loss += terms[held + step] - terms[held];
            });
            return loss;
        });
    }

    /// Several teams may record at once.
    template <class Team>
    GPUTSP_INLINE void record(const NewEdge* edges, int count) const {
        share<Team>(count, [&](int i) {
            for_each_step(edges[i], [](int& held, int step) { atomic_add(held, step); });
        });
    }

private:
    template <class Visitor>
    GPUTSP_INLINE void for_each_step(NewEdge edge, const Visitor& visit) const {
        visit(count_of(edge.ends[0].city, edge.ends[1].city), 1);
        for (const EdgeEnd end : edge.ends) {
            if (end.city < end.dropped) visit(count_of(end.city, end.dropped), -1);
        }
    }
};

/// c ln c for each count c. A change adds as many edges as it drops, so the population's size
/// cancels out of the entropy. They are whole numbers, so their sums have no order.
inline std::vector<std::int64_t> entropy_terms(int population) {
    std::vector<std::int64_t> terms(2 * population + 2);
    for (std::size_t count = 1; count < terms.size(); ++count) {
        const auto value = static_cast<double>(count);
        terms[count] = std::llround(0x1p16 * value * std::log(value));
    }
    return terms;
}

}  // namespace gputsp::detail
