// The stops of a route that need a skill which its vehicle lacks.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

struct Skills : Sum {
    [[nodiscard]] GPUTSP_INLINE static Amount of_stop(const Network& network, int node) {
        return network.skill_sets.or_default(node);
    }
    [[nodiscard]] GPUTSP_INLINE static Amount of_visit(Amount skill_set, const Network& network,
                                                       const Vehicle& vehicle) {
        return skill_set == 0 || network.serves[vehicle.first_skill_set + skill_set] != 0 ? 0 : 1;
    }

    GPUTSP_INLINE static void assess(Amount stops, const Vehicle&, Assessment& route) {
        route.violation += static_cast<double>(stops);
    }
};

}  // namespace gputsp::detail::routing
