// What comes before a population's generations, between them if time runs short, and after them.
// Each is a call of `for_each_team`.
#pragma once

#include "eax/population.hpp"

namespace gputsp::detail {

/// For each member and the given tour, whose orders are there.
template <class Cost>
struct Completing {
    Populations<Cost> all;

    [[nodiscard]] static TeamBytes bytes() { return {}; }

    template <class Team>
    GPUTSP_INLINE void run(int job, TeamMemory) const {
        const int tour = job % all.task.count;
        all.member(tour, job / all.task.count).template complete<Team>(all.cities(tour));
    }
};

/// For each tour, once its members are complete.
template <class Cost>
struct Founding {
    static constexpr int kSamples = 128;

    Populations<Cost> all;

    [[nodiscard]] static TeamBytes bytes() { return {.other = kSamples * sizeof(Weight)}; }

    template <class Team>
    GPUTSP_INLINE void run(int tour, TeamMemory memory) const {
        const Cities<Cost> cities = all.cities(tour);
        const Local* const order = all.member(tour, 0).order.cities;
        auto* const edges = reinterpret_cast<Weight*>(memory.other);
        share<Team>(kSamples, [&](int i) {
            int position = i * cities.size / kSamples;
            if (cities.size >= 5 && cities.is_fixed(order[position], order[cities.after(position)]))
                position = cities.after(position);
            edges[i] = cities.size < 5
                           ? 0
                           : cities.free_weight(order[position], order[cities.after(position)]);
        });
        sort<Team>(edges, kSamples);
        share<Team>(all.given(), [&](int member) { all.ranking_of(tour)[member] = member; });
        once<Team>([&] {
            all.progressions[tour] = {
                cities.size < 5 ? Stage::done : Stage::singles, 0, 0, 0, 0, 0, kHugeWeight,
                greater<Weight>(1, edges[kSamples / 2])};
        });
    }
};

/// For each tour: puts its living members in the order of their lengths.
template <class Cost>
struct Ranking {
    Populations<Cost> all;

    [[nodiscard]] TeamBytes bytes() const {
        return {.other = Scratch<Cost>::padded(all.living) * sizeof(int)};
    }

    template <class Team>
    GPUTSP_INLINE void run(int tour, TeamMemory memory) const {
        int* const ranking = all.ranking_of(tour);
        auto* const ranked = reinterpret_cast<int*>(memory.other);
        share<Team>(all.living, [&](int own) {
            const Weight length = *all.member(tour, ranking[own]).length;
            int rank = 0;
            for (int i = 0; i < all.living; ++i)
                rank += *all.member(tour, ranking[i]).length < length + (i < own ? 1 : 0) ? 1 : 0;
            ranked[rank] = ranking[own];
        });
        share<Team>(all.living, [&](int rank) { ranking[rank] = ranked[rank]; });
    }
};

/// For each tour: writes its shortest member to the batch's orders.
template <class Cost>
struct Harvesting {
    Populations<Cost> all;
    Local* orders;

    [[nodiscard]] static TeamBytes bytes() { return {}; }

    template <class Team>
    GPUTSP_INLINE void run(int tour, TeamMemory) const {
        const Cities<Cost> cities = all.cities(tour);
        const Individual best = all.member(tour, all.template shortest_member<Team>(tour));
        // A member's faults would stay in it, so one look at the end finds them.
        for (int index = 0; kAsserts && cities.size >= 5 && index <= all.given(); ++index)
            assert(all.member(tour, index).is_sound(cities));
        share<Team>(cities.size,
                    [&](int i) { orders[all.task.offsets[tour] + i] = best.order.cities[i]; });
    }
};

}  // namespace gputsp::detail
