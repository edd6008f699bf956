#pragma once

#include "search/plan.hpp"

namespace gputsp::detail {

/// What a round is for. The last two take only some of the cities, and fix the stretches between.
enum class RoundKind {
    seams,      ///< A search from the cities whose don't-look bits are clear, or from greedy tours.
    kicks,      ///< The same, and then kicks.
    stretches,  ///< The same in stretches of the tour; see stretches.hpp.
    evolution,  ///< GA-EAX.
    coarse,     ///< Kicks on the cities at and near long edges; see coarse.hpp.
    band,       ///< A search of the cities near an earlier round's borders; see band.hpp.
};

/// The regions of a round that is over.
struct Borders {
    int regions = 1;
    std::uint64_t seed = 0;  ///< Of that round's search.
};

/// One round of refinement.
struct Round {
    RoundKind kind;
    int regions = 1;
    int thinning = 1;              ///< Coarse and band: one city in so many takes part.
    std::int64_t gap = INT64_MAX;  ///< Stretches: they end at the edges that weigh more.
    Borders borders{};             ///< Band: those that it follows.
    bool drops_bridges = false;    ///< Before the search; see bridges.hpp.
    SearchPlan search{};
    /// Evolution: with one region, it may end once the tour is this short.
    double enough = 0;

    [[nodiscard]] bool is_thinned() const {
        return kind == RoundKind::coarse || kind == RoundKind::band;
    }
};

}  // namespace gputsp::detail
