#pragma once

#include <gputsp/options.hpp>
#include <gputsp/problem.hpp>
#include <optional>
#include <string>
#include <vector>

namespace gputsp {

/// Why a solve ended.
enum class Stopped { finished, time_limit, target, interrupted };

/// How long one stage took.
struct StageTime {
    std::string name;  ///< For people to read. The stages may change between versions.
    /// On the CUDA backend, the time between events on its stream.
    double seconds = 0;
};

/// How long one kernel took on a GPU, in all its launches.
struct KernelTime {
    std::string name;  ///< For people to read. The kernels may change between versions.
    std::int64_t launches = 0;
    double seconds = 0;  ///< Between events on the stream, before and after each launch.
};

/// How a solve went.
struct Report {
    Stopped stopped = Stopped::finished;
    Backend backend = Backend::cpu;  ///< The one that ran.
    std::string device{};            ///< The GPU's name, if one ran.
    std::string fallback{};  ///< Why `Backend::automatic` gave up a GPU for the CPU, if it did.
    double seconds = 0;      ///< Of the whole call.
    std::vector<StageTime> stages{};  ///< In the order in which they first ran.
    /// With `Options::time_kernels`, the slowest first. Empty on the CPU, and in all but the first
    /// solution of a batch.
    std::vector<KernelTime> kernels{};
};

/// An optional stop that no route serves.
struct Unserved {
    int stop = 0;
    std::string reason{};  ///< For people to read.
};

/// What a solve found.
struct Solution {
    /// One route, or one for each salesman who sets out, in the order of the fleet's depots. Each
    /// lists its stops once, beginning with its depot or its start, and then any `Depot::end`.
    std::vector<std::vector<int>> routes{};
    /// Exact in the problem's metric, as all lengths here are.
    std::vector<double> route_lengths{};
    double length = 0;         ///< Their sum.
    double longest_route = 0;  ///< The greatest of them.
    /// Depots that the solver placed. The routes number them after the problem's last stop.
    std::vector<Point> added_depots{};
    /// No solution is shorter. Set by `Options::compute_lower_bound`, and by `Solver::exact` on a
    /// single route that is not cut into clusters.
    std::optional<double> lower_bound{};
    bool optimal = false;  ///< True only where the bound proves it.
    Report report{};
    /// Set if affinity propagation made the clusters: false if it ran out of iterations.
    std::optional<bool> converged{};
    /// The strokes that are drawn from their ends to their starts, ascending.
    std::vector<int> reversed{};
    /// For salesmen, each route's `Trip::vehicle`. Empty for a single route.
    std::vector<int> route_vehicles{};
    std::vector<double> route_loads{};      ///< For salesmen, each route's `Trip::load`.
    std::vector<double> route_durations{};  ///< For salesmen, each route's `Trip::duration`.
    /// The routes' costs, and the prizes that they miss. Without either, it is the length.
    double cost = 0;
    std::vector<Unserved> unserved{};  ///< Ascending.
    /// For salesmen, each route's `Trip::arrivals` and `Trip::starts`.
    std::vector<std::vector<double>> route_arrivals{}, route_starts{};
};

/// What `solve_on_device` says of the tour that it wrote.
struct DeviceSolution {
    double length = 0;  ///< In the problem's metric.
    Report report{};
};

/// What `cluster` found.
struct Clustering {
    /// Each stop's cluster, and then each added depot's. Clusters are numbered from 0 in the order
    /// of their first stops.
    std::vector<int> labels{};
    int count = 0;  ///< Of the clusters.
    /// The sum of the squared distances from the stops to their clusters' means.
    double sse = 0;
    /// The sample standard deviation of the clusters' sizes.
    double size_deviation = 0;
    /// Affinity propagation: the stops that the clusters formed around, ascending.
    std::vector<int> exemplars{};
    /// False if affinity propagation ran out of iterations. The labels are a partition all the
    /// same.
    bool converged = true;
    /// The fleet's depots at the mean, which are clustered with the stops.
    std::vector<Point> added_depots{};
    Report report{};
};

}  // namespace gputsp
