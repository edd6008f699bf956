// One closed tour through stops that are spread over MPI ranks. Its target is gputsp::mpi.
#pragma once

#include <mpi.h>

#include <gputsp/solve.hpp>

namespace gputsp {

/// One rank's stops, as a `Problem` takes them. It may have any number up to `Problem::kMaxStops`,
/// none too, and they may lie anywhere.
struct DistributedProblem {
    std::vector<Point> points{};
    Metric metric = Metric::euclidean;
    std::vector<double> heights{};
    /// The stops are numbered from this, rank after rank; in messages too.
    std::int64_t first_number = 0;
};

/// One rank's piece of a tour. The pieces follow each other rank after rank, and begin with the
/// first stop.
struct DistributedSolution {
    std::vector<std::int64_t> piece{};  ///< The numbers of its stops, in order.
    std::int64_t size = 0;              ///< Of the whole tour.
    double length = 0;                  ///< Of the whole tour, exact in the metric.
    Report report{};                    ///< This rank's own, but all have the same `stopped`.
};

/// The first are as in `Options`. The ranks must agree on the effort and the seed, and on whether
/// there are a time limit and an `on_improvement`.
struct DistributedOptions {
    Effort effort = Effort::balanced;
    std::optional<double> time_limit{};
    Backend backend = Backend::automatic;
    Context* context = nullptr;  ///< Null, a node's ranks take its GPUs in turn.
    int threads = 0;             ///< 0 to share the cores with the node's other ranks.
    std::uint64_t seed = 1;
    std::function<void(const Progress&)> on_progress{};  ///< About twenty times a second.
    const std::atomic<bool>* interrupt = nullptr;        ///< One rank's stops all.

    /// This rank's piece of a tour to improve on, in pieces of any sizes. The result is never
    /// longer.
    std::vector<std::int64_t> initial_piece{};
    /// For checkpoints: called with the first tour, and then with better ones, which have no
    /// report. All ranks call it together, so it may communicate, but must not throw before it has.
    std::function<void(const DistributedSolution&)> on_improvement{};
    /// Between those calls, unless that would take over a fiftieth of the time.
    double improvement_seconds = 10;
};

/// Finds a short closed tour. All ranks of `communicator` call it together. It starts threads, but
/// uses MPI and calls back on the calling one alone; so it needs `MPI_THREAD_FUNNELED` on MPI's
/// main thread, and `MPI_THREAD_SERIALIZED` on any other. Without a time limit the tour depends on
/// the number of ranks, but not on their hosts, their threads or which had which stops.
///
/// An `Error` on one rank, a callback's too, is thrown on all, with its type and its message alone.
/// Any other exception, such as `std::bad_alloc`, leaves the other ranks waiting, and the caller
/// should abort them.
[[nodiscard]] GPUTSP_API DistributedSolution solve_distributed(MPI_Comm communicator,
                                                               DistributedProblem problem,
                                                               DistributedOptions options = {});

}  // namespace gputsp
