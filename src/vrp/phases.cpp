#include "vrp/phases.hpp"

#include "base/portable.hpp"
#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

using Phases = std::array<Phase, 4>;

constexpr double kLightPolish = 1.0 / 3000;
constexpr double kHeavyPolish = 1.0 / 300;

constexpr Phases kBroad{{{8, 2, 0.35, 2.25, kLightPolish},
                         {4, 4, 0.25, 0.9, kLightPolish},
                         {2, 2, 0.25, 0.6, kLightPolish},
                         {2, 1, 0.05, 0.15, kLightPolish}}};
/// Under min-sum the first routes are nearly right, unless they are short.
constexpr Phases kCool{{{2, 2, 0, 2.25, kLightPolish},
                        {2, 2, 0, 0.9, kLightPolish},
                        {2, 2, 0.3, 0.45, kLightPolish},
                        {2, 1, 0.2, 0.3, kLightPolish}}};
constexpr tuning::Ramp kToCool{250, 1000};
/// Those of a lone chain. Two that take as long get `kPairShare` of that each.
constexpr Phases kDeep{{{1, 1, 0.25, 1.5, kHeavyPolish},
                        {1, 1, 0.25, 1.05, kHeavyPolish},
                        {1, 1, 0.15, 0.6, kHeavyPolish},
                        {1, 1, 0, 0.15, kHeavyPolish}}};
constexpr double kPairShare = 0.62;
constexpr tuning::Ramp kToDeep{1000, 5000};
/// Under min-max, the first phase settles which route serves which cluster of stops.
constexpr std::array kBoldness{1.0, 0.4, 0.2, 0.0};

Phase between(const Phase& from, const Phase& to, double way) {
    const auto whole = [&](int a, int b) {
        return static_cast<int>(std::lround(std::lerp(a, b, way)));
    };
    return {2 * whole(from.chains / 2, to.chains / 2), whole(from.parents, to.parents),
            std::lerp(from.share, to.share, way), std::lerp(from.temperature, to.temperature, way),
            std::lerp(from.polish, to.polish, way)};
}

Phase for_pair(const Phase& lone) {
    return {2, 1, kPairShare * lone.share, lone.temperature, kPairShare * lone.polish};
}

/// The chains, and the subproblems of each. Subproblems come first, since they share one chain's
/// work. Further chains split the budget, so they are added only where it is deep, or to keep the
/// threads busy.
std::pair<int, int> packed_width(int customers, int routes, double iterations, int threads) {
    constexpr int kMostParts = 64;
    const int busy = std::max(2, threads);
    const int jobs = threads > 0 ? busy : tuning::kPackedJobs;
    const int most_parts = std::max(
        1, std::min(customers / tuning::kLeastPartStops, routes / tuning::kLeastPartRoutes));
    const double affordable = 2 * iterations / customers / tuning::kChainDepth;
    const int chains =
        std::max(ceil_div(busy, most_parts),
                 static_cast<int>(std::min<double>(affordable, ceil_div(jobs, most_parts))));
    const int turns = ceil_div(std::clamp(customers / tuning::kCachedPart, 1, kMostParts), jobs);
    const int parts = std::clamp(turns * jobs / chains, 1, most_parts);
    // An odd number of jobs would leave one of two cores idle.
    if (threads > 0 || chains * parts % 2 == 0) return {chains, parts};
    return parts > 1 ? std::pair(chains, parts - 1) : std::pair(chains + 1, parts);
}

}  // namespace

std::vector<Phase> packed_phases(int customers, int routes, double iterations, int threads) {
    const auto [chains, parts] = packed_width(customers, routes, iterations, threads);
    const double whole = chains == 1 ? 2 : 1;
    return {{.chains = chains,
             .parents = 2,
             .share = 0.9 * whole,
             .temperature = tuning::kPackedHeat,
             .parts = parts,
             .is_partly_lenient = true,
             .meetings = tuning::kLaps - 1},
            {.chains = chains,
             .parents = 1,
             .share = 0.1 * whole,
             .temperature = 0.2,
             .parts = parts,
             .meetings = tuning::kLaps - 1}};
}

double planned_iterations(Effort effort, const FleetProblem& fleet, bool is_packed) {
    const auto customers = static_cast<double>(fleet.customers.size());
    const auto level = static_cast<std::size_t>(effort);
    if (is_packed) {
        const bool is_hard = fleet.is_rich || fleet.types.size() > 1;
        const double boosted = std::min(tuning::kSmallBoost * customers,
                                        is_hard ? tuning::kHardBoostedSize : tuning::kBoostedSize);
        return tuning::kPackedIterations[level] * std::max(customers, boosted);
    }
    constexpr std::array kForEachCustomer{3.0, 15.0, 300.0};
    // Small problems get more than their share, since that takes no time.
    return kForEachCustomer[level] *
           std::max<double>(customers, std::clamp(30.0 * customers, 1000.0, 4000.0));
}

std::vector<Phase> loose_phases(Objective objective, int customers) {
    const double coolness = !is_min_max(objective) ? kToCool.at(customers) : 0;
    std::vector<Phase> phases;
    for (std::size_t i = 0; i < kBroad.size(); ++i) {
        Phase phase = customers > kLargestWhole
                          ? kDeep[i]
                          : between(between(kBroad[i], kCool[i], coolness), for_pair(kDeep[i]),
                                    kToDeep.at(customers));
        if (is_min_max(objective)) phase.boldness = kBoldness[i];
        if (customers > kLargestWhole) phase.parts = std::min(16, customers / (kLargestWhole / 2));
        constexpr double kLeastShare = 0.02;
        if (phase.share >= kLeastShare) phases.push_back(phase);
    }
    return phases;
}

double total_share(Objective objective, std::span<const Phase> phases, bool is_packed) {
    // Under min-sum the finish gains more than further annealing runs would.
    if (!is_min_max(objective) && !is_packed) return 1;
    double sum = 0;
    for (const Phase& phase : phases) sum += phase.share;
    constexpr double kFinishShare = 0.06;
    constexpr double kWithPolish = 1.02;
    return is_packed ? sum * kWithPolish : sum + kFinishShare;
}

int finishing_population(Objective objective, double depth) {
    constexpr double kMost = 100;
    const auto population =
        static_cast<int>(std::min(kMost, depth / (is_min_max(objective) ? 60 : 15)));
    return population < tuning::kLeastPopulation ? 0 : population;
}

}  // namespace gputsp::detail
