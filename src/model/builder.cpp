#include "model/builder.hpp"

#include <cassert>

#include "model/problem_data.hpp"

namespace gputsp {
namespace {

using detail::invalid_input;
using detail::Message;
using detail::operator""_option;

/// `preferred`, with each limit that it lacks from `other`.
Limits first_of(const Limits& preferred, const Limits& other) {
    const auto pick = [&](auto limit) {
        return preferred.*limit ? preferred.*limit : other.*limit;
    };
    return {pick(&Limits::capacity), pick(&Limits::max_length), pick(&Limits::max_duration)};
}

Depot depot_with(const Limits& limits, DepotSite site, int stop) {
    return {.site = site,
            .stop = stop,
            .capacity = limits.capacity,
            .max_length = limits.max_length,
            .max_duration = limits.max_duration};
}

/// Shares the salesmen among the depots. The first depots take any remainder.
void share_out(const std::vector<int>& given, std::span<Depot> depots) {
    assert(!depots.empty());
    const auto count = static_cast<int>(depots.size());
    if (given.size() > 1 && given.size() != depots.size())
        throw invalid_input("salesmen"_option, " has ", given.size(), " numbers for ", count,
                            " depot(s)");
    const int total = given.empty() ? count : given[0];
    if (given.size() == 1 && total < count) {
        throw invalid_input(count, " depots need at least ", count, " salesmen, not ", total,
                            "; for a number at each, write ", "salesmen"_option, " 2,3");
    }
    for (int i = 0; i < count; ++i) {
        depots[i].salesmen = given.size() > 1     ? given[i]
                             : total == kAsNeeded ? total
                                                  : total / count + (i < total % count ? 1 : 0);
    }
}

class FleetBuilder {
public:
    FleetBuilder(const ProblemBuilder& given, const StopNames& names, Notes& notes)
        : given_(given), names_(names), notes_(notes) {}

    Fleet build() {
        const std::optional<Problem>& times =
            given_.durations || asked_.speed ? given_.durations : stated_.durations;
        Fleet fleet{.depots = find_depots(),
                    .objective = asked_.objective.value_or(Objective::min_sum),
                    .min_stops = asked_.min_stops.value_or(1),
                    .max_stops = asked_.max_stops,
                    .demands = given_.demands,
                    .service_times = given_.service_times,
                    .speed = asked_.speed,
                    .durations = times ? std::make_shared<const Problem>(*times) : nullptr};
        if (given_.vehicles.empty()) {
            count_salesmen(fleet);
        } else {
            fleet.depots = depots_of_vehicles(fleet.depots);
        }
        check_loads(fleet);
        note_surprises(fleet);
        return fleet;
    }

private:
    /// Each has the limits that hold for all, and one salesman.
    std::vector<Depot> find_depots() {
        std::vector<Depot> depots;
        depots.reserve(asked_.depots.size());
        for (const auto& [site, stop] : asked_.depots) {
            depots.push_back(depot_with(
                limits_, site,
                site == DepotSite::stop ? names_.find(stop, "depot"_option, notes_) : 0));
        }
        if (!depots.empty()) return depots;
        if (asked_.start)
            return {depot_with(limits_, DepotSite::stop,
                               names_.find(*asked_.start, "start"_option, notes_))};
        for (const int stop : stated_.depots.empty() ? std::vector{0} : stated_.depots)
            depots.push_back(depot_with(limits_, DepotSite::stop, stop));
        return depots;
    }

    void count_salesmen(Fleet& fleet) {
        std::vector<int> counts = asked_.salesmen;
        if (counts.empty() && stated_.most_vehicles) {
            counts = {*stated_.most_vehicles};
            fleet.min_stops = asked_.min_stops.value_or(0);
            if (counts[0] < std::ssize(fleet.depots))
                throw invalid_input("the file has ", counts[0], " VEHICLES for ",
                                    fleet.depots.size(), " depots; choose among those with ",
                                    "depot"_option);
            if (fleet.depots.size() > 1)
                notes_.emplace_back("the VEHICLES are shared evenly among the depots; ",
                                    "salesmen"_option, " 2,3 gives each its own");
        }
        if (counts.empty() && (limits_.capacity || !stated_.depots.empty())) counts = {kAsNeeded};
        if (fleet.objective != Objective::min_sum && std::ranges::count(counts, kAsNeeded) > 0)
            throw invalid_input("min-max needs a number for ", "salesmen"_option,
                                "; with auto, which is the default with a capacity, each stop "
                                "would get a route of its own");
        share_out(counts, fleet.depots);
    }

    /// A vehicle without a start has that of `common`, the depots of the whole fleet.
    std::vector<Depot> depots_of_vehicles(std::span<const Depot> common) {
        if (!asked_.salesmen.empty())
            throw invalid_input("vehicles"_option, " counts the salesmen already, so it takes no ",
                                "salesmen"_option);
        std::vector<Depot> depots;
        for (const Vehicle& vehicle : given_.vehicles) {
            if (!vehicle.start && common.size() > 1)
                throw invalid_input("there are ", common.size(), " depots, so each of ",
                                    "vehicles"_option, " needs a start");
            const Message role("vehicles[", depots.size(), "].");
            const Limits limits = first_of(vehicle.limits, limits_);
            Depot& depot = depots.emplace_back(
                vehicle.start ? depot_with(limits, DepotSite::stop,
                                           names_.find(*vehicle.start, {role, "start"}, notes_))
                              : depot_with(limits, common[0].site, common[0].stop));
            depot.salesmen = vehicle.count;
            if (vehicle.end) depot.end = names_.find(*vehicle.end, {role, "end"}, notes_);
        }
        // A named depot that no vehicle has would silently become a stop to visit.
        const bool is_named = !asked_.depots.empty() || asked_.start;
        for (const Depot& named : common.first(is_named ? common.size() : 0)) {
            if (std::ranges::none_of(depots, [&](const Depot& depot) {
                    return (depot.site == named.site && depot.stop == named.stop) ||
                           depot.end == named.stop;
                }))
                throw invalid_input("depot"_option, " or ", "start"_option,
                                    " names a stop at which none of ", "vehicles"_option,
                                    " starts or ends");
        }
        return depots;
    }

    void check_loads(const Fleet& fleet) {
        const bool has_capacity = std::ranges::any_of(
            fleet.depots, [](const Depot& depot) { return depot.capacity.has_value(); });
        if (has_capacity && fleet.demands.empty())
            throw invalid_input("a capacity needs the stops' demands; name their column with ",
                                "demand"_option);
        if (!has_capacity && !fleet.demands.empty())
            notes_.emplace_back("the loads have no limit; ", "capacity"_option, " gives them one");
    }

    void note_surprises(const Fleet& fleet) {
        const auto limits_length = [](const Depot& depot) { return depot.max_length.has_value(); };
        if (stated_.costs_are_times &&
            (fleet.speed || std::ranges::any_of(fleet.depots, limits_length)))
            notes_.emplace_back(
                "the lengths that a limit or a speed applies to are the file's durations; for its "
                "distances, give ",
                "cost"_option, " distance");
        for (const Depot& depot : fleet.depots) {
            for (const int stop :
                 {depot.site == DepotSite::stop ? depot.stop : -1, depot.end.value_or(-1)}) {
                if (stop < 0 || stop >= std::ssize(fleet.demands) || !(fleet.demands[stop] > 0))
                    continue;
                notes_.emplace_back("a depot has a demand of ", fleet.demands[stop],
                                    ", which does not count");
                return;
            }
        }
    }

    const ProblemBuilder& given_;
    const StopNames& names_;
    Notes& notes_;
    const Constraints& asked_ = given_.asked;
    const StatedFleet& stated_ = given_.stated;
    Limits limits_ = first_of(asked_.limits, stated_.limits);
};

bool has_fleet(const ProblemBuilder& given) {
    return given.asked.need_fleet() || !given.demands.empty() || !given.service_times.empty() ||
           given.durations || !given.vehicles.empty() || !given.stated.depots.empty();
}

Shape shape_of(const Constraints& asked, bool is_fleet, const StopNames& names, Notes& notes) {
    Shape shape{.open = asked.open || asked.end};
    // Where no depot is named, the salesmen's start is their depot.
    if (asked.start && (!is_fleet || !asked.depots.empty()))
        shape.start = names.find(*asked.start, "start"_option, notes);
    if (asked.end) shape.end = names.find(*asked.end, "end"_option, notes);
    // One salesman needs no fleet, but he too begins at the default depot.
    if (!asked.salesmen.empty() && !is_fleet && !shape.start && shape.end != 0) shape.start = 0;
    return shape;
}

}  // namespace

bool Constraints::need_fleet() const {
    return !depots.empty() || (!salesmen.empty() && salesmen != std::vector{1}) || min_stops ||
           max_stops || limits.capacity || limits.max_length || limits.max_duration || speed ||
           objective == Objective::min_max_duration;
}

Shape Constraints::batch_shape(int size) const {
    assert(!need_fleet());
    for (const auto& [stop, option] : {std::pair(start, "start"_option), {end, "end"_option}}) {
        if (stop && !stop->position)
            throw invalid_input(option, ": a batch's stops have only positions, from ",
                                detail::the_index(0));
    }
    Notes none;
    return shape_of(*this, false, {size}, none);
}

Problem ProblemBuilder::build(const StopNames& names, Notes& notes) const {
    assert(names.size == stops.size());
    const bool is_fleet = has_fleet(*this);
    Shape shape = shape_of(asked, is_fleet, names, notes);
    shape.open |= stated.is_open;
    Fleet fleet = is_fleet ? FleetBuilder(*this, names, notes).build() : Fleet{};
    assert(vehicles.empty() || fleet.depots.size() == vehicles.size());
    Problem problem = stops;
    try {
        return problem.set_groups(groups)
            .set_fixed_edges(fixed_edges)
            .set_shape(shape)
            .set_fleet(std::move(fleet))
            .set_home(asked.home);
    } catch (const InvalidInput& error) {
        throw names.explain(error);
    }
}

std::optional<Links> links_of(const Problem& problem) {
    const detail::MatrixView& matrix = detail::ProblemData::of(problem).stops->matrix;
    if (!matrix.is_listed()) return std::nullopt;
    Links links;
    for (int from = 0; from < matrix.size; ++from) {
        matrix.for_each_link(from, [&](int to, double cost) {
            if (!matrix.is_directed && to < from) return;
            links.edges.push_back({from, to});
            links.costs.push_back(cost);
        });
    }
    return links;
}

}  // namespace gputsp
