// A problem with salesmen, once its depots have places.
#pragma once

#include "model/requests.hpp"
#include "model/sites.hpp"
#include "tsp/goal.hpp"
#include "tsp/job.hpp"

namespace gputsp::detail {

inline constexpr int kNoType = -1;

/// A little less than the check's, which sums in another order.
inline constexpr double kSearchLeeway = 1 + 0.99 * (kLeeway - 1);

struct Route {
    int type = 0;               ///< Of its vehicle.
    std::vector<City> stops{};  ///< The depots are not among them.

    friend bool operator==(const Route&, const Route&) = default;
};

/// Those of the vehicles that set out, in any order. They keep the fleet's counts of stops and of
/// vehicles, but may break its limits.
using Routes = std::vector<Route>;

/// Less is better, member by member.
struct Score {
    double violation = 0;  ///< The routes' excess, their missing links, and stops that they lack.
    double forgone = 0;    ///< This and the next are as in `Standing`.
    int vehicles = 0;
    double objective = 0;
    double total = 0;  ///< Of the costs.

    friend auto operator<=>(const Score&, const Score&) = default;

    [[nodiscard]] bool meets(double target) const {
        return violation == 0 && forgone == 0 && meets_target(objective, target);
    }
};

/// Whether `a` is better by more than rounding errors can make it.
[[nodiscard]] bool is_better(const Score& a, const Score& b);

/// No leg is longer, wherever among the stops a depot is put.
[[nodiscard]] double longest_leg(const Geometry& geometry);

struct FleetProblem {
    /// `stops` are the problem's, the added depots and, for open routes, one that is anywhere.
    FleetProblem(const ProblemData& problem, const Geometry& stops);

    const Fleet* given;
    std::shared_ptr<const Requests> requests;
    /// See `is_rich`. The segments and the scores here know nothing of what makes it so.
    bool is_rich;
    Geometry geometry;
    std::vector<City> customers;
    /// Each has a finish, if only the stop that is anywhere, and limits that include their leeway.
    std::vector<VehicleType> types;
    /// The type of each salesman, for the methods that deal out the stops to a given number.
    std::vector<int> salesman_types;
    Workload work;
    Objective objective;
    bool has_limits;  ///< On a route's load, length or duration, if a route could reach them.
    int least;        ///< The stops of a route, unless it stays home.
    int most;
    Segment excess_rates;  ///< They make an excess a share of the largest limit.
    Sites sites;
    /// As `Job::offer`, for routes.
    std::function<void(const std::function<Routes()>&)> offer;

    /// Makes the salesmen as many as the vehicles and the customers allow.
    void count_salesmen();

    [[nodiscard]] int salesmen() const { return static_cast<int>(salesman_types.size()); }
    [[nodiscard]] int most_routes() const { return static_cast<int>(customers.size()) / least; }
    [[nodiscard]] bool balances() const { return is_min_max(objective); }
    [[nodiscard]] bool counts_stops() const { return least > 1 || most < std::ssize(customers); }
    /// Whether it can pay to give stops at one site to different routes.
    [[nodiscard]] bool tells_copies_apart() const {
        return has_limits || counts_stops() || objective == Objective::min_max_duration;
    }
    /// Whether the routes are short and feel their limits, so that packing the vehicles matters
    /// more than following one good tour.
    [[nodiscard]] bool is_packed(const Routes& routes) const;
    [[nodiscard]] bool is_free_end(City stop) const { return geometry.group(stop) == kAnywhere; }

    [[nodiscard]] Segment leg(City from, City to) const {
        return work.leg(from, to, geometry.distance(from, to));
    }
    /// Of a route through this stop alone.
    [[nodiscard]] Segment single_stop_route(int type, City stop) const {
        return leg(types[type].start, stop) + work.visit(stop) + leg(stop, types[type].finish);
    }
    [[nodiscard]] Segment segment(const Route& route) const;

    /// How many of the stops, from the first on, the type can serve within this limit.
    [[nodiscard]] std::size_t reach(int type, std::span<const City> stops,
                                    const Segment& limit) const;

    /// What min-max keeps down.
    [[nodiscard]] double peak(const Segment& segment) const {
        return objective == Objective::min_max_duration ? segment.duration : segment.length;
    }

    /// How far a route is over its limits.
    [[nodiscard]] double excess(const Segment& segment, const Segment& limit) const {
        const Segment over = segment - limit;
        return std::max(0.0, over.length) * excess_rates.length +
               std::max(0.0, over.load) * excess_rates.load +
               std::max(0.0, over.duration) * excess_rates.duration;
    }

    /// Adds a route to a score.
    void count_in(int type, const Segment& segment, Score& score) const;
    [[nodiscard]] Score score(const Routes& routes) const;

    /// The first of the best.
    [[nodiscard]] Routes best_of(const std::vector<Routes>& choices) const {
        return std::ranges::min(choices, {}, [&](const Routes& routes) { return score(routes); });
    }

    /// Has `solve(paths)` reorder the routes, each given as a path from its start to its finish. It
    /// goes by length, so a route stays as it was where its duration would suffer.
    void reorder(Routes& routes, const std::function<void(Lists&)>& solve) const;
};

}  // namespace gputsp::detail
