#pragma once

#include "check/timetable.hpp"

namespace gputsp::detail {

/// A route as one type of vehicle would drive it.
struct Driven {
    Trip trip;          ///< It has no vehicle yet.
    Message violation;  ///< What follows "route 3" in a message; empty if it keeps all constraints.
};

/// `stops` are the route's without its depots. `legs` has the time to each and then to the finish,
/// or is empty if the trip needs no times. `plain` is the route's length and duration without
/// waiting.
[[nodiscard]] Driven drive(const Requests& requests, const VehicleType& type,
                           std::span<const City> stops, std::span<const double> legs,
                           Segment plain);

}  // namespace gputsp::detail
