#pragma once

#include <cstdint>

namespace gputsp::detail {

/// A neighbourhood. Each includes those before it.
enum class Moves { none, two_opt, or_opt, three_opt, lin_kernighan };

/// A small tour's cities are numbered in 16 bits, which keeps it in the nearest cache.
using Local = std::uint16_t;
inline constexpr int kLargestSmallTour = 0xFFF0;

inline constexpr int kMostSteps = 32;

/// What to do with each tour of a batch. The depth and the reach suit a tour's first kicks, where
/// shallow moves and near cuts gain the most for their time.
struct SearchPlan {
    bool construct = false;  ///< Build a greedy tour first, in place of the given order.
    Moves moves = Moves::lin_kernighan;
    int ascent_steps = 0;     ///< These come first, and better the cities' potentials.
    bool to_optimum = false;  ///< Search until a pass over all cities finds nothing.
    int depth = 20;           ///< The most 3-opt steps in a Lin-Kernighan move.
    float kicks_per_city = 0;
    int reach = 25;    ///< A kick's cuts lie this many random steps apart on the candidate graph.
    int replicas = 1;  ///< Searches of each tour with different seeds, whose gains are combined.
    /// The replicas are built under random weights, so that they differ everywhere, and stay apart.
    bool is_diverse = false;
    /// The cities of each group are side by side in the given order, which speeds a greedy tour up.
    bool has_whole_groups = false;
    /// The share of the given tour's edges that each of those begins with.
    float kept_share = 0;
    /// A later round goes over these tours again, so a warp group may leave the last gains to it.
    bool is_draft = false;
    /// Above 0, a population of this size evolves in place of the search, or after that of a greedy
    /// tour. The depth and the kicks are then those of each member.
    int population = 0;
    /// The time that one tour's evolution has. Its population shrinks if it would take longer.
    double seconds = 1e300;
    /// The evolution may end once it has gained this weight.
    std::int64_t enough_gain = INT64_MAX;
    std::uint64_t seed = 0;

    [[nodiscard]] bool is_timed() const { return seconds < SearchPlan{}.seconds; }
};

}  // namespace gputsp::detail
