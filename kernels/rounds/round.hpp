#pragma once

#include <optional>

#include "search/plan.hpp"

namespace gputsp::detail {

/// The regions of a round that is over.
struct Borders {
    int regions = 1;
    std::uint64_t seed = 0;  ///< Of that round's search.
};

/// One round of refinement.
struct Round {
    int regions = 1;
    /// Above 1, only one city in `thinning` takes part: those near `borders` in a band round, and
    /// those at long edges in a coarse one.
    int thinning = 1;
    std::optional<Borders> borders{};
    bool drops_bridges = false;  ///< Before the search; see rounds/bridges.hpp.
    SearchPlan search{};
    /// An evolution of one region may end once the tour is this short.
    double enough = 0;
};

}  // namespace gputsp::detail
