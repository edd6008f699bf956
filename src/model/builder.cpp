#include "model/builder.hpp"

#include <cassert>
#include <charconv>

#include "model/advice.hpp"
#include "model/request_columns.hpp"
#include "model/vehicles.hpp"

namespace gputsp {
namespace {

using detail::advised;
using detail::invalid_input;
using detail::Message;
using detail::operator""_option;

/// `preferred`, with each limit that it lacks from `other`.
Limits first_of(const Limits& preferred, const Limits& other) {
    const auto pick = [&](auto limit) {
        return preferred.*limit ? preferred.*limit : other.*limit;
    };
    std::vector<double> more = other.more_capacities;
    more.resize(std::max(more.size(), preferred.more_capacities.size()), NAN);
    for (std::size_t i = 0; i < preferred.more_capacities.size(); ++i) {
        if (!std::isnan(preferred.more_capacities[i])) more[i] = preferred.more_capacities[i];
    }
    return {pick(&Limits::capacity), pick(&Limits::max_length), pick(&Limits::max_duration),
            std::move(more)};
}

Depot depot_with(const Limits& limits, DepotSite site, int stop) {
    std::vector<double> more = limits.more_capacities;
    std::ranges::replace_if(more, [](double capacity) { return std::isnan(capacity); }, kUnlimited);
    return {.site = site,
            .stop = stop,
            .capacity = limits.capacity,
            .max_length = limits.max_length,
            .max_duration = limits.max_duration,
            .more_capacities = std::move(more)};
}

/// Nothing unless the text is two numbers with a comma between them.
std::optional<Point> parse_place(std::string words) {
    std::erase(words, ' ');
    Point at;
    const char* const end = words.data() + words.size();
    const auto [comma, error] = std::from_chars(words.data(), end, at.x);
    if (error != std::errc() || *comma != ',') return std::nullopt;
    const auto [last, second_error] = std::from_chars(comma + 1, end, at.y);
    return second_error == std::errc() && last == end ? std::optional(at) : std::nullopt;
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
        for (Depot& depot : fleet.depots) {
            if (asked_.end && !depot.end) depot.end = names_.find(*asked_.end, "end"_option);
        }
        try {
            detail::add_requests(given_, fleet);
        } catch (const InvalidInput& error) {
            throw names_.explain(error);
        }
        if ((detail::is_rich(fleet) || stated_.lists_vehicles) && !asked_.min_stops)
            fleet.min_stops = 0;
        check_loads(fleet);
        check_units(fleet);
        return fleet;
    }

private:
    /// Each has the limits that hold for all, and one salesman.
    std::vector<Depot> find_depots() {
        std::vector<Depot> depots;
        depots.reserve(asked_.depots.size());
        for (const DepotRef& given : asked_.depots) depots.push_back(find_depot(given));
        if (!depots.empty()) return depots;
        if (asked_.start)
            return {
                depot_with(limits_, DepotSite::stop, names_.find(*asked_.start, "start"_option))};
        for (const int stop : stated_.depots.empty() ? std::vector{0} : stated_.depots)
            depots.push_back(depot_with(limits_, DepotSite::stop, stop));
        return depots;
    }

    [[nodiscard]] Depot find_depot(const DepotRef& given) const {
        Depot depot = depot_with(limits_, given.site, 0);
        try {
            if (given.site == DepotSite::stop) depot.stop = names_.find(given.stop, "depot"_option);
        } catch (const InvalidInput&) {
            const std::optional<Point> at = parse_place(given.stop.name.value_or(""));
            if (!at) throw;
            depot.site = DepotSite::point;
            depot.at = is_geographic_ ? Point{at->y, at->x} : *at;
        }
        return depot;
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
                throw invalid_input(
                    "the file does not say at which depots its VEHICLES are; give a number for "
                    "each, as in ",
                    "salesmen"_option, " 2,3, or share them evenly with ",
                    advised("salesmen"_option, detail::text(counts[0])), ' ',
                    advised("min_stops"_option, detail::text(fleet.min_stops)));
        }
        if (counts.empty() && (limits_.capacity || !stated_.depots.empty() ||
                               fleet.objective == Objective::min_vehicles))
            counts = {kAsNeeded};
        if (is_min_max(fleet.objective) && std::ranges::count(counts, kAsNeeded) > 0)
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
                                           names_.find(*vehicle.start, {role, "start"}))
                              : depot_with(limits, common[0].site, common[0].stop));
            depot.at = common[0].at;
            depot.salesmen = vehicle.count;
            if (vehicle.end) depot.end = names_.find(*vehicle.end, {role, "end"});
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
        const bool has_capacity = has_limit(fleet, &Depot::capacity);
        if (has_capacity && fleet.demands.empty() && fleet.pickups.empty())
            throw invalid_input("a capacity needs the stops' demands; name their column with ",
                                "demand"_option);
        if (!has_capacity && !fleet.demands.empty())
            notes_.emplace_back("the loads have no limit; ", "capacity"_option, " gives them one");
        for (std::size_t more = 0; more < fleet.more_demands.size(); ++more) {
            if (has_capacity && std::ranges::none_of(fleet.depots, [&](const Depot& depot) {
                    return more < depot.more_capacities.size();
                }))
                throw invalid_input("the loads of kind ", more + 2, " have no limit; repeat ",
                                    "capacity"_option, " for each ", "demand"_option,
                                    ", or give the vehicles capacity_", more + 2);
        }
        if (given_.takes_first_as_depot() && !fleet.demands.empty() && fleet.demands[0] > 0)
            throw names_.explain(invalid_input(
                "no depot is named, and ", detail::the_stop(0), " has a demand of ",
                fleet.demands[0],
                ", which would not count at a depot; give the depot's place, as in ",
                "depot"_option, is_geographic_ ? " LAT,LON" : " X,Y", ", or its stop, as in ",
                "depot"_option, ' ', detail::the_index(0), detail::advice("depot"_option, "0")));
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

    void check_units(const Fleet& fleet) const {
        if (stated_.costs_are_times && (fleet.speed || has_limit(fleet, &Depot::max_length)))
            throw invalid_input(
                "a speed or a limit on the length would apply to the file's durations; give ",
                "cost"_option, " distance, or ", advised("cost"_option, "duration"),
                " if that is meant");
        const bool counts_time =
            (has_limit(fleet, &Depot::max_duration) && !stated_.limits.max_duration) ||
            fleet.objective == Objective::min_max_duration || has_clock(fleet) ||
            std::ranges::any_of(fleet.depots,
                                [](const Depot& depot) { return depot.duration_cost > 0; });
        if (counts_time && is_geographic_ && !fleet.speed && !fleet.durations)
            throw invalid_input("a route's duration on geographic coordinates needs ",
                                "speed"_option, " or ", "durations"_option, "; with ",
                                advised("speed"_option, "1"), " it is the length");
    }

    const ProblemBuilder& given_;
    const StopNames& names_;
    Notes& notes_;
    const Constraints& asked_ = given_.asked;
    const StatedFleet& stated_ = given_.stated;
    Limits limits_ = first_of(asked_.limits, stated_.limits);
    bool is_geographic_ = detail::is_spherical(given_.stops.metric());
};

bool has_fleet(const ProblemBuilder& given) {
    return given.asked.need_fleet() || !given.demands.empty() || !given.service_times.empty() ||
           given.durations || !given.requests.empty() || !given.vehicles.empty() ||
           !given.stated.depots.empty();
}

Shape shape_of(const Constraints& asked, bool is_fleet, const StopNames& names) {
    // The end of a fleet is that of each of its vehicles.
    Shape shape{.open = asked.open || (asked.end && !is_fleet)};
    // Where no depot is named, the salesmen's start is their depot.
    if (asked.start && (!is_fleet || !asked.depots.empty()))
        shape.start = names.find(*asked.start, "start"_option);
    if (asked.end && !is_fleet) shape.end = names.find(*asked.end, "end"_option);
    // One salesman needs no fleet, but he too begins at the default depot.
    if (!asked.salesmen.empty() && !is_fleet && !shape.start && shape.end != 0) shape.start = 0;
    return shape;
}

}  // namespace

bool Constraints::need_fleet() const {
    return !depots.empty() || (!salesmen.empty() && salesmen != std::vector{1}) || min_stops ||
           max_stops || limits.capacity || limits.max_length || limits.max_duration || speed ||
           are_stops_optional || objective == Objective::min_max_duration ||
           objective == Objective::min_vehicles;
}

Shape Constraints::batch_shape(int size) const {
    assert(!need_fleet());
    for (const auto& [stop, option] : {std::pair(start, "start"_option), {end, "end"_option}}) {
        if (stop && !stop->position)
            throw invalid_input(option, ": a batch's stops have only positions, from ",
                                detail::the_index(0));
    }
    return shape_of(*this, false, {size});
}

bool ProblemBuilder::takes_first_as_depot() const {
    const bool is_named = !asked.depots.empty() || asked.start || stated.starts_at_first ||
                          (!stated.depots.empty() && !stated.is_depot_assumed);
    return !is_named && (vehicles.empty() || std::ranges::any_of(vehicles, [](const Vehicle& own) {
                             return !own.start;
                         }));
}

Problem ProblemBuilder::build(const StopNames& names, Notes& notes) const {
    assert(names.size == stops.size());
    const bool is_fleet = has_fleet(*this);
    Shape shape = shape_of(asked, is_fleet, names);
    shape.open |= stated.is_open;
    if (stated.starts_at_first && !is_fleet && !shape.start && shape.end != 0) shape.start = 0;
    Fleet fleet = is_fleet ? FleetBuilder(*this, names, notes).build() : Fleet{};
    assert(vehicles.empty() || fleet.depots.size() == vehicles.size());
    Problem problem = stops;
    try {
        return (are_groups_ordered ? problem.set_ordered_groups(groups)
                                   : problem.set_groups(groups))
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
