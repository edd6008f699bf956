// What the host gives the routing search, and gets back. A job is some routes, which one team
// anneals at one temperature. It may be a part of a large problem, or one of several chains that
// each have the whole of a small one. A sweep is jobs that run side by side.
#pragma once

#include <vector>

#include "base/deadline.hpp"
#include "routing/prices.hpp"

namespace gputsp::detail::routing {

struct RouteSummary {
    int type = 0;  ///< Of its vehicle.
    int size = 0;
    Assessment assessment{};  ///< Its violation includes the stops that it lacks.
    double cost = 0;
    Vector3 center{};  ///< Of its stops, or its start if it has none.
};

struct RoutingJob {
    /// Its items are the nodes of its routes, route after route. The rest are its requests' other
    /// nodes as they go in. As they come out, they are the leads of the requests that are not
    /// served, and then `kNoNode`.
    int first_item = 0, items = 0;
    int first_route = 0, routes = 0;
    std::int64_t first_node = 0;  ///< Where its chain begins in the arrays that are by node.
    /// Each round has so many iterations of ruin and recreate. With none, the routes are measured.
    int rounds = 0, iterations = 0;
    double temperature = 0;
    Prices prices{};
    std::uint64_t seed = 0;
};

template <template <class> class Array>
struct SweepArrays {
    Array<RoutingJob> jobs{};
    Array<int> items{};
    Array<RouteSummary> routes{};  ///< The search reads only the type and the size.
    Array<int> slots{};            ///< By chain and node: its place among the items.
    /// By chain and node. It grows while the request is required and left out.
    Array<float> urgencies{};
    /// Unless these are empty, they get the best routes that each job has seen.
    Array<int> best_items{};
    Array<RouteSummary> best_routes{};
};

template <class T>
using HostArray = std::vector<T>;

struct Sweep : SweepArrays<HostArray> {
    Style style;  ///< In place of the network's.
};

template <class T>
using Pointer = T*;

/// A sweep and its network, in an executor's memory.
struct SweepTask : SweepArrays<Pointer> {
    Network network;
    int count = 0;
    int most_items = 0;
    int most_routes = 0;
    int most_rounds = 0;
};

/// A network that stays in a backend's memory from sweep to sweep.
class Router {
public:
    virtual ~Router() = default;

    /// The results depend on neither the backend nor its threads, unless the deadline passes.
    virtual void run(Sweep& sweep, const Deadline& deadline) = 0;
};

}  // namespace gputsp::detail::routing
