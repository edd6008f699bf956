#include "vrp/units.hpp"

#include <cfloat>

namespace gputsp::detail {
namespace {

/// The largest power of two by which one such amount for each leg still fits. It loses no digits.
Scale scale_for(long double largest, int stops) {
    if (largest <= 0) return {};
    const long double most = static_cast<long double>(routing::kLargestSum) / (2.0L * stops + 2);
    return {std::ldexp(1.0L, std::min(std::ilogb(most) - std::ilogb(largest) - 1, 1023))};
}

/// Gives the ruler its short formula, if the metric is a straight line.
void allow_straight_lines(routing::Ruler& ruler) {
    if (ruler.metric == Metric::euclidean) {
        constexpr double kAlmostOne = 1 - 0x1p-20;
        ruler.step = 1;
        ruler.fineness = ruler.site_unit * ruler.length_scale;
        ruler.bias = kAlmostOne;
    } else if ((ruler.metric == Metric::tsplib_euc || ruler.metric == Metric::tsplib_floor) &&
               ruler.length_scale >= 1) {
        ruler.step = static_cast<routing::Amount>(ruler.length_scale);
        ruler.bias = ruler.metric == Metric::tsplib_euc ? 0.5 : 0;
    }
}

}  // namespace

Units::Units(const FleetProblem& fleet) {
    const int stops = fleet.geometry.size;
    const double longest = longest_leg(fleet.geometry);
    Segment largest;
    for (const City stop : fleet.customers) {
        largest.load = std::max(largest.load, fleet.work.visit(stop).load);
        largest.duration = std::max(largest.duration, fleet.work.visit(stop).duration);
    }
    length = cost = scale_for(longest, stops);
    loads = {scale_for(largest.load, stops)};

    constexpr double kVast = 1e150;
    ruler.metric = fleet.geometry.metric;
    ruler.site_unit = longest > kVast ? std::ldexp(1.0, std::ilogb(longest)) : 1;
    ruler.length_scale = static_cast<double>(length.units);
    ruler.lengths = fleet.geometry.matrix;
    ruler.lengths.duals = nullptr;
    allow_straight_lines(ruler);

    ruler.times = fleet.work.times();
    time = scale_for(std::max(largest.duration, ruler.times.longest), stops);
    if (fleet.work.has_own_times()) {
        ruler.time_scale = static_cast<double>(time.units);
    } else if (longest > 0) {
        const long double as_length = length.units * std::min(fleet.work.speed(), DBL_MAX);
        const int shift =
            largest.duration > 0 ? std::max(0, std::ilogb(as_length / time.units) + 1) : 0;
        time = {std::ldexp(as_length, -shift)};
        ruler.time_shift = std::min(shift, 62);
    }
}

routing::Site Units::site(const Geometry& geometry, City stop) const {
    return {geometry.place(stop) * (1 / ruler.site_unit),
            geometry.group(stop) == kAnywhere ? kNoCity : geometry.row(stop)};
}

}  // namespace gputsp::detail
