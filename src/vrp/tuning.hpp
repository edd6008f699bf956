// The tuned numbers of the vehicle routing search, each with its reason. None affects whether
// routes are valid. A change to one must pay at equal time, over several seeds and kinds of
// problem.
#pragma once

#include "tsp/tuning.hpp"

namespace gputsp::detail {

namespace tuning {

// ---- An iteration; see `routing::Style`.

GPUTSP_TUNED(int, kRouteNeighbors, 20);
GPUTSP_TUNED(int, kLooseNeighbors, 6);
GPUTSP_TUNED(int, kPackedNeighbors, 4);
GPUTSP_TUNED(double, kMeanRemoved, 10);

GPUTSP_TUNED(int, kTimedRouteNeighbors, 40);
GPUTSP_TUNED(Spread<int>, kTimedCandidates, 2'000'000, 60, 240);
GPUTSP_TUNED(int, kTimedNeighbors, 24);
GPUTSP_TUNED(int, kShipmentNeighbors, 10);
GPUTSP_TUNED(double, kWaitingWeight, 0.2);
GPUTSP_TUNED(double, kLatenessWeight, 1);
GPUTSP_TUNED(double, kRichEffort, 4);
GPUTSP_TUNED(double, kFewerVehiclesShare, 0.5);
GPUTSP_TUNED(double, kServingHeat, 2.5);

// ---- Packed routes.

GPUTSP_TUNED(int, kPackedJobs, 16);
GPUTSP_TUNED(int, kLeastPartStops, 90);
GPUTSP_TUNED(int, kLeastPartRoutes, 8);
GPUTSP_TUNED(int, kCachedPart, 2000);
GPUTSP_TUNED(double, kPackedSweep, 2);
GPUTSP_TUNED(int, kMeetings, 20);
GPUTSP_TUNED(double, kPackedHeat, 2.5);
GPUTSP_TUNED(double, kCooling, 0.06);
GPUTSP_TUNED(int, kLenientEvery, 2);
GPUTSP_TUNED(RealByEffort, kPackedIterations, 6, 60, 1200);

}  // namespace tuning

}  // namespace gputsp::detail
