#include "check/drive.hpp"

namespace gputsp::detail {
namespace {

double peak_load(const Requests& requests, std::span<const City> stops, int kind) {
    double load = 0;
    for (const City stop : stops) load += requests.demand(stop, kind);
    double peak = load;
    for (const City stop : stops)
        peak = std::max(peak, load += requests.pickup(stop, kind) - requests.demand(stop, kind));
    return peak;
}

Message lateness(const Requests& requests, const VehicleType& type, std::span<const City> stops,
                 const Timetable& table) {
    if (table.misses_break) return " has no time for its driver's break";
    const std::size_t place = table.late.value_or(0);
    if (place > stops.size())
        return {" finishes at ", table.arrivals.back(), ", after its shift's end at ",
                type.shift.latest};
    return {" comes to ",
            the_stop(stops[place - 1]),
            " at ",
            table.arrivals.back(),
            ", after its window's end at ",
            requests.windows(stops[place - 1]).back().latest};
}

Message violation_of(const Requests& requests, const VehicleType& type, std::span<const City> stops,
                     const Segment& sums) {
    for (const City stop : stops) {
        if (!requests.has_skills(type, stop))
            return {" serves ", the_stop(stop), ", but its vehicle lacks a skill for that"};
    }
    for (const Measure& measure : kMeasures) {
        if (!(sums.*measure.of <= type.limit.*measure.of * kLeeway))
            return {" has the ",      measure.name,           ' ',
                    sums.*measure.of, ", which is over the ", measure.limit_name,
                    " of ",           type.limit.*measure.of};
    }
    for (int kind = 1; kind < requests.load_kinds(); ++kind) {
        if (const double load = peak_load(requests, stops, kind);
            load > type.capacity(kind) * kLeeway)
            return {
                " has the load ",   load, " of kind ", kind + 1, ", which is over the capacity of ",
                type.capacity(kind)};
    }
    return {};
}

}  // namespace

Driven drive(const Requests& requests, const VehicleType& type, std::span<const City> stops,
             std::span<const double> legs, Segment plain) {
    Timetable table;
    if (!legs.empty()) {
        table = find_timetable(requests, type, stops, legs);
        if (!table.is_kept()) return {{}, lateness(requests, type, stops, table)};
        // A difference of two times would lose the digits that a sum has.
        if (type.terms->driver_break || table.arrivals != table.starts)
            plain.duration = table.duration();
        if (!type.lists_finish) {
            table.arrivals.pop_back();
            table.starts.pop_back();
        }
    }
    plain.load = peak_load(requests, stops, 0);
    const Depot& terms = *type.terms;
    const double cost = terms.fixed_cost + terms.distance_cost * plain.length +
                        (terms.duration_cost > 0 ? terms.duration_cost * plain.duration : 0);
    return {{0, plain.length, plain.load, plain.duration, cost, std::move(table.arrivals),
             std::move(table.starts)},
            violation_of(requests, type, stops, plain)};
}

}  // namespace gputsp::detail
