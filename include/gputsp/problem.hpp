#pragma once

#include <gputsp/distance_matrix.hpp>
#include <gputsp/export.hpp>
#include <gputsp/metric.hpp>
#include <gputsp/shape.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace gputsp {

namespace detail {
struct ProblemData;
}
class Problem;

/// A place in the plane, or a longitude (x) and a latitude (y).
struct Point {
    double x = 0;
    double y = 0;

    friend bool operator==(Point, Point) = default;
};

/// A link between two stops: in either direction, or from `a` to `b` if the problem is directed.
struct Edge {
    int a = 0;
    int b = 0;
};

/// Whether a link or a stroke may be taken backwards.
enum class Direction { both_ways, one_way };

/// What salesmen keep short.
enum class Objective {
    min_sum,           ///< The total cost, which is the length unless the fleet has costs.
    min_max,           ///< The longest route first, and then the total.
    min_max_duration,  ///< The longest duration first, and then the total length.
    min_vehicles,      ///< The fewest routes first, and then the total cost.
};

[[nodiscard]] constexpr bool is_min_max(Objective objective) {
    return objective == Objective::min_max || objective == Objective::min_max_duration;
}

/// Where a depot lies.
enum class DepotSite {
    stop,     ///< At one of the stops, which then is no salesman's to visit.
    mean,     ///< At the mean of the stops.
    centers,  ///< One depot for each of its salesmen, at the centers of that many clusters.
    point,    ///< At `Depot::at`, which is none of the stops.
};

/// In place of a number of salesmen: as many as the stops need. Not for `DepotSite::centers`, nor
/// under min-max.
inline constexpr int kAsNeeded = std::numeric_limits<int>::max();

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// When something may begin. Times are from 0 up, in the unit of the durations.
struct TimeWindow {
    double earliest = 0;
    double latest = kUnlimited;
};

/// A driver's break. It begins within its window, anywhere on the way from one stop to the next.
struct Break {
    TimeWindow window{};
    double duration = 0;
};

/// When a stop's service may begin. A vehicle that comes earlier waits.
struct StopWindow {
    int stop = 0;
    double earliest = 0;
    double latest = kUnlimited;
};

/// Two stops that one vehicle visits in this order. The first one's pickup is aboard between them.
struct Shipment {
    int pickup = 0;
    int delivery = 0;
};

/// A stop that only vehicles with this skill may serve. Any number may name a skill.
struct SkillNeed {
    int stop = 0;
    int skill = 0;
};

/// Some of the salesmen, whose vehicles are alike: where they begin and end, and their limits.
/// Several may name one stop. Limits hold to one part in a billion.
struct Depot {
    DepotSite site = DepotSite::stop;
    int stop = 0;      ///< For `DepotSite::stop`.
    int salesmen = 1;  ///< How many routes begin here, or `kAsNeeded`.
    /// Where they finish, whatever the shape. It is a depot too, and is listed last in each route.
    std::optional<int> end{};
    std::optional<double> capacity{};      ///< The most load of a route. Needs `Fleet::demands`.
    std::optional<double> max_length{};    ///< Of a route.
    std::optional<double> max_duration{};  ///< Of a route's travel, service and waiting.
    Point at{};                            ///< For `DepotSite::point`.
    /// For the second kind of load, and so on. Those beyond its end are `kUnlimited`.
    std::vector<double> more_capacities{};
    /// A route sets out and finishes within it, and within the windows of its depots.
    TimeWindow shift{};
    std::optional<Break> driver_break{};  ///< Each route takes it.
    std::vector<int> skills{};
    double fixed_cost = 0;     ///< For each vehicle that sets out.
    double distance_cost = 1;  ///< For each unit of its route's length.
    double duration_cost = 0;  ///< For each unit of its route's duration.
};

/// Several salesmen. Each leaves a depot and, unless he has an end or the shape is open, returns to
/// it. A route's duration is that of its travel, service, break and waiting, less what a later
/// departure would shed.
struct GPUTSP_API Fleet {
    static constexpr int kMaxLoadKinds = 8;

    std::vector<Depot> depots{};
    Objective objective = Objective::min_sum;
    /// For each route, the depots not counted. With 0, salesmen may stay home and have no route.
    int min_stops = 1;
    std::optional<int> max_stops{};  ///< For each route, the depots not counted.
    /// Empty, or a number from 0 to 1e290 for each stop. Those of depots are ignored.
    std::vector<double> demands{};
    /// The time spent at each stop, in the same range as the demands.
    std::vector<double> service_times{};
    /// A leg takes its length over this. Unset, 1.
    std::optional<double> speed{};
    /// In place of a speed: a matrix or links of the same stops, whose distances are the legs'
    /// times.
    std::shared_ptr<const Problem> durations{};
    /// The demands of the second kind of load, and so on.
    std::vector<std::vector<double>> more_demands{};
    /// For the first kind of load and so on: what is carried from each stop to the route's end.
    std::vector<std::vector<double>> pickups{};
    /// A stop may have several, or none. A depot may have one, which is its vehicles' shift.
    std::vector<StopWindow> windows{};
    /// A delivery's demand is its shipment's load, or 0.
    std::vector<Shipment> shipments{};
    std::vector<SkillNeed> skills{};
    /// Empty, or for each stop what leaving it out costs; 0 if it is required. A shipment has the
    /// sum of its two.
    std::vector<double> prizes{};
    /// Whether stops without a prize may be left out. The routes then serve the greatest sum of
    /// priorities, and then the most stops, before the objective counts.
    bool are_stops_optional = false;
    std::vector<double> priorities{};  ///< Empty, or a whole number from 0 to 100 for each stop.

    /// The index in `depots` of a vehicle. Vehicles are numbered from 0 through the depots that
    /// count theirs, and those with `kAsNeeded` then take the further numbers in turn. Throws
    /// `InvalidInput` if there is no such vehicle.
    [[nodiscard]] int depot_of(int vehicle) const;
};

/// A route of a fleet, measured.
struct Trip {
    int vehicle = 0;      ///< See `Fleet::depot_of`.
    double length = 0;    ///< In the problem's metric.
    double load = 0;      ///< The greatest of the first kind that is aboard.
    double duration = 0;  ///< See `Fleet`.
    double cost = 0;      ///< Its vehicle's, fixed and by length and duration.
    /// For each stop of the route, when the vehicle comes and when the service begins. They are
    /// empty unless the fleet has windows, shifts, breaks, service times, a speed or durations.
    std::vector<double> arrivals{}, starts{};
};

/// What to solve: the stops, the distances between them, and the constraints that routes must meet.
///
/// Stops are numbered from 0 in the order given. Every function that builds or changes a problem
/// checks its arguments, and throws `InvalidInput` with the problem unchanged. Copies are cheap and
/// independent, a move is a copy, and one problem may be solved from several threads at once.
class GPUTSP_API Problem {
public:
    /// The most stops in a problem.
    static constexpr int kMaxStops = 200'000'000;
    /// The most stops in a problem given as a matrix.
    static constexpr int kMaxMatrixStops = 30'000;

    /// At least one stop, with finite coordinates of at most 1e300. `heights` is empty or has a
    /// third coordinate for each stop, unless the metric is ATT or a geographic one.
    explicit Problem(std::vector<Point> points, Metric metric = Metric::euclidean,
                     std::vector<double> heights = {});

    Problem(const Problem&) = default;
    Problem& operator=(const Problem&) = default;

    /// `distances` has `size` rows of `size` values, and a row is where a link comes from. None is
    /// negative, and `DistanceMatrix::kMissing` is a missing link. The diagonal is ignored.
    [[nodiscard]] static Problem from_matrix(int size, std::span<const double> distances);

    /// From distances that may be directed or missing. The problem takes over their memory.
    [[nodiscard]] static Problem from_distances(DistanceMatrix distances);

    /// From the only links that routes may use, with a distance for each. Of several between two
    /// stops the shortest counts. Memory grows with the links; there may be `kMaxStops` / 2 stops.
    [[nodiscard]] static Problem from_edges(int size, std::span<const Edge> links,
                                            std::span<const double> distances,
                                            Direction direction = Direction::both_ways);

    /// From up to `kMaxStops` / 2 lines that a pen draws. Each is a stop, and a route's length is
    /// the travel between them. They take no salesmen, and fixed edges only if they are one-way.
    [[nodiscard]] static Problem from_strokes(std::vector<Point> starts, std::vector<Point> ends,
                                              Direction direction = Direction::both_ways,
                                              Metric metric = Metric::euclidean);

    /// For strokes: where the pen begins and, unless the shape is open, returns to. It takes the
    /// place of the shape's start.
    Problem& set_home(std::optional<Point> home);

    /// Makes it a clustered problem: stops with equal labels are visited in one stretch, which on
    /// a closed route may run on through the start. Any number as a label for each stop, or none to
    /// lift the constraint.
    Problem& set_groups(const std::vector<int>& labels);

    /// As `set_groups`, and the groups are visited in the order of their labels. The stops must be
    /// points, or strokes that are one-way or have no length, and take no fixed edges.
    Problem& set_ordered_groups(const std::vector<int>& labels);

    /// Edges that the route must use. They must fit into one route, with its shape and groups.
    Problem& set_fixed_edges(std::vector<Edge> edges);

    /// Makes the route a path, or gives it a start or an end. Salesmen take only `open`.
    Problem& set_shape(Shape shape);

    /// Shares the stops among salesmen; a fleet with no depots means one route again. It cannot be
    /// combined with groups, fixed edges, a start or an end.
    Problem& set_fleet(Fleet fleet);

    /// The number of stops.
    [[nodiscard]] int size() const;
    /// As given, or `Metric::matrix`.
    [[nodiscard]] Metric metric() const;
    /// Whether its distances are directed, or its strokes one-way.
    [[nodiscard]] bool is_directed() const;
    /// As given; for strokes, their starts; for a matrix, a layout in the plane that roughly keeps
    /// its distances. Valid until the problem is destroyed or assigned to.
    [[nodiscard]] std::span<const Point> points() const;
    /// As given, and valid as long as the points.
    [[nodiscard]] std::span<const double> heights() const;
    /// As given, and valid as long as the points. Empty unless the stops are strokes.
    [[nodiscard]] std::span<const Point> stroke_ends() const;
    /// As last set.
    [[nodiscard]] std::optional<Point> home() const;
    /// As last set.
    [[nodiscard]] Shape shape() const;
    /// As last set.
    [[nodiscard]] Fleet fleet() const;

    /// The distance from `a` to `b`, added depots not among them; 0 from a stop to itself, and
    /// infinite for a missing link. For strokes it is from the end of `a` to the start of `b`.
    [[nodiscard]] double distance(int a, int b) const;

    /// Checks that `routes` solve this problem, and returns the length of each. A closed route may
    /// begin anywhere, unless it is a salesman's. `added_depots` are those of the solution, which
    /// only `DepotSite::centers` needs. Throws `InvalidInput` that names the first fault. Strokes
    /// are measured in their best directions.
    [[nodiscard]] std::vector<double> check(const std::vector<std::vector<int>>& routes,
                                            std::span<const Point> added_depots = {}) const;

    /// As `check`, for salesmen. `vehicles` has each route's; without them, any that fit are found.
    [[nodiscard]] std::vector<Trip> check_fleet(const std::vector<std::vector<int>>& routes,
                                                std::span<const int> vehicles = {},
                                                std::span<const Point> added_depots = {}) const;

    /// As `check`, for a route of strokes of which those in `reversed` are drawn backwards. Returns
    /// its travel.
    [[nodiscard]] double check_strokes(const std::vector<int>& route,
                                       std::span<const int> reversed) const;

private:
    friend struct detail::ProblemData;
    Problem() = default;

    std::shared_ptr<const detail::ProblemData> data_;
};

}  // namespace gputsp
