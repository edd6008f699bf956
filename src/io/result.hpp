// A solution in each of the output formats.
#pragma once

#include <algorithm>
#include <gputsp/solution.hpp>
#include <string>

#include "io/input.hpp"
#include "io/text/numbers.hpp"

namespace gputsp::io {

/// The version of the JSON output. Fields may be added under the same number.
inline constexpr int kJsonFormat = 1;

/// What a command produced from an input: routes or clusters.
struct Result {
    const Input& input;
    const Solution* solution = nullptr;
    const Clustering* clustering = nullptr;
    Fleet fleet = input.problem.fleet();

    [[nodiscard]] const std::vector<Point>& added_depots() const {
        return solution != nullptr ? solution->added_depots : clustering->added_depots;
    }
    [[nodiscard]] const Report& report() const {
        return solution != nullptr ? solution->report : clustering->report;
    }
    /// With the added depots.
    [[nodiscard]] int stop_count() const {
        return input.problem.size() + static_cast<int>(added_depots().size());
    }

    /// A stop's coordinates; also those of a depot that the solver added.
    [[nodiscard]] Point point(int stop) const {
        const int size = input.problem.size();
        return stop < size ? input.map().points()[stop] : added_depots()[stop - size];
    }
    [[nodiscard]] bool is_added(int stop) const { return stop >= input.problem.size(); }
    [[nodiscard]] std::string label(int stop) const {
        return is_added(stop) ? "depot" : input.label(stop);
    }
    /// Printable, and cut short.
    [[nodiscard]] std::string short_label(int stop) const;
    /// Whether a route has no leg back from its last stop.
    [[nodiscard]] bool is_open(std::size_t route) const {
        return input.problem.shape().open || lists_end(route);
    }
    [[nodiscard]] bool has_fleet() const { return !fleet.depots.empty(); }
    [[nodiscard]] bool has_loads() const {
        return !fleet.demands.empty() || !fleet.pickups.empty();
    }
    /// Whether durations are of any concern.
    [[nodiscard]] bool has_durations() const;
    /// A route's stops without its depots.
    [[nodiscard]] std::span<const int> customers(std::size_t route) const;
    /// The name of a route's vehicle; empty if it has none.
    [[nodiscard]] std::string vehicle_name(std::size_t route) const;
    [[nodiscard]] bool is_geographic() const;
    [[nodiscard]] bool has_strokes() const { return !input.problem.stroke_ends().empty(); }
    [[nodiscard]] bool is_reversed(int stroke) const {
        return std::ranges::binary_search(solution->reversed, stroke);
    }
    /// Where the pen comes down on a stroke, and where it lifts.
    [[nodiscard]] std::pair<Point, Point> drawn(int stroke) const;
    /// All of its points, as it is drawn.
    [[nodiscard]] std::vector<Vertex> line_of(int stroke) const;
    /// A stop's row of the input's table. A stroke's ends are as it is drawn.
    void split_row(int stop, std::vector<Cell>& cells) const;
    /// A column of the input's table, or of stop, x, y and z if it has none. Coordinates without a
    /// name get one, so that the output can be read again.
    [[nodiscard]] std::string column_name(int column) const;
    /// A name for each column of the input's table, all different, and none that a map adds.
    [[nodiscard]] std::vector<std::string> field_names() const;
    /// As `point`, in decimal degrees within [-180, 180] if the problem is geographic.
    [[nodiscard]] Point map_point(int stop) const { return on_map(point(stop)); }
    [[nodiscard]] Point on_map(Point at) const;
    /// The distance from a stop of the route with this index to the next, or 0 at the end of an
    /// open route.
    [[nodiscard]] double leg(std::size_t index, std::size_t position) const;
    /// With its unit, if that is known.
    [[nodiscard]] std::string length_text(double length) const;
    /// Its length, its number of stops, and any load, duration and vehicle's name.
    [[nodiscard]] std::string describe_route(std::size_t route) const;
    [[nodiscard]] int depot_of(std::size_t route) const {
        return fleet.depot_of(solution->route_vehicles[route]);
    }
    [[nodiscard]] bool lists_end(std::size_t route) const {
        return has_fleet() && fleet.depots[depot_of(route)].end;
    }
};

/// "1 stop", "2 stops".
[[nodiscard]] std::string count_of_stops(std::size_t count);

/// The lines of a TSPLIB tour before its stops.
[[nodiscard]] std::string tour_heading(const std::string& name, double length, bool is_open,
                                       std::int64_t stops);

[[nodiscard]] std::string to_json(const Result& result);
[[nodiscard]] std::string to_tsplib_tour(const Result& result);
[[nodiscard]] std::string to_cvrplib(const Result& result);
[[nodiscard]] std::string to_csv(const Result& result);
[[nodiscard]] std::string to_tsv(const Result& result);
[[nodiscard]] std::string to_geojson(const Result& result);
[[nodiscard]] std::string to_excellon(const Result& result);
[[nodiscard]] std::string to_gpx(const Result& result);
[[nodiscard]] std::string to_kml(const Result& result);
[[nodiscard]] std::string to_svg(const Result& result);
[[nodiscard]] std::string to_png(const Result& result);

}  // namespace gputsp::io
