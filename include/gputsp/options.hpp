#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace gputsp {

class Context;
struct Solution;

// Set members by name. Later versions add members and enumerators at the end, with defaults that
// change nothing. What `automatic` or an unset option chooses may change.

/// How long to search when there is no time limit and no target.
enum class Effort {
    fast,      ///< A good tour at once: 1% to 3% above the optimum.
    balanced,  ///< Nearly optimal if small; about 0.5% above if large, and more if clustered.
    best,      ///< As close to the optimum as minutes allow.
};

/// What computes.
enum class Backend {
    /// CUDA with a context, or where a model has the current device clearly ahead; else the CPU.
    automatic,
    cpu,
    cuda,  ///< Throws `DeviceError` rather than fall back.
};

/// docs/methods.md describes each method, with its cost and its size limit.
enum class ClusterMethod {
    automatic,  ///< Equal parts, by recursive cuts at the median.
    kmeans,
    affinity,  ///< Affinity propagation, which chooses the number of clusters itself.
    bisect,    ///< Deep clustering: recursive 2-means.
    lattice,
    hierarchical,
    factor,  ///< Factor analysis with varimax rotation.
    none,    ///< One cluster of all stops.
};

/// How k-means draws its first centers: by k-means++, or uniformly from the stops.
enum class Seeding { plus_plus, random };

/// The distance between two clusters: that of their nearest stops, of their farthest, the mean
/// over all pairs, or that of their centroids.
enum class Linkage { single, complete, average, centroid };

/// An option that the method does not use must be left unset.
struct ClusterOptions {
    ClusterMethod method = ClusterMethod::automatic;
    /// The number of clusters. Unset, it follows from the number of stops.
    std::optional<int> count{};
    /// kmeans and bisect: how the first centers are drawn. Unset, by k-means++.
    std::optional<Seeding> seeding{};
    /// kmeans and bisect: how many runs to keep the best of. Unset, one.
    std::optional<int> restarts{};
    /// kmeans, bisect and affinity: the most iterations of one run.
    std::optional<int> max_iterations{};
    /// hierarchical: unset, average.
    std::optional<Linkage> linkage{};
    /// hierarchical, in place of `count`: clusters farther apart than this stay apart.
    std::optional<double> distance{};
    /// affinity: from 0.5 up to 1. Unset, 0.9.
    std::optional<double> damping{};
    /// affinity: a negative squared distance; lower gives fewer clusters. Unset, the median one.
    std::optional<double> preference{};
    /// factor: the most stops in a cluster.
    std::optional<int> max_size{};
};

/// What solves each cluster. `two_opt` to `lin_kernighan` are the local searches.
enum class Solver {
    automatic,  ///< Lin-Kernighan, and then EAX where that pays.
    nearest_neighbor,
    nearest_insertion,
    two_opt,
    or_opt,
    three_opt,
    lin_kernighan,
    genetic,
    eax,    ///< A genetic algorithm with edge assembly crossover.
    exact,  ///< Proves its tour optimal, given the time.
};

/// The edges that refinement tries at each stop.
enum class Candidates {
    quadrant,  ///< The nearest stops, and the nearest in each quadrant.
    alpha,     ///< The edges that lengthen a minimum 1-tree least. Slow to find.
};

/// How the clusters' tours become one.
enum class Merge {
    automatic,      ///< The Sigal merge.
    sigal,          ///< Cycles join by their cheapest exchange of two edges.
    mid_edge,       ///< Cycles join at the edges whose midpoints are closest.
    centroid,       ///< Cycles join at their closest stops.
    serpentine,     ///< Open paths follow each other in a serpentine.
    centroid_tour,  ///< Open paths follow each other in a tour of the clusters' centroids.
    ports,          ///< As `centroid_tour`, but joined at the clusters' closest stops.
};

/// Which cycles join next.
enum class MergeOrder {
    parallel,    ///< All at once, each with a neighbour.
    sequential,  ///< One cycle grows by the cluster nearest to it.
    closest,     ///< The two with the closest centroids.
};

/// What `Options::on_progress` is told.
struct Progress {
    std::string_view stage;  ///< For people to read; valid during the call.
    double length = 0;   ///< Of the best routes so far, to a few millionths; 0 before the first.
    double seconds = 0;  ///< Since the solve began.
};

/// Without a time limit or an interruption, equal problems and options give equal routes, whatever
/// the number of threads.
struct Options {
    Effort effort = Effort::balanced;
    /// Seconds. Every stage ends by then, and the result is valid however short it is. `solve` and
    /// `solve_on_device` also keep improving until then, whatever the effort.
    std::optional<double> time_limit{};
    /// The solver keeps improving until it reaches this length or the time limit, so with neither a
    /// limit nor `interrupt`, a length below the optimum never returns. For salesmen under
    /// `Objective::min_max` it is the length of the longest route, and under `min_max_duration` the
    /// longest duration.
    std::optional<double> target_length{};
    /// Routes to improve on, which `Problem::check` must accept. The result is never worse.
    std::vector<std::vector<int>> initial_routes{};
    /// Also set `Solution::lower_bound`. Needs a single route.
    bool compute_lower_bound = false;

    // Where and how it runs.

    Backend backend = Backend::automatic;
    /// The GPU to use. Null, each call makes a context of its own on the current device.
    Context* context = nullptr;
    int threads = 0;         ///< The most CPU threads to use; 0 for all.
    std::uint64_t seed = 1;  ///< Another seed gives another run.
    /// Called between stages and rounds, on any of the solve's threads but never on two at once. An
    /// exception from it ends the solve and reaches the caller.
    std::function<void(const Progress&)> on_progress{};
    /// Once this is true, the solver returns the best routes so far. A signal handler may set it.
    const std::atomic<bool>* interrupt = nullptr;

    // The stages; see docs/methods.md.

    ClusterOptions clustering{};
    Solver solver = Solver::automatic;
    /// two_opt, three_opt and or_opt: how many climbs to keep the best of, for each cluster.
    std::optional<int> solver_restarts{};
    Merge merge = Merge::automatic;
    /// For the merges of cycles. Unset, parallel.
    std::optional<MergeOrder> merge_order{};
    /// False ends the solve after the merge, with the raw result of the chosen methods.
    bool refine = true;
    /// For the refinement of a single route. Unset, quadrant.
    std::optional<Candidates> candidates{};

    // More of where and how it runs.

    /// The GPU for a call without a context. Unset, the current device.
    std::optional<int> device{};
    /// For checkpoints: `solve` calls it with the first routes that meet the constraints, and then
    /// with better ones, in a fiftieth of its time at most. They have no report or bound, and the
    /// last may be left out. It is called as `on_progress` is, and never changes the result.
    std::function<void(const Solution&)> on_improvement{};
    /// Fills `Report::kernels`. That takes two events for each launch, which slows the call a
    /// little.
    bool time_kernels = false;
};

}  // namespace gputsp
