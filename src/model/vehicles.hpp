// A fleet's vehicles, and what stops and legs cost them besides length.
#pragma once

#include "model/builder.hpp"
#include "model/problem_data.hpp"
#include "model/segment.hpp"

namespace gputsp::detail {

/// Vehicles that are alike: those of a `Depot`, or the one at each of its centers.
struct VehicleType {
    City start = 0;  ///< Added depots are numbered after the last stop.
    /// Its end; its start, on a closed route; or `kNoCity` if it stops anywhere.
    City finish = 0;
    int count = 1;  ///< Or `kAsNeeded`.
    bool lists_finish = false;
    bool may_stay_home = false;
    Segment limit{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    int first_vehicle = 0;
    int stride = 1;                ///< From the number of one of its vehicles to the next.
    const Depot* terms = nullptr;  ///< In the problem's fleet.
    TimeWindow shift{};            ///< With the windows of its depots.

    [[nodiscard]] double capacity(int kind) const {
        if (kind == 0) return limit.load;
        return kind <= std::ssize(terms->more_capacities) ? terms->more_capacities[kind - 1]
                                                          : HUGE_VAL;
    }
    [[nodiscard]] int required() const { return may_stay_home ? 0 : count; }
    [[nodiscard]] int vehicle(int index) const { return first_vehicle + index * stride; }
    [[nodiscard]] bool allows(const Segment& segment) const {
        return segment.is_within(limit * kLeeway);
    }
};

/// In the order of the fleet's depots.
[[nodiscard]] std::vector<VehicleType> vehicle_types(const ProblemData& problem);

/// The index of the type of each of `vehicles`. Throws `InvalidInput` for one that there is not.
[[nodiscard]] std::vector<int> types_of(std::span<const VehicleType> types,
                                        std::span<const int> vehicles);

/// Whether it has anything beyond one kind of demand, service times, and the limits of a `Segment`.
/// Savings, splits and dynamic programs know only these, and the search all the rest.
[[nodiscard]] bool is_rich(const Fleet& fleet);

/// Whether it is rich, or a route's load, length or duration is limited.
[[nodiscard]] bool has_limits(const Fleet& fleet);

/// A fleet's durations, all finite. Only a missing link has none, and its length rules that out.
[[nodiscard]] Geometry travel_times(const Problem& durations);

/// The segments of a fleet's stops and legs. The fleet must outlive it.
class Workload {
public:
    Workload() = default;
    explicit Workload(const Fleet& fleet);

    /// Of a stop that is no depot.
    [[nodiscard]] Segment visit(City stop) const {
        return {0, demands_.empty() ? 0 : demands_[stop],
                service_times_.empty() ? 0 : service_times_[stop]};
    }

    /// Of the way between two stops, which is so long. One beyond the matrix is a free end.
    [[nodiscard]] Segment leg(City from, City to, double length) const {
        if (!has_own_times()) return {length, 0, length * pace_};
        return {length, 0, to < times_.size ? times_.between(from, to) : 0};
    }

    /// Of the way that takes longest, of those that are at most so long.
    [[nodiscard]] Segment slowest_leg(double length) const {
        return {length, 0, has_own_times() ? times_.longest : length * pace_};
    }

    /// Whether a leg's time is no multiple of its length.
    [[nodiscard]] bool has_own_times() const { return times_.size > 0; }
    [[nodiscard]] const MatrixView& times() const { return times_; }
    /// Otherwise, the time for a unit of length, and its inverse.
    [[nodiscard]] double pace() const { return pace_; }
    [[nodiscard]] double speed() const { return speed_; }

private:
    std::span<const double> demands_, service_times_;
    double speed_ = 1;
    double pace_ = 1 / speed_;
    MatrixView times_;
};

}  // namespace gputsp::detail
