// When a vehicle is where. This walks the route with a clock, and shares nothing with the search's
// segments.
#pragma once

#include "model/requests.hpp"

namespace gputsp::detail {

struct Timetable {
    /// For the start, each stop and the finish: when the vehicle comes, and when its service
    /// begins.
    std::vector<double> arrivals, starts;
    /// If no timetable keeps the windows: the place in those lists at which the latest one fails.
    std::optional<int> late{};
    bool misses_break = false;  ///< Whether it would keep them but for the break.

    [[nodiscard]] bool is_kept() const { return !late && !misses_break; }
    [[nodiscard]] double duration() const { return arrivals.back() - starts.front(); }
};

/// The shortest timetable, and of those the earliest. `legs` has the time to each stop, and then to
/// the finish.
[[nodiscard]] Timetable find_timetable(const Requests& requests, const VehicleType& type,
                                       std::span<const City> stops, std::span<const double> legs);

}  // namespace gputsp::detail
