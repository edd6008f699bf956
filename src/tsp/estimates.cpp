#include "tsp/estimates.hpp"

namespace gputsp::detail {
namespace {

double seconds_per_gene(const Situation& situation) {
    const bool is_slow =
        situation.layout != Layout::plain || situation.is_two_node || situation.has_three_axes;
    return is_slow ? tuning::kSecondsPerSlowGene : tuning::kSecondsPerGene;
}

}  // namespace

Estimates::Estimates(const Situation& situation)
    : seconds_per_member(
          seconds_per_gene(situation) *
          std::pow(situation.cities / situation.evolution_regions(), tuning::kGeneCostPower) *
          situation.cities / situation.members_at_once()) {}

void Estimates::learn(const Round& round, double gain, double seconds, double kicks_made) {
    const double kicks = static_cast<double>(round.search.kicks_per_city) * round.search.replicas;
    switch (round.kind) {
        case RoundKind::evolution:
            seconds_per_member = seconds / round.search.population;
            break;
        case RoundKind::coarse:
            coarse_yield = gain * round.thinning / kicks;
            break;
        case RoundKind::stretches:
        case RoundKind::kicks: {
            fine_yield = gain / kicks;
            const double by_yield = tuning::kExcessRoot * fine_yield * (kicks_made - kicks / 2);
            excess = (std::max(0.0, excess - gain) + by_yield) / 2;  // One round says little.
            break;
        }
        case RoundKind::seams:

        case RoundKind::band:
            break;
    }
}

bool Estimates::suggest_clustering(double length) const {
    return excess > tuning::kLargeExcess * length;
}

bool Estimates::kicks_suffice(double wanted, double share_made) const {
    static_assert(tuning::kExcessRoot == 3);
    return wanted < excess * (1 - std::cbrt(share_made));
}

int Estimates::population_to_gain(double wanted, double length) const {
    if (suggest_clustering(length)) return tuning::kClusteredTargetPopulation;
    const bool is_loose = wanted < tuning::kLooseShareOfExcess * excess;
    return is_loose ? tuning::kLooseTargetPopulation : tuning::kTightTargetPopulation;
}

}  // namespace gputsp::detail
