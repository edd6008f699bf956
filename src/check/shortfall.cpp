// What a fleet's limits plainly rule out. Whether any routes are left beyond that, only a search
// tells.
//
// Invariant: every figure that is held against a limit is a lower bound.
// Source: Dijkstra, "A note on two problems in connexion with graphs".
#include "check/shortfall.hpp"

#include <cfloat>
#include <map>

#include "base/lists.hpp"
#include "model/depots.hpp"
#include "model/requests.hpp"

namespace gputsp::detail {
namespace {

/// Lower bounds on the ways between depots and stops. A matrix may have a detour that is shorter
/// than the direct link, and so may rounding.
class ShortestWays {
public:
    explicit ShortestWays(const Geometry& geometry)
        : geometry_(geometry), least_share_(least_share(geometry)) {}

    [[nodiscard]] double direct(const VehicleType& type, City stop) const {
        return geometry_.distance(type.start, stop) +
               (type.finish == kNoCity ? 0 : geometry_.distance(stop, type.finish));
    }

    [[nodiscard]] double at_least(const VehicleType& type, City stop) {
        if (geometry_.metric != Metric::matrix && !is_rounded(geometry_.metric))
            return direct(type, stop);
        return leg(type.start, stop, false) +
               (type.finish == kNoCity ? 0 : leg(type.finish, stop, geometry_.is_directed()));
    }

private:
    /// A second or so. Beyond it, the bounds are weaker.
    static constexpr double kMostSteps = 2e8;

    double leg(City depot, City stop, bool is_back) {
        const std::pair key(depot, is_back);
        const double steps = 0.5 * geometry_.size * geometry_.size;
        if (!trees_.contains(key) && static_cast<double>(trees_.size() + 1) * steps <= kMostSteps)
            trees_[key] = grow_tree(depot, is_back);
        if (trees_.contains(key)) return trees_[key][stop];
        return std::floor(std::max(0.0, geometry_.distance(depot, stop) - 1) * least_share_);
    }

    /// How much of a distance is left at least, if it is rounded leg by leg.
    static double least_share(const Geometry& geometry) {
        const Metric metric = geometry.metric;
        if (metric == Metric::matrix || metric == Metric::tsplib_floor || metric == Metric::dimacs)
            return 0;
        if (metric != Metric::tsplib_euc && !sums_axes(metric) && !takes_longest_axis(metric))
            return 1;
        for (City stop = 0; stop < geometry.size; ++stop) {
            const auto [x, y, z] = geometry.point(stop);
            if (x != std::floor(x) || y != std::floor(y) || z != std::floor(z)) return 0;
        }
        return 2.0 / 3;
    }

    [[nodiscard]] std::vector<double> grow_tree(City root, bool is_back) const {
        std::vector<double> ways(geometry_.size, HUGE_VAL);
        std::vector<City> open = indices(geometry_.size);
        for (ways[root] = 0; !open.empty();) {
            const auto nearest =
                std::ranges::min_element(open, {}, [&](City stop) { return ways[stop]; });
            const City via = std::exchange(*nearest, open.back());
            open.pop_back();
            for (const City stop : open) {
                const double link =
                    is_back ? geometry_.distance(stop, via) : geometry_.distance(via, stop);
                ways[stop] = std::min(ways[stop], ways[via] + link);
            }
        }
        return ways;
    }

    Geometry geometry_;
    double least_share_;
    std::map<std::pair<City, bool>, std::vector<double>> trees_;
};

/// What a route needs that serves one stop alone.
class SingleStopRoutes {
public:
    SingleStopRoutes(const ProblemData& problem, const Geometry& geometry)
        : work_(problem.fleet), has_places_(!has_centers(problem.fleet)), lengths_(geometry) {
        if (problem.fleet.durations)
            times_.emplace(ProblemData::of(*problem.fleet.durations).geometry());
    }

    [[nodiscard]] Segment direct(const VehicleType& type, City stop) {
        return segment(stop, [&](const ShortestWays& ways) { return ways.direct(type, stop); });
    }

    [[nodiscard]] Segment at_least(const VehicleType& type, City stop) {
        return segment(stop, [&](ShortestWays& ways) { return ways.at_least(type, stop); });
    }

    /// No vehicle of the type is there sooner after it sets out.
    [[nodiscard]] double time_to(VehicleType type, City stop, bool is_direct) {
        type.finish = kNoCity;
        return (is_direct ? direct(type, stop) : at_least(type, stop)).duration -
               work_.visit(stop).duration;
    }

private:
    template <class Way>
    Segment segment(City stop, const Way& way) {
        if (!has_places_) return work_.visit(stop);
        const double length = way(lengths_);
        return work_.visit(stop) +
               Segment{length, 0, times_ ? way(*times_) : length * work_.pace()};
    }

    Workload work_;
    bool has_places_;  ///< Depots at centers have none yet.
    ShortestWays lengths_;
    std::optional<ShortestWays> times_;
};

/// Throws unless a vehicle that can carry the stop's demand can also reach it.
void check_single_stop_route(std::span<const VehicleType> types, SingleStopRoutes& alone,
                             City stop) {
    const Measure* violated = nullptr;
    double needed = 0;
    double allowed = 0;
    for (const VehicleType& type : types) {
        const Segment least = alone.at_least(type, stop);
        if (type.allows(least)) return;
        const Measure* const own = std::ranges::find_if(kMeasures, [&](const Measure& measure) {
            return least.*measure.of > type.limit.*measure.of * kLeeway;
        });
        if (own < violated ||
            (own == violated && least.*own->of - type.limit.*own->of > needed - allowed))
            continue;
        std::tie(violated, needed, allowed) = std::tuple(own, least.*own->of, type.limit.*own->of);
    }
    if (violated == kMeasures.begin())
        throw invalid_input(the_stop(stop), " is too heavy: its demand is ", needed,
                            ", and the largest capacity ", allowed);
    throw invalid_input(the_stop(stop), " is too far: any route through it has at least the ",
                        violated->name, ' ', needed, ", and the ", violated->limit_name, " is ",
                        allowed);
}

/// Throws unless some vehicle has the stop's skills and room for its loads, and can be there in
/// time.
void check_request(std::span<const VehicleType> types, const Requests& requests,
                   SingleStopRoutes& alone, City stop) {
    bool has_skills = false;
    double soonest = HUGE_VAL;
    const double latest = requests.windows(stop).back().latest;
    for (const VehicleType& type : types) {
        if (!requests.has_skills(type, stop)) continue;
        has_skills = true;
        const auto has_room = [&](int kind) {
            return std::max(requests.demand(stop, kind), requests.pickup(stop, kind)) <=
                   type.capacity(kind) * kLeeway;
        };
        if (!std::ranges::all_of(indices(requests.load_kinds()), has_room)) continue;
        for (const bool is_direct : {true, false}) {
            const double there = std::min(alone.time_to(type, stop, is_direct), DBL_MAX);
            const double whole =
                (is_direct ? alone.direct(type, stop) : alone.at_least(type, stop)).duration;
            const double arrival = type.shift.earliest + there;
            const double finish =
                std::max(arrival, requests.windows(stop)[0].earliest) + (whole - there);
            soonest = std::min(soonest, arrival);
            if (arrival <= latest * kLeeway && finish <= type.shift.latest * kLeeway) return;
        }
    }
    if (!has_skills)
        throw invalid_input("no vehicle has all the skills that ", the_stop(stop), " needs");
    if (soonest == HUGE_VAL)
        throw invalid_input(the_stop(stop), " is too heavy for every vehicle that could serve it");
    if (soonest <= latest * kLeeway)
        throw invalid_input("no vehicle can serve ", the_stop(stop),
                            " and finish within its shift");
    throw invalid_input(the_stop(stop), " cannot be reached in time: no vehicle is there before ",
                        soonest, ", and its window ends at ", latest);
}

}  // namespace

void check_shortfall(const ProblemData& problem) {
    if (!has_limits(problem.fleet)) return;
    const std::vector<VehicleType> types = vehicle_types(problem);
    const Stops stops = with_depots(problem.geometry(), added_depots_of(problem));
    SingleStopRoutes alone(problem, stops.view());
    Segment total;
    const std::vector<City> customers = customers_of(problem.fleet, problem.size());
    const Requests requests(problem);
    const bool has_requests = is_rich(problem.fleet);
    for (const City stop : customers) {
        if (requests.is_optional(stop)) continue;
        total += {0, requests.demand(stop, 0), requests.service(stop)};
        const auto can_serve = [&](const VehicleType& type) {
            return type.allows(alone.direct(type, stop));
        };
        if (std::ranges::none_of(types, can_serve)) check_single_stop_route(types, alone, stop);
        if (has_requests) check_request(types, requests, alone, stop);
    }
    for (const VehicleType& type : types) {
        const auto may_serve = [&](City stop) {
            return type.allows(alone.direct(type, stop)) || type.allows(alone.at_least(type, stop));
        };
        if (!type.may_stay_home && std::ranges::none_of(customers, may_serve))
            throw invalid_input(the_vehicle(type.first_vehicle),
                                " must set out, but no stop is within its limits; with a minimum "
                                "of 0 stops it may stay home");
    }
    Segment room;
    for (const VehicleType& type : types) room += type.limit * type.count;
    if (total.load > room.load * kLeeway)
        throw InvalidInput(text("the demands add up to ", total.load, ", but the vehicles carry ",
                                room.load, " in all, which is ",
                                to_six_digits(total.load - room.load), " too little"));
    if (total.duration > room.duration * kLeeway)
        throw InvalidInput(text("the service times alone add up to ", total.duration,
                                ", but the vehicles have ", room.duration, " in all, which is ",
                                to_six_digits(total.duration - room.duration), " too little"));
}

}  // namespace gputsp::detail
