// The tuned numbers of the way to one tour, each with its reason. None affects whether a tour is
// valid. A change to one must pay at equal time, over several seeds and kinds of instance.
//
// One more city should change little, so what depends on the size is a `Spread` or a `Ramp`.
// `bench/edges.py cliffs` measures the thresholds that remain.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "base/tuned.hpp"

namespace gputsp::detail::tuning {

/// An amount for each city that spends about the same `total` on a problem of any size.
template <class T>
struct Spread {
    T total, least, most;

    [[nodiscard]] constexpr T over(int cities) const {
        return std::clamp<T>(total / cities, least, most);
    }
    [[nodiscard]] auto parts() { return std::tie(total, least, most); }
};

/// A change of course that takes from one size to another.
struct Ramp {
    int from, to;

    /// From 0 to 1. It goes by the fourth root, which all machines round alike, unlike a logarithm.
    [[nodiscard]] double at(int cities) const {
        const auto root = [](int size) { return std::sqrt(std::sqrt(static_cast<double>(size))); };
        return (root(std::clamp(cities, from, to)) - root(from)) / (root(to) - root(from));
    }
    [[nodiscard]] auto parts() { return std::tie(from, to); }
};

using TwoReals = std::array<double, 2>;
using RealByEffort = std::array<double, 3>;
using WholeByEffort = std::array<int, 3>;

/// The size of the parts of a problem that is one part up to `whole` cities. Beyond, they shrink
/// to `least` as it grows, so that no one cut is dear.
[[nodiscard]] constexpr int shrinking_size(int cities, int whole, int least) {
    return static_cast<int>(
        std::clamp<std::int64_t>(std::int64_t{whole} * whole / cities, least, whole));
}

// ---- The first tour and its seams. A depth is the most 3-opt steps in a Lin-Kernighan move.

/// Such a region's search stays in a core's own cache.
GPUTSP_TUNED(int, kRegion, 4000);
/// Such a tour's search takes 11 KB of shared memory, so 16 warps fit on a large multiprocessor.
GPUTSP_TUNED(int, kDeviceRegion, 2000);
/// By effort: up to here dynamic programming is about as quick as the search.
inline constexpr std::array kLargestQuickOptimum{13, 16, 17};
/// Each cut between clusters costs some length, so they grow beyond a region, for as long as there
/// are enough for several cores. On a device one team hears all of a cluster's gains, in turn.
GPUTSP_TUNED(int, kLeastGrownClusters, 16);
GPUTSP_TUNED(int, kLargestCluster, 16'000);
GPUTSP_TUNED(int, kLargestDeviceCluster, 2600);
/// A smaller matrix has a searched tour as soon as nearest neighbour's.
inline constexpr int kQuickRouteBeyond = 300;
/// So many cities have a first tour in a tenth of a second, so they get one even after the limit.
inline constexpr int kLargestLateTour = 150'000;
/// The most of a time limit that the duals of a directed matrix may take.
GPUTSP_TUNED(double, kDualTimeShare, 0.4);
/// Deeper moves are better left to the rounds that follow. On a device that holds for the seams
/// too, since a descent's short epoch lasts as long as its deepest move.
GPUTSP_TUNED(int, kClusterDepth, 12);
/// Steps of the clusters' ascent. They cost a sixth of the first search, and halve the time that
/// kicks need later. A device's steps are cheaper beside its search.
GPUTSP_TUNED(int, kAscentSteps, 10);
GPUTSP_TUNED(int, kDeviceAscentSteps, 20);
/// On many cities the CPU's fast effort takes seconds, so it gives up its kicks, its depth and some
/// of its ascent.
GPUTSP_TUNED(Ramp, kKicksFade, 30'000, 130'000);
GPUTSP_TUNED(Ramp, kDepthFades, 10'000, 600'000);
GPUTSP_TUNED(int, kShallowClusterDepth, 3);
GPUTSP_TUNED(int, kShallowSeamDepth, 3);
GPUTSP_TUNED(int, kShortAscentSteps, 3);
/// The full first search takes up to so many times as long as all before it.
GPUTSP_TUNED(double, kFirstSearchTimeFactor, 6);

// ---- How many kicks each effort makes, for each city.

/// On the CPU, small problems get more than their share, since those take no time.
GPUTSP_TUNED(Spread<double>, kFastKicks, 1000, 0, 0.25);
GPUTSP_TUNED(Spread<double>, kBalancedKicks, 50'000, 0.5, 30);
/// A device has the lanes for more everywhere.
GPUTSP_TUNED(Spread<double>, kFastDeviceKicks, 1200, 0.125, 0.45);
/// On very many cities it makes this share more, since reading and checking them takes longer.
GPUTSP_TUNED(double, kMoreFastDeviceKicks, 0.2);
GPUTSP_TUNED(Ramp, kFastDeviceKicksRise, 100'000, 1'000'000);
/// Its few short rounds leave much undone on clustered cities and lattices. So while the last has
/// gained this share of the length, another follows, up to the most kicks above.
GPUTSP_TUNED(double, kGainWorthAnotherRound, 0.008);
GPUTSP_TUNED(double, kBalancedDeviceKicks, 2.6);
/// The best effort makes this many times the balanced one's, where it has no evolution.
GPUTSP_TUNED(double, kBestKickFactor, 16);

// ---- Rounds of kicks. Amounts are kicks for each city.

/// The first rounds are short, so that borders move often and a near target is noticed at once.
GPUTSP_TUNED(Spread<double>, kFirstStep, 200, 0.015, 1);
/// A launch has its own cost, so a device begins with longer ones.
GPUTSP_TUNED(double, kFirstDeviceStep, 0.0335);
/// Rounds then grow, until cutting and merging are a small part of each.
GPUTSP_TUNED(double, kStepGrowth, 1.3);
GPUTSP_TUNED(Spread<double>, kLongestStep, 2000, 0.15, HUGE_VAL);
/// Regions double after so many. Outside stretches pin a region's tour, which matters more the
/// better the tour is.
GPUTSP_TUNED(TwoReals, kRegionsDoubleAfter, 0.3, 1.5);
/// A device's larger regions no longer fit its shared memory, so they double later, and once.
GPUTSP_TUNED(TwoReals, kDeviceRegionsDoubleAfter, 1.5, HUGE_VAL);
/// Near kicks are the cheapest while any kick gains. After so many, only far ones with deep moves
/// still do.
GPUTSP_TUNED(double, kKicksGoFarAfter, 0.1);
GPUTSP_TUNED(int, kFarReach, 60);
/// In three axes a short walk passes as many cities as a far one does in a plane.
GPUTSP_TUNED(int, kSpaceReach, 10);
GPUTSP_TUNED(int, kSpaceDepth, 12);
/// A single region is searched by so many replicas, to occupy more than one core.
GPUTSP_TUNED(int, kReplicas, 2);
/// One round in so many drops its bridges, which takes a pass over all cities and a merge.
GPUTSP_TUNED(int, kBridgePeriod, 3);

// ---- Many cores. The regions depend on the problem alone, so that the tour does too.

/// So many regions keep 16 cores busy, though some take longer than others.
GPUTSP_TUNED(int, kRegionsForCores, 32);
/// To get them, regions shrink to this size; to the next if the tour's course is set; and to the
/// last if an evolution will make the tour anew.
GPUTSP_TUNED(int, kLeastRegion, 2500);
GPUTSP_TUNED(int, kLeastRegionOnCourse, 1200);
GPUTSP_TUNED(int, kSmallRegion, 500);
/// A coarse region covers more ground, so it may have fewer cities.
GPUTSP_TUNED(int, kLeastCoarseRegion, 1200);
/// After so many kicks for each city, only large regions still gain.
GPUTSP_TUNED(double, kSmallRegionsUntil, 0.5);

// ---- Contraction, and tours whose course is set.

/// Fewer cities are one small region, whose search sees the whole map.
GPUTSP_TUNED(int, kContractionBeyond, 1600);
/// By effort, in mean clearances. A smaller radius keeps more representatives, whose tour takes
/// longer and sets a better course.
GPUTSP_TUNED(RealByEffort, kContractionRadius, 1.2, 0.75, 0.75);
/// A device gives each stretch one warp, and the room of the longest, so they are short there.
GPUTSP_TUNED(int, kDeviceStretch, 250);
/// The most of a time limit that the representatives may take, with their own.
GPUTSP_TUNED(double, kContractedTimeShare, 0.5);
/// The balanced effort's kicks for each city. Up to the size below, an evolution is better.
GPUTSP_TUNED(Spread<double>, kKicksOnCourse, 10'000, 0.3, 2);
GPUTSP_TUNED(int, kLargestEvolutionOnCourse, 8000);
/// Nothing mends the course that representatives set, so they get a larger population.
GPUTSP_TUNED(Spread<int>, kRepresentativePopulation, 140'000, 24, 70);
/// For representatives the two are level up to here, and an evolution has more work for many cores.
GPUTSP_TUNED(int, kMostEvolvedRepresentatives, 16'000);

// ---- Scattered groups. Crossovers are slow there, since few joins pay no penalty.

GPUTSP_TUNED(Spread<double>, kScatteredKicks, 20'000, 0.5, 10);
GPUTSP_TUNED(int, kLargestScatteredEvolution, 1000);

// ---- Coarse rounds.

/// One city in so many takes part, so a region covers that many times the area.
GPUTSP_TUNED(int, kCoarseThinning, 8);
/// Its cities get so many times a fine round's kicks, which makes it half as long as one.
GPUTSP_TUNED(double, kCoarseKickFactor, 4);
/// A device has as many warps for each city in both, so this does about the same there.
GPUTSP_TUNED(double, kDeviceCoarseKickFactor, 0.8);
/// Up to here the coarse level would have too few cities to kick.
GPUTSP_TUNED(int, kCoarseBeyond, 200 * kCoarseThinning);
/// Up to here a coarse round mends the ways between the map's patches. Beyond, each patch gets a
/// first tour of its own.
GPUTSP_TUNED(int, kPatchesBeyond, 2 * kRegion);
/// Only a trial tells whether they pay: in this round, and again after so many fine ones in a row.
GPUTSP_TUNED(int, kFirstCoarseRound, 2);
GPUTSP_TUNED(int, kMostFineInARow, 8);
/// A device's fast effort has only a few rounds, which gain more if all are fine.
GPUTSP_TUNED(int, kFirstDeviceCoarseRound, 6);

// ---- Evolution.

/// One population takes the whole problem up to here, where its cities still fit 16 bits.
inline constexpr int kLargestEvolution = 60'000;
/// Beyond that, regions, which shrink to this size: borders cost little, and a population still
/// converges soon. In three axes a border is a whole surface, so they stay as large as can be.
GPUTSP_TUNED(int, kEvolutionRegion, 25'000);
/// On the CPU, the ascent goes on in an evolution's own regions.
GPUTSP_TUNED(int, kEvolutionAscentSteps, 40);
/// On the CPU, a few kicks for each member pay as well as more members would. A small tour's are
/// cheap, and often find its optimum.
GPUTSP_TUNED(Spread<double>, kMemberKicks, 10, 0.01, 1);
/// One city in so many, those nearest to the regions' borders, then evolves again.
GPUTSP_TUNED(int, kBandThinning, 5);
/// Up to here a small population beats kicks within the balanced effort's few seconds. It shrinks
/// to fit them, and at this size the two are level.
GPUTSP_TUNED(int, kLargestBalancedEvolution, 32'000);
GPUTSP_TUNED(int, kMostBalancedGenes, 350'000);

/// A smaller population loses to kicks, and a larger one has nothing left to gain.
GPUTSP_TUNED(int, kLeastPopulation, 10);
GPUTSP_TUNED(int, kMostPopulation, 1000);
/// Cities times members. Keeps a population within 200 MB, and a generation well within a second.
inline constexpr int kMostGenes = 20'000'000;
/// Without a time limit: for the default solver's seconds, for `Solver::eax`, whose users expect it
/// to converge, and for the best effort's minutes.
GPUTSP_TUNED(Spread<int>, kBalancedPopulation, 70'000, 16, 70);
GPUTSP_TUNED(Spread<int>, kNamedEaxPopulation, 500'000, 16, 150);
GPUTSP_TUNED(Spread<int>, kBestPopulation, 3'000'000, 24, 300);

/// Kicks for each city before an evolution of regions, which inherits their borders, and before one
/// for a target, which needs their yield. Otherwise they only insure against a late evolution.
GPUTSP_TUNED(double, kKicksBeforeRegions, 0.3);
GPUTSP_TUNED(double, kKicksBeforeWhole, 0.1);

// ---- Directed stops. Kicks gain little there, and a small population settles on poor directions.

GPUTSP_TUNED(Spread<int>, kDirectedPopulation, 200'000, kLeastPopulation, 100);
/// Even so few beat kicks, as the first population of a time limit that affords no more.
GPUTSP_TUNED(int, kLeastDirectedPopulation, 4);
GPUTSP_TUNED(int, kDirectedMemberDepth, 12);
/// Beyond so many stops, the balanced effort only kicks the tour of a symmetrised problem.
GPUTSP_TUNED(int, kLargestDirectedEvolution, 1500);
GPUTSP_TUNED(double, kDirectedKicksOnCourse, 0.1);
/// By effort, for one-way strokes. Three leave about 3% of the travel to gain, and twelve a tenth
/// of that.
GPUTSP_TUNED(WholeByEffort, kMatchingPasses, 3, 12, 24);
GPUTSP_TUNED(Spread<int>, kLateMatchingPasses, 60'000, 0, 3);
/// In a hurry the first matching has smaller cells, since its time grows with them.
GPUTSP_TUNED(Spread<int>, kHurriedMatchingCell, 6'000'000, 48, 256);
/// The most of a time limit that the passes may take.
GPUTSP_TUNED(double, kMatchingTimeShare, 0.5);
/// Where a matching's cycles are so long, joining them costs about 0.2%.
GPUTSP_TUNED(int, kCitiesInLongCycle, 500);
/// For a target. Each population starts from the last one's tour, so they grow slowly.
[[nodiscard]] constexpr int directed_target_population(int cities) {
    return std::clamp(cities / 10, 24, 50);
}
GPUTSP_TUNED(double, kDirectedGrowth, 1.4);

// ---- Evolution under a time limit.

/// Seconds for each member and city, times a power of the region's size: a cautious fit to
/// measurements, which serves only until the first evolution has been timed. The first is for plain
/// points in two axes. Elsewhere subtours can be far slower to join, and a population that is much
/// too large gains nothing.
GPUTSP_TUNED(double, kSecondsPerGene, 5e-7);
GPUTSP_TUNED(double, kSecondsPerSlowGene, 2e-6);
GPUTSP_TUNED(double, kGeneCostPower, 0.25);
/// The least population runs first, to time the machine, if the limit affords so many times that.
GPUTSP_TUNED(int, kTimingPaysBeyond, 8);
/// The share of the time left that an evolution is sized for. Larger populations need a few more
/// generations than the timing says, and regions need a band round after them.
GPUTSP_TUNED(double, kWholeTimeShare, 0.8);
GPUTSP_TUNED(double, kRegionsTimeShare, 0.65);
/// The share after which regions must be done. The band round gets the rest.
GPUTSP_TUNED(double, kRegionsDeadlineShare, 0.8);

// ---- The way to a target.

/// The excess over the optimum falls about as this root of the kicks made.
inline constexpr int kExcessRoot = 3;
/// Kicks for each city that cost as much as the smallest evolution that beats them.
GPUTSP_TUNED(double, kKicksWorthMaking, 4);
/// On clustered cities, kicks leave more than this excess. They are dear there, and stall early.
GPUTSP_TUNED(double, kLargeExcess, 0.007);
GPUTSP_TUNED(double, kKicksWorthMakingIfClustered, 1.5);
/// A device shares kicks among many more warps than an evolution.
GPUTSP_TUNED(double, kDeviceKicksWorthMaking, 40);
/// After an evolution kicks gain again for so many rounds, which is enough if it just missed.
GPUTSP_TUNED(int, kRoundsOfNewGains, 3);
/// The first population leaves a fifth of what kicks do, since a second try costs more than a
/// smaller one saves. A loose target, which wants a small share of the excess, gets less. So do
/// clustered cities, where even a few members beat kicks by far.
GPUTSP_TUNED(int, kTightTargetPopulation, 30);
GPUTSP_TUNED(int, kLooseTargetPopulation, 16);
GPUTSP_TUNED(int, kClusteredTargetPopulation, 12);
GPUTSP_TUNED(double, kLooseShareOfExcess, 0.55);
/// The search's length is within this of the exact one, which is measured only then.
inline constexpr double kTargetMargin = 1e-4;

// ---- Bounds and proofs. Shares are of the time left.

/// The bound goes before the search, and must leave it the most.
GPUTSP_TUNED(double, kBoundTimeShare, 0.4);
/// A fast tour goes before it, where that takes a tenth of the time at most.
GPUTSP_TUNED(double, kInsuredStopsPerSecond, 10'000);
/// Alpha candidates need a tenth of the ascent that a bound does, and are only a means.
GPUTSP_TUNED(double, kAlphaStepShare, 0.1);
GPUTSP_TUNED(double, kAlphaTimeShare, 0.25);
/// The best first tour shortens a proof, where one is likely.
GPUTSP_TUNED(Spread<int>, kProofPopulation, 150'000, 16, 300);
/// Beyond so many cities the relaxation is slow to give its first bound, so an ascent goes first.
GPUTSP_TUNED(int, kLargestQuickProof, 500);
GPUTSP_TUNED(double, kFirstBoundTimeShare, 0.3);

// ---- Tours that no rounds follow, by effort: fast, balanced and best.

/// On fewer stops, dynamic programming is as quick as a batch.
inline constexpr int kLeastBatchMember = 9;
/// Kicks for each city in `solve_batch`, which is for throughput. On larger tours they rise to the
/// worth of a `solve`, which is what a tour beyond the ramp gets.
GPUTSP_TUNED(RealByEffort, kBatchKicks, 0.0, 0.03, 3.0);
GPUTSP_TUNED(RealByEffort, kLargeBatchKicks, 0.15, 2.5, 50.0);
GPUTSP_TUNED(Ramp, kBatchMembers, 1000, 10'000);
/// The default solver spends the balanced effort's kicks on so many members each, once that makes
/// a population.
GPUTSP_TUNED(double, kMembersForEachKick, 6.4);
/// At the best effort it evolves populations of this much for each root of a city, less a few. They
/// leave about 0.01% up to the largest, which is that of a `solve` at `kLargestEvolution`.
GPUTSP_TUNED(double, kBatchMembersPerRoot, 1.75);
GPUTSP_TUNED(int, kLargestBatchPopulation, 52);
GPUTSP_TUNED(int, kBatchMemberDepth, 12);
/// A warp's kicks are dear, so on a device the members make none. For each kick to a city that they
/// give up, the population grows by this share, at most to twice its size, and their moves go
/// deeper.
GPUTSP_TUNED(double, kMembersForMemberKicks, 10);
GPUTSP_TUNED(int, kDeviceBatchMemberDepth, 20);
/// So many steps of an ascent save the search as much time as they take. An evolution has many
/// searches to gain from more.
GPUTSP_TUNED(int, kBatchAscentSteps, 6);
GPUTSP_TUNED(int, kEvolvedBatchAscentSteps, 30);
/// A cluster's kicks for each city. Small problems get more, since those take no time.
inline constexpr std::array<Spread<double>, 3> kClusterKicks{
    {{0, 0, 0}, {2000, 1, 3}, {20'000, 10, 30}}};
/// A cluster's population, for `Solver::eax` and for the default solver.
GPUTSP_TUNED(WholeByEffort, kNamedClusterPopulation, 10, 30, 100);
inline constexpr std::array<Spread<int>, 3> kClusterPopulation{
    {{0, 0, 0}, {40'000, 10, 30}, {150'000, 30, 100}}};
/// Nothing mends the seams of an unrefined tour, so up to here it has none that nobody asked for.
GPUTSP_TUNED(int, kLargestUnrefinedWhole, 24'000);
/// A larger cluster is searched sooner in regions.
GPUTSP_TUNED(int, kLargestSearchedWhole, 6000);

}  // namespace gputsp::detail::tuning
