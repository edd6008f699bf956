// A model is a set of constraints, for which the search is compiled. A problem takes the first that
// has all it needs, so it pays for few others.
#pragma once

#include "routing/constraints/breaks.hpp"
#include "routing/constraints/cargo.hpp"
#include "routing/constraints/duration.hpp"
#include "routing/constraints/length.hpp"
#include "routing/constraints/load.hpp"
#include "routing/constraints/skills.hpp"
#include "routing/constraints/stop_count.hpp"
#include "routing/segments.hpp"

namespace gputsp::detail::routing {

template <class OwnSums, class OwnOrdered, bool HasRoles>
struct Model {
    using Sums = OwnSums;
    using Ordered = OwnOrdered;
    static constexpr bool kIsOrdered = !Ordered::kIsEmpty;
    /// Whether a request may have several nodes.
    static constexpr bool kHasRoles = HasRoles;
};

using SumsBesideWindows = Sums<Length, StopCount, Load, Skills>;

struct AdditiveModel : Model<Sums<Length, StopCount, Load, Duration>, Ordered<>, false> {};
struct TimedModel : Model<SumsBesideWindows, Ordered<TimeWindows>, false> {};
struct ShippingModel : Model<SumsBesideWindows, Ordered<TimeWindows, Cargo<1>>, true> {};
struct GeneralModel : Model<SumsBesideWindows, Ordered<Breaks, Cargo<kMostLoads>>, true> {};

/// Calls `work(model)` with the network's. The network must be in the host's memory.
template <class Work>
decltype(auto) with_model(const Network& network, const Work& work) {
    bool has_breaks = false;
    for (int type = 0; type < network.vehicles.size; ++type)
        has_breaks |= network.vehicles[type].has_break;
    if (has_breaks || network.load_kinds > 1) return work(GeneralModel());
    if (!network.roles.empty() || !network.pickups.empty()) return work(ShippingModel());
    if (!network.windows.empty() || !network.skill_sets.empty()) return work(TimedModel());
    return work(AdditiveModel());
}

}  // namespace gputsp::detail::routing
