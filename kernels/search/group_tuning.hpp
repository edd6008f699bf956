// The tuned numbers of warp groups. None depends on the GPU, so every GPU gives the same tours.
#pragma once

#include "base/tuned.hpp"

namespace gputsp::detail::group_tuning {

/// About the warps that a large GPU runs at once. More would only find more gains twice.
GPUTSP_TUNED(int, kTeamsAtOnce, 2304);
/// Members that stand closer find little but each other's gains.
GPUTSP_TUNED(int, kCitiesPerMember, 22);
/// Warps that would be idle still join a round of kicks, up to this density. They add to its gains,
/// and do not shorten it.
GPUTSP_TUNED(int, kCitiesPerKickingMember, 11);
/// A first descent loses by its conflicts, so it gets a thinner warp group where no round follows.
GPUTSP_TUNED(int, kCitiesPerThinMember, 125);
GPUTSP_TUNED(int, kMostThinMembers, 64);
/// Far from a local optimum nearly every search gains, so copies go stale soon.
GPUTSP_TUNED(int, kDescentTicks, 300);
GPUTSP_TUNED(int, kDescentsBetweenWaits, 2);
/// A descent's last few cities would take epochs of their own. In a draft they wait for the next
/// round, and a population's crossovers mend them.
GPUTSP_TUNED(int, kLeftoversPerMember, 5);
GPUTSP_TUNED(int, kLeftoversPerThinMember, 4);
/// What a kick takes, and what a warp group spends to gain as much as one. It finds more gains
/// twice on a new tour, and where no round follows it has no second chance at those that it loses.
GPUTSP_TUNED(int, kTicksPerLoneKick, 400);
GPUTSP_TUNED(int, kTicksPerKick, 600);
GPUTSP_TUNED(int, kTicksPerThoroughKick, 1100);
/// The kick that is under way when an epoch ends is most often one of the long ones that gain, so
/// it may go on for this share of the epoch's ticks, within these bounds.
GPUTSP_TUNED(double, kOvertimeShare, 0.7);
GPUTSP_TUNED(int, kLeastOvertime, 330);
GPUTSP_TUNED(int, kMostOvertime, 2500);
/// An epoch ends early by what members take of that on average: this share, up to so many ticks.
GPUTSP_TUNED(double, kEarlyShare, 0.25);
GPUTSP_TUNED(double, kMostTicksEarly, 500);
/// Few kicks gain, so their epochs are long. On a new tour many do, and they begin shorter.
GPUTSP_TUNED(int, kFirstKickTicks, 2000);
GPUTSP_TUNED(int, kMostKickTicks, 10'000);
/// A lone member has no copy to go stale, so its descent is cut only for the deadline's sake.
GPUTSP_TUNED(int, kLoneDescentTicks, 40'000);
/// What a warp takes, for the throttle: for a tick, and for each city of a greedy tour or a
/// descent.
inline constexpr double kInstructionsPerTick = 170;
inline constexpr double kGreedyInstructions = 200;
inline constexpr double kDescentInstructions = 10'000;
/// These keep a wave's memory within a gigabyte: its tours' cities, and those of its members.
inline constexpr int kMostCities = 1 << 23;
inline constexpr int kMostCopiedCities = 1 << 25;

}  // namespace gputsp::detail::group_tuning
