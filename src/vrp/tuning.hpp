// The tuned numbers of the vehicle routing search, each with its reason. None affects whether
// routes are valid. A change to one must pay at equal time, over several seeds and kinds of
// problem.
#pragma once

#include "tsp/tuning.hpp"

namespace gputsp::detail {

namespace tuning {

// ---- An iteration; see `routing::Style`.

/// A ruin reaches so many of a stop's neighbours. With windows it needs more, since few of them can
/// follow it on a route.
GPUTSP_TUNED(int, kRouteNeighbors, 20);
GPUTSP_TUNED(int, kTimedRouteNeighbors, 40);
/// Those are chosen among so many that lie nearest, where waiting counts for a share of travel.
GPUTSP_TUNED(Spread<int>, kTimedCandidates, 2'000'000, 60, 240);
GPUTSP_TUNED(double, kWaitingWeight, 0.2);
/// A stop is priced beside so many. Packed routes seldom have room, so a few that do reach far.
GPUTSP_TUNED(int, kLooseNeighbors, 6);
GPUTSP_TUNED(int, kPackedNeighbors, 4);
GPUTSP_TUNED(int, kTimedNeighbors, 24);
/// A shipment is priced along the routes of so many neighbours of each of its stops.
GPUTSP_TUNED(int, kShipmentNeighbors, 10);
GPUTSP_TUNED(double, kMeanRemoved, 10);
/// To be late by the longest leg is so many violations.
GPUTSP_TUNED(double, kLatenessWeight, 1);

// ---- Packed routes, which one long annealing run makes anew.

/// By effort, for each customer and each of two threads.
GPUTSP_TUNED(RealByEffort, kPackedIterations, 6, 60, 1200);
/// A small problem counts as so many times its size, up to a size, since that takes little time.
/// One that is rich or has several vehicle types needs more.
GPUTSP_TUNED(double, kSmallBoost, 30);
GPUTSP_TUNED(double, kBoostedSize, 8000);
GPUTSP_TUNED(double, kHardBoostedSize, 24'000);
/// The first temperature in edges, and the last as a share of that.
GPUTSP_TUNED(double, kPackedHeat, 2.5);
GPUTSP_TUNED(double, kCooling, 0.06);
/// The iterations for each customer after which subproblems are drawn anew.
GPUTSP_TUNED(double, kPackedSweep, 2);
/// Without a time limit, a sweep has so many jobs if it can. They cost two cores little.
GPUTSP_TUNED(int, kPackedJobs, 16);
/// A smaller subproblem has too much border, and a larger one leaves a core's cache.
GPUTSP_TUNED(int, kLeastPartStops, 90);
GPUTSP_TUNED(int, kLeastPartRoutes, 12);
GPUTSP_TUNED(int, kCachedPart, 2000);
/// Routes are cut across the longest of so many lines between two of them.
GPUTSP_TUNED(int, kCutDraws, 2);
/// With fewer iterations for each customer, one longer chain beats several.
GPUTSP_TUNED(double, kChainDepth, 500);
/// A run is cut into so many laps, between which the chains meet.
GPUTSP_TUNED(int, kLaps, 20);

// ---- Routes that lack a request or break a limit.

/// First routes are made for so many customers at a time.
GPUTSP_TUNED(int, kConstructedPart, 500);
/// The temperature while room is sought, in edges.
GPUTSP_TUNED(double, kServingHeat, 2.5);
/// The share of a budget that goes to emptying routes, where they are to be few.
GPUTSP_TUNED(double, kFewerVehiclesShare, 0.5);
/// A repair has small ruins. Its temperature falls from a share of the violation to a share of
/// that.
GPUTSP_TUNED(double, kRepairRemoved, 5);
GPUTSP_TUNED(double, kRepairHeat, 0.3);
GPUTSP_TUNED(double, kRepairCooling, 0.2);

}  // namespace tuning

}  // namespace gputsp::detail
