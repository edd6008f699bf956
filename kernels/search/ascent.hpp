// Potentials for the cities. Adding a city's potential to each of its edges changes all tours
// alike, but it makes the cheap edges those that short tours have. A city with more than two edges
// in the cheapest spanning tree raises its potential, and a leaf lowers it. So does each subtree
// of Borůvka's algorithm as a whole, which moves a dense patch in a few steps where its cities
// alone would need hundreds.
//
// Invariant: a step depends on the edges and the potentials alone, and not on the team.
// Source: Held and Karp, "The traveling-salesman problem and minimum spanning trees", part II; the
// steps of the subtrees are this library's own.
#pragma once

#include "base/executor.hpp"
#include "search/spanning_levels.hpp"

namespace gputsp::detail {

template <class Index, class Team>
class Climber {
public:
    /// The momentum damps the swing between two trees of nearly one price.
    GPUTSP_INLINE Climber(Arena& memory, int size, int most_edges, float momentum)
        : size_(size),
          momentum_(momentum),
          forest_(memory, size, most_edges),
          surplus_(memory.take<int>(2 * size)),
          pulls_(memory.take<float>(2 * size)),
          velocities_(memory.take<float>(size)) {}

    GPUTSP_INLINE void begin() {
        share<Team>(size_, [&](int city) { velocities_[city] = 0; });
    }

    /// Takes one step. A city moves by `stride` times its spacing for each edge too many, and a
    /// subtree by a share of that times `length_of` its way out. `closing` are the ends of an edge
    /// that counts beside the tree's.
    template <class LengthOf>
    GPUTSP_INLINE void climb(const TreeEdge<Index>* edges, int count, const LengthOf& length_of,
                             const float* spacings, float stride, float* potentials,
                             Link closing = {{kNoCity, kNoCity}}) {
        forest_.span(edges, count, potentials);
        share<Team>(forest_.first_of(forest_.levels()), [&](int node) {
            surplus_[node] =
                node < size_ ? forest_.degree_of(node) - (closing.has(node) ? 1 : 2) : 0;
            pulls_[node] = 0;
        });
        for (int level = 0; level < forest_.levels(); ++level) {
            forest_.for_each_joined(level, [&](int node, int parent) {
                add_to<Team>(surplus_[parent], surplus_[node]);
            });
        }
        for (int level = forest_.levels() - 1; level > 0; --level) {
            forest_.for_each_joined(level, [&](int node, int parent) {
                const auto sign = static_cast<float>(lesser(1, greater(-1, surplus_[node])));
                pulls_[node] =
                    pulls_[parent] + kSubtreeShare * sign * length_of(edges[forest_.exit_of(node)]);
            });
        }
        forest_.for_each_joined(0, [&](int city, int parent) {
            const float pull = pulls_[parent] + spacings[city] * static_cast<float>(surplus_[city]);
            velocities_[city] = momentum_ * velocities_[city] + (1 - momentum_) * pull;
            potentials[city] += stride * velocities_[city];
        });
    }

private:
    /// A city lies in half a dozen subtrees, whose steps add up.
    static constexpr float kSubtreeShare = 0.25F;

    int size_;
    float momentum_;
    SpanningLevels<Index, Team> forest_;
    int* surplus_;  ///< By node: its edges to the outside, less two.
    float* pulls_;  ///< By node: on each of its cities, from it and from the nodes above.
    float* velocities_;
};

}  // namespace gputsp::detail
