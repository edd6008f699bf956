#include "vrp/units.hpp"

#include <cfloat>

namespace gputsp::detail {
namespace {

/// The largest power of two by which one such amount for each leg still fits. It loses no digits.
Scale scale_for(long double largest, int stops) {
    if (largest <= 0) return {};
    const long double most = static_cast<long double>(routing::kLargestSum) / (2.0L * stops + 2);
    return {std::ldexp(1.0L, std::min(std::ilogb(most) - std::ilogb(largest) - 1, 1019))};
}

/// Gives the ruler its short formula, if the metric is a straight line.
void allow_straight_lines(routing::Ruler& ruler) {
    if (ruler.metric == Metric::euclidean) {
        constexpr double kAlmostOne = 1 - 0x1p-20;
        ruler.step = 1;
        ruler.fineness = ruler.site_unit * ruler.length_scale;
        ruler.bias = kAlmostOne;
    } else if (is_straight(ruler.metric) && ruler.metric != Metric::tsplib_ceil &&
               ruler.length_scale >= steps_per_unit(ruler.metric)) {
        ruler.fineness = steps_per_unit(ruler.metric);
        ruler.step = static_cast<routing::Amount>(ruler.length_scale / ruler.fineness);
        ruler.bias = ruler.metric == Metric::tsplib_euc ? 0.5 : 0;
    }
}

/// Of the services, the breaks, and the windows and shifts that end.
double latest_time(const FleetProblem& fleet) {
    double latest = 0;
    const auto include = [&](TimeWindow window) {
        latest = std::max(latest, window.latest < kUnlimited ? window.latest : window.earliest);
    };
    for (const City stop : fleet.customers) {
        include({fleet.requests->service(stop)});
        include(fleet.requests->windows(stop).back());
    }
    for (const VehicleType& type : fleet.types) {
        include(type.shift);
        const Break rest = type.terms->driver_break.value_or(Break{});
        include(rest.window);
        include({rest.duration});
    }
    return latest;
}

/// What a unit of length costs a typical vehicle, with the time that it takes; 1 if nothing.
long double typical_rate(const FleetProblem& fleet, double longest) {
    const double pace = longest > 0 ? fleet.work.slowest_leg(longest).duration / longest : 0;
    long double sum = 0;
    for (const VehicleType& type : fleet.types)
        sum += type.terms->distance_cost +
               (type.terms->duration_cost > 0 ? type.terms->duration_cost * pace : 0);
    return sum > 0 && !fleet.balances() ? sum / static_cast<long double>(fleet.types.size()) : 1;
}

}  // namespace

Units::Units(const FleetProblem& fleet) : latest(latest_time(fleet)) {
    const int stops = fleet.geometry.size;
    const double longest = longest_leg(fleet.geometry);
    // A whole step of a rounded metric must be a whole number of units.
    const double steps = steps_per_unit(fleet.geometry.metric);
    length = {steps * scale_for(static_cast<long double>(longest) * steps, stops).units};
    cost = {length.units / typical_rate(fleet, longest)};
    for (int kind = 0; kind < fleet.requests->load_kinds(); ++kind) {
        double heaviest = 0;
        for (const City stop : fleet.customers)
            heaviest = std::max(
                {heaviest, fleet.requests->demand(stop, kind), fleet.requests->pickup(stop, kind)});
        loads.push_back(scale_for(heaviest, stops));
    }

    constexpr double kVast = 1e150;
    ruler.metric = fleet.geometry.metric;
    ruler.site_unit = longest > kVast ? std::ldexp(1.0, std::ilogb(longest)) : 1;
    ruler.length_scale = static_cast<double>(length.units);
    ruler.lengths = fleet.geometry.matrix;
    ruler.lengths.duals = nullptr;
    ruler.missing_link = length.up(fleet.geometry.matrix.missing);
    allow_straight_lines(ruler);

    ruler.times = fleet.work.times();
    time = scale_for(std::max(latest, ruler.times.longest), stops);
    if (fleet.work.has_own_times()) {
        ruler.time_scale = static_cast<double>(time.units);
    } else if (longest > 0) {
        const long double as_length = length.units * std::min(fleet.work.speed(), DBL_MAX);
        const int shift = latest > 0 ? std::max(0, std::ilogb(as_length / time.units) + 1) : 0;
        time = {std::ldexp(as_length, -shift)};
        ruler.time_shift = std::min(shift, 62);
    }
}

routing::Site Units::site(const Geometry& geometry, City stop) const {
    return {geometry.place(stop) * (1 / ruler.site_unit),
            geometry.group(stop) == kAnywhere ? kNoCity : geometry.row(stop)};
}

}  // namespace gputsp::detail
