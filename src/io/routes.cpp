#include "io/routes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "base/message.hpp"
#include "check/standing.hpp"
#include "io/formats/tour_reader.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

using Stops = std::vector<std::vector<int>>;
using StopsByNumber = std::unordered_map<std::int64_t, int>;

template <class StopOf>
Stops translate(const ListedRoutes& listed, const StopOf& stop_of) {
    Stops stops;
    for (const std::vector<std::int64_t>& route : listed.numbers) {
        stops.emplace_back(route.size());
        std::ranges::transform(route, stops.back().begin(), stop_of);
    }
    return stops;
}

Stops by_position(const ListedRoutes& listed, int first) {
    return translate(listed, [&](std::int64_t number) {
        return static_cast<int>(std::min<std::int64_t>(number - first, INT32_MAX));
    });
}

/// The table's column that may hold the stops' own numbers.
std::optional<int> column_of_numbers(const Input& input) {
    if (!input.table) return std::nullopt;
    if (input.id_column && parse_integer(input.label(0))) return input.id_column;
    const std::vector<int> ids = columns_called(input.table->header, "id");
    return ids.empty() ? std::nullopt : std::optional(ids[0]);
}

/// Empty unless each stop has a whole number of its own.
StopsByNumber number_stops(const Input& input) {
    const int column = column_of_numbers(input).value_or(-1);
    if (input.node_numbers.empty() && (!input.table || column < 0)) return {};
    StopsByNumber stops;
    for (int stop = 0; stop < input.problem.size(); ++stop) {
        const std::optional<std::int64_t> number =
            input.table && input.node_numbers.empty()
                ? parse_integer(input.table->cell(stop, column))
                : input.node_numbers[stop];
        if (!number || !stops.emplace(*number, stop).second) return {};
    }
    return stops;
}

Stops by_own_number(const std::string& file, const ListedRoutes& listed, const Input& input,
                    const StopsByNumber& stops) {
    if (stops.empty() && input.table)
        throw invalid_input(
            "numbering"_option,
            " file: the stops have no whole numbers of their own; name such a column with ",
            "id"_option);
    if (stops.empty()) return by_position(listed, 1);
    return translate(listed, [&](std::int64_t number) {
        const auto found = stops.find(number);
        if (found == stops.end())
            throw invalid_input(file, ": no stop of the input has the number ", number);
        return found->second;
    });
}

/// Gives CVRPLIB's routes their depots. Where the input lists its vehicles, each has a line.
void add_depots(const ListedRoutes& listed, const std::string& file, const Input& input,
                Routes& routes) {
    const Fleet fleet = input.problem.fleet();
    if (input.builder.stated.lists_vehicles) {
        routes.vehicles = listed.lines;
    } else {
        std::ignore = shared_depots(input.problem, file);
    }
    for (std::size_t i = 0; i < routes.stops.size(); ++i) {
        const Depot& depot =
            fleet.depots[routes.vehicles.empty() ? 0 : fleet.depot_of(routes.vehicles[i])];
        routes.stops[i].insert(routes.stops[i].begin(), depot.stop);
        if (depot.end) routes.stops[i].push_back(*depot.end);
    }
}

/// Public solutions give their cost times a power of ten, from legs that were rounded to
/// thousandths.
bool is_scaled_cost(double stated, double cost) {
    return std::ranges::any_of(std::array{0.01, 10.0, 1000.0}, [&](double scale) {
        return std::abs(stated / scale - cost) <= 1e-5 * cost;
    });
}

}  // namespace

std::pair<int, std::optional<int>> shared_depots(const Problem& problem, const std::string& file) {
    const std::vector<Depot> depots = problem.fleet().depots;
    if (depots.empty())
        throw invalid_input(file, ": CVRPLIB's format is for routes from a depot; give ",
                            "depot"_option, ", or use .tour");
    if (!std::ranges::all_of(depots, [&](const Depot& depot) {
            return depot.site == DepotSite::stop && depot.stop == depots[0].stop &&
                   depot.end == depots[0].end;
        }))
        throw invalid_input(file,
                            ": CVRPLIB's format does not name the depots, so all routes must "
                            "share one stop as theirs; use .json or .tour");
    return {depots[0].stop, depots[0].end};
}

Routes read_routes(Source source, const Input& input, std::optional<Numbering> numbering) {
    const std::string file = source.name;
    ListedRoutes listed = list_routes(std::move(source));
    for (std::vector<std::int64_t>& route : listed.numbers) {
        if (repeats_its_start(route, input.problem)) route.pop_back();
    }
    Routes routes{by_position(listed, 1),     std::move(listed.added_depots),
                  listed.stated_length,       std::move(listed.notes),
                  std::move(listed.reversed), std::move(listed.vehicles),
                  listed.stated_rounding};
    if (listed.lacks_depot) {
        routes.stops = by_position(listed, 0);
        routes.states_cost = true;
        add_depots(listed, file, input, routes);
        try {
            std::ignore = input.problem.check(routes.stops);
        } catch (const InvalidInput& error) {
            throw invalid_input(
                file, ": ", input.names().explain(error),
                error.stops().empty() ? "" : "; the file's numbers are one less than these");
        }
        return routes;
    }
    if (numbering == Numbering::position || (!numbering && listed.is_result)) return routes;

    const StopsByNumber own_numbers = number_stops(input);
    if (numbering == Numbering::file) {
        routes.stops = by_own_number(file, listed, input, own_numbers);
        return routes;
    }
    const auto length_of = [&](const Stops& stops) -> std::optional<double> {
        try {
            const std::vector<double> lengths = input.problem.check(stops, routes.added_depots);
            return std::accumulate(lengths.begin(), lengths.end(), 0.0);
        } catch (const InvalidInput&) {
            return std::nullopt;
        }
    };
    const auto is_as_commented = [&](const Stops& stops) {
        return std::abs(length_of(stops).value_or(NAN) / listed.commented_length.value_or(NAN) -
                        1) < 1e-9;
    };
    const bool has_zero = std::ranges::any_of(
        listed.numbers, [](const auto& route) { return std::ranges::count(route, 0) > 0; });
    const bool knows_all =
        !own_numbers.empty() && std::ranges::all_of(listed.numbers, [&](const auto& route) {
            return std::ranges::all_of(
                route, [&](std::int64_t number) { return own_numbers.contains(number); });
        });
    if (Stops by_file = knows_all ? by_own_number(file, listed, input, own_numbers) : routes.stops;
        by_file != routes.stops && length_of(by_file)) {
        if (listed.is_tsplib && !input.node_numbers.empty()) {
            // Those of 0.2.0 and of gputsp-mpi count positions.
            if (!is_as_commented(routes.stops) || is_as_commented(by_file))
                routes.stops = std::move(by_file);
        } else if (!length_of(routes.stops)) {
            routes.notes.emplace_back(
                "the tour is valid only by the input's own numbers, so it was read by those");
            routes.stops = std::move(by_file);
        } else if (!listed.commented_length) {
            throw invalid_input(
                file, ": its numbers could be positions in the input, or the stops' own; give ",
                "numbering"_option, " position or ", "numbering"_option, " file");
        }
    } else if (has_zero) {
        routes.notes.emplace_back(
            "the tour has a stop 0, so its numbers were taken as positions from 0");
        routes.stops = by_position(listed, 0);
    }
    return routes;
}

double cost_of(const Routes& routes, const Input& input) {
    const Problem& problem = input.problem;
    return standing_of(problem, routes.stops,
                       problem.check_fleet(routes.stops, routes.vehicles, routes.added_depots))
        .cost;
}

std::vector<double> check_routes(const Routes& routes, const std::string& file,
                                 const Input& input) {
    const Problem& problem = input.problem;
    std::vector<double> lengths;
    try {
        lengths = problem.check(routes.stops, routes.added_depots);
        if (routes.reversed) lengths = {problem.check_strokes(routes.stops[0], *routes.reversed)};
        if (!routes.vehicles.empty() && !problem.fleet().depots.empty())
            std::ignore = problem.check_fleet(routes.stops, routes.vehicles, routes.added_depots);
    } catch (const InvalidInput& error) {
        throw invalid_input(
            file, file.empty() ? "" : ": ", input.names().explain(error),
            input.builder.are_groups_ordered
                ? Message("; ", "tool_order"_option, " free lets the tools change places")
                : Message());
    }
    const double length = routes.states_cost ? cost_of(routes, input)
                                             : std::accumulate(lengths.begin(), lengths.end(), 0.0);
    const bool may_be_scaled = routes.states_cost && (input.builder.stated.lists_vehicles ||
                                                      !input.builder.requests.empty());
    if (routes.stated_length && !(may_be_scaled && is_scaled_cost(*routes.stated_length, length)) &&
        std::abs(*routes.stated_length - length) > 1e-9 * length + routes.stated_rounding) {
        throw invalid_input(file, " states the ", routes.states_cost ? "cost " : "length ",
                            number_text(*routes.stated_length), ", but it is ", number_text(length),
                            "; if it was solved with flags such as ", "open"_option, " or ",
                            "metric"_option, ", give them here too");
    }
    return lengths;
}

}  // namespace gputsp::io
