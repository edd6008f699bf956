// The ascent on each tour of a batch, over its candidates and its fixed edges.
//
// Invariant: potentials only guide a search, and any values leave it correct.
// Source: Helsgaun, "An effective implementation of the Lin-Kernighan traveling salesman
// heuristic".
#pragma once

#include "search/ascent.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

/// For each tour. It ends early once `is_late()`.
template <class Cost, class IsLate>
struct Ascending {
    using Edge = TreeEdge<Local>;
    static constexpr int kBlockWarps = 16;

    BatchTask<Cost> task;
    IsLate is_late;

    template <class Team>
    struct Room {
        Climber<Local, Team> climber;
        Edge* edges;
        float* potentials;
        float* spacings;
        float* bases;

        GPUTSP_INLINE Room(Arena& memory, int size)
            : climber(memory, size, (kCandidates + 1) * size, kMomentum),
              edges(memory.take<Edge>((kCandidates + 1) * size)),
              potentials(memory.take<float>(size)),
              spacings(memory.take<float>(size)),
              bases(memory.take<float>(size)) {}
    };

    [[nodiscard]] TeamBytes bytes() const {
        Arena counter;
        const Room<SoloTeam> room(counter, task.largest);
        return {.other = counter.bytes()};
    }
    [[nodiscard]] bool suits_block() const { return are_few_and_large(task.count, task.largest); }

    template <class Team>
    GPUTSP_INLINE void run(int tour, TeamMemory memory) const {
        const BatchJob job = task.job(tour);
        if (job.size <= kCandidates || is_late()) return;
        Arena arena(memory.other);
        Room<Team> room(arena, job.size);
        const City* const cities = task.cities + job.begin;
        int uneven = 0;
        share<Team>(job.size, [&](int city) {
            room.potentials[city] = task.potentials[cities[city]];
            const Scale scale = scale_at(cities[city]);
            room.spacings[city] = scale.spacing;
            room.bases[city] = scale.base;
            uneven += scale.is_even ? 0 : 1;
        });
        if (Team::total(uneven) < job.size / kLatticeRim) return;
        const int edges = list_edges<Team>(job, room.edges);
        const auto length_of = [&](Edge edge) {
            const float base = greater(room.bases[edge.a], room.bases[edge.b]);
            return edge.weight < 0
                       ? 0
                       : greater(0.0F, length_between(cities[edge.a], cities[edge.b]) - base);
        };
        room.climber.begin();
        // Few steps must be long ones. They shrink to nothing, so that the last leave no noise.
        const int steps = task.plan.ascent_steps;
        const float last_stride =
            kStride / sqrtf(static_cast<float>(steps)) / static_cast<float>(steps);
        for (int left = steps; left > 0 && !is_late(); --left) {
            room.climber.climb(room.edges, edges, length_of, room.spacings,
                               last_stride * static_cast<float>(left), room.potentials);
        }
        share<Team>(job.size,
                    [&](int city) { task.potentials[cities[city]] = room.potentials[city]; });
    }

private:
    static constexpr float kStride = 0.6F;
    static constexpr float kMomentum = 0.3F;
    /// A tour is a lattice if fewer than one city in so many has neighbours that differ. Its trees
    /// are all ties, so their potentials would be noise.
    static constexpr int kLatticeRim = 8;

    [[nodiscard]] GPUTSP_INLINE const City* candidates_of(City city) const {
        return task.candidates + std::int64_t{kCandidates} * city;
    }

    [[nodiscard]] GPUTSP_INLINE float length_between(City a, City b) const {
        return static_cast<float>(plain_length(task.cost, task.sites[a], task.sites[b]));
    }

    /// The mean length of a city's four shortest candidates, in two parts. In a matrix they may all
    /// be long and nearly alike, and only what tells them apart is worth a step.
    struct Scale {
        float spacing, base;
        bool is_even;  ///< Whether the four are equal.
    };

    [[nodiscard]] GPUTSP_INLINE Scale scale_at(City city) const {
        float longest = 0;
        float least[4] = {HUGE_VALF, HUGE_VALF, HUGE_VALF, HUGE_VALF};
        for (int i = 0; i < kCandidates && candidates_of(city)[i] != kNoCity; ++i) {
            float length = length_between(city, candidates_of(city)[i]);
            longest = greater(longest, length);
            for (float& held : least) {
                const float shorter = lesser(held, length);
                length = greater(held, length);
                held = shorter;
            }
        }
        if (least[3] == HUGE_VALF) return {};
        const float mean = (least[0] + least[1] + least[2] + least[3]) / 4;
        const float spacing = lesser(mean, 2 * (longest - least[0]));
        return {spacing, mean - spacing, least[3] - least[0] < mean / 1024};
    }

    /// The fixed edges, and each candidate edge inside the tour once. A free end would be the hub
    /// of every tree, so it takes no part.
    template <class Team>
    GPUTSP_INLINE int list_edges(const BatchJob& job, Edge* edges) const {
        const City* const cities = task.cities + job.begin;
        const int fixed = compact<Team>(job.size, edges, [&](int a, Edge& edge) {
            edge = {-HUGE_VALF, static_cast<Local>(a),
                    static_cast<Local>(a + 1 == job.size ? 0 : a + 1)};
            return (task.flags[job.begin + a] & kFixedEdge) != 0;
        });
        return fixed + compact<Team>(kCandidates * job.size, edges + fixed, [&](int i, Edge& edge) {
                   const int a = i / kCandidates;
                   const City other = candidates_of(cities[a])[i % kCandidates];
                   const int b = other == kNoCity ? -1 : task.slots[other] - job.begin;
                   if (b < 0 || b >= job.size) return false;
                   int mutual = 0;
                   for (int j = 0; j < kCandidates; ++j)
                       mutual |= candidates_of(other)[j] == cities[a] ? 1 : 0;
                   const auto& from = task.sites[cities[a]];
                   const auto& to = task.sites[other];
                   edge = {static_cast<float>(task.cost(from, to)), static_cast<Local>(a),
                           static_cast<Local>(b)};
                   return ((mutual == 0) | (a < b)) && !Cost::is_anywhere(from) &&
                          !Cost::is_anywhere(to);
               });
    }
};

}  // namespace gputsp::detail
