// What the rounds so far say of those to come.
#pragma once

#include "tsp/situation.hpp"

namespace gputsp::detail {

struct Estimates {
    /// What one kick for each city gained, in the latest round of each kind.
    double fine_yield = 0;
    double coarse_yield = 0;
    /// How far above the optimum the tour is, judged by the fall of the yield.
    double excess = 0;
    /// What an evolution takes for each member of its population.
    double seconds_per_member;

    explicit Estimates(const Situation& situation);

    /// `kicks_made` is for each city, in all fine rounds up to and with this one.
    void learn(const Round& round, double gain, double seconds, double kicks_made);

    /// Whether kicks leave as large an excess as they do where the cities are clustered.
    [[nodiscard]] bool suggest_clustering(double length) const;

    /// Whether kicks would be quicker than an evolution to shorten the tour by `wanted`. They
    /// have spent `share_made` of what one costs.
    [[nodiscard]] bool kicks_suffice(double wanted, double share_made) const;

    /// The first population to try.
    [[nodiscard]] int population_to_gain(double wanted, double length) const;
};

}  // namespace gputsp::detail
