// The interface between the pipeline and the hardware. It is coarse: one call assigns all points,
// passes all messages, improves a whole batch or scores all pairs of edges. Stops are named by
// their index in the geometry.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/deadline.hpp"
#include "base/lists.hpp"
#include "candidates/list.hpp"
#include "cluster/tasks.hpp"
#include "merge/tiles.hpp"
#include "rounds/round.hpp"
#include "routing/sweep.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

/// Offers the best tour so far. The taker calls the function if it wants it, since that takes time.
using TourOffer = std::function<void(const std::function<std::vector<City>()>&)>;

/// What the cities are like, which decides how the first tour is made.
enum class Layout {
    plain,             ///< Points, whose neighbours in a tour are near ones.
    many_fixed,        ///< Clusters, which ignore fixed edges, would be of no use.
    scattered_groups,  ///< Nor would they be here, where they would cut every group.
    other,             ///< A matrix, or other groups.
};

/// One problem's cities, candidates and tour. They stay in the backend's memory from call to call.
/// Whenever a call returns, even after the deadline, the tour visits every stop once.
class Workspace {
public:
    virtual ~Workspace() = default;

    /// The number of distinct sites, which is what the calls below work on.
    [[nodiscard]] virtual int cities() const = 0;

    [[nodiscard]] virtual Layout layout() const = 0;
    /// Each city's stop.
    [[nodiscard]] virtual std::vector<City> stops_of_cities() const = 0;
    /// Replaces the candidates: `kCandidates` cities for each city, padded with `kNoCity`.
    virtual void set_candidates(std::span<const City> candidates) = 0;

    /// Cuts the cities into `count` equal clusters and gives each a cycle, or one for each of its
    /// patches. Ignores fixed edges. With no time for that, there is one, along Hilbert's curve.
    virtual void solve_clusters(int count, const SearchPlan& plan, bool by_patches) = 0;
    /// Joins the clusters' cycles into the tour.
    virtual void merge() = 0;
    /// For scattered groups: lines them up, and has the round of stretches make a tour of that.
    virtual void solve_groups(Round round) = 0;
    /// Where the cities lie unevenly, puts a few in the place of all and returns true; see
    /// rounds/contraction.hpp. Until `expand` there are no stops, and no fixed edges.
    [[nodiscard]] virtual bool contract(double radius_in_clearances) = 0;
    /// Undoes the last contraction. The round of stretches makes a tour along that of the few.
    virtual void expand(Round round) = 0;
    /// Replaces the tour by one that has all the fixed edges.
    virtual void load(std::span<const City> stops) = 0;
    /// Replaces it by the merge of cycles of stops, which have those. None begins with one that is
    /// fixed to its last.
    virtual void join(const Lists& cycles) = 0;
    /// Never leaves the tour longer. A long round makes offers on its way.
    virtual void refine(Round round, const TourOffer& offer = {}) = 0;

    /// The length by the search's costs: quick, and within a few millionths of the exact one.
    [[nodiscard]] virtual double estimate() = 0;
    [[nodiscard]] virtual double exact_length() = 0;
    [[nodiscard]] virtual std::vector<City> tour() = 0;
    /// Writes the same into the backend's memory.
    virtual void write_tour(City* stops) = 0;
};

/// What suits a backend. It is all that a schedule knows of the hardware.
struct BackendProfile {
    /// Whether it runs thousands of teams at once, which then share each tour.
    bool is_wide = false;
};

class ComputeBackend {
public:
    virtual ~ComputeBackend() = default;

    [[nodiscard]] virtual BackendProfile profile() const = 0;
    [[nodiscard]] virtual Memory& memory() = 0;
    /// The GPU's name; empty for the CPU.
    [[nodiscard]] virtual std::string device_name() const = 0;
    /// Seconds on the backend's own clock, read once the work given so far is done.
    [[nodiscard]] virtual double clock() = 0;

    /// Orders the stops and finds their candidates. `fixed` is empty or has each stop's fixed
    /// edges. The geometry's arrays and the deadline must outlive the workspace.
    [[nodiscard]] virtual std::unique_ptr<Workspace> open(const Geometry& geometry,
                                                          std::span<const Link> fixed,
                                                          const Deadline& deadline) = 0;

    /// For the vehicle routing search. The network's arrays must outlive the router.
    [[nodiscard]] virtual std::unique_ptr<routing::Router> open(
        const routing::Network& network) = 0;

    /// For each stop, the first stop at its site; see candidates/coincident.hpp.
    [[nodiscard]] virtual std::vector<City> first_at_each_site(const Geometry& geometry,
                                                               std::span<const Link> fixed) = 0;

    /// Reorders each list of stops, none longer than `kLargestSmallTour`, as a cycle of its own.
    /// `fixed_after` is empty, or says for each item whether the edge to the next must stay.
    virtual void search_lists(const Geometry& geometry, Lists& tours,
                              std::span<const std::uint8_t> fixed_after, const SearchPlan& plan,
                              const Deadline& deadline) = 0;

    /// Returns each problem's stops, in their place, in the order of a short cycle. No problem is
    /// larger than `kLargestSmallTour`.
    [[nodiscard]] virtual Buffer<City> solve_problems(const Problems& problems,
                                                      const SearchPlan& plan,
                                                      const Deadline& deadline) = 0;

    /// Finds each cycle's best join with its partner, and makes those that do not collide. The
    /// cycles hold each stop of the geometry once, and none is empty.
    virtual std::vector<Join> join_cycles(const Geometry& geometry, Lists& cycles,
                                          std::span<const int> partners, JoinRule rule,
                                          const Deadline& deadline) = 0;

    /// Joins such cycles into a tour, all at once. Those that an overdue deadline leaves apart
    /// follow each other as they are.
    [[nodiscard]] virtual std::vector<City> merge_cycles(const Geometry& geometry,
                                                         const Lists& cycles, JoinRule rule,
                                                         const Deadline& deadline) = 0;

    /// Lloyd's iteration on points in spatial order, until no center moves. Moves `centers`, and
    /// returns each point's nearest center before the last move; nothing, if the deadline comes
    /// before the first.
    [[nodiscard]] virtual std::vector<int> run_lloyd(const Cloud& points, Cloud& centers,
                                                     int most_iterations,
                                                     const Deadline& deadline) = 0;

    [[nodiscard]] virtual Exemplars propagate_affinity(const Cloud& points,
                                                       const AffinitySettings& settings,
                                                       const Deadline& deadline) = 0;
};

/// With a device's profile it finds that device's tours, which shows their quality at any size.
[[nodiscard]] std::unique_ptr<ComputeBackend> make_cpu_backend(BackendProfile profile = {});

}  // namespace gputsp::detail
