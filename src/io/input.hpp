// A user's file, read into a problem.
#pragma once

#include <gputsp/problem.hpp>
#include <optional>
#include <string>
#include <vector>

#include "io/read/table.hpp"

namespace gputsp::io {

/// Which of a routing service's two matrices counts.
enum class RoadCost { duration, distance };

/// What the user says about a file. A column is given by name, or by number from 1; empty if not.
struct ReadOptions {
    std::string x{}, y{}, latitude{}, longitude{}, id{}, groups{};
    std::optional<Metric> metric{};
    char decimal_mark = 0;  ///< 0 to tell from the file.
    std::string z{};
    bool is_matrix = false;         ///< Whatever its shape.
    bool has_links = false;         ///< The rows are links: from, to and cost.
    bool is_directed = false;       ///< Of those links.
    bool keeps_directions = false;  ///< Of strokes.
    std::optional<RoadCost> cost{};
    std::string demand{}, service{};
    bool wants_times = false;                ///< Of a file that may have distances too.
    std::vector<std::string> known_stops{};  ///< Of a list of links, which then keep this order.

    [[nodiscard]] Direction direction() const {
        return is_directed || keeps_directions ? Direction::one_way : Direction::both_ways;
    }
    [[nodiscard]] bool names_axes() const { return !(x + y + z + latitude + longitude).empty(); }
    [[nodiscard]] bool names_columns() const {
        return names_axes() || !(id + groups + demand + service).empty();
    }

    /// For coordinates that say nothing of their metric.
    [[nodiscard]] Metric metric_or_straight() const { return metric.value_or(Metric::euclidean); }
};

/// What was assumed or passed over, each in a sentence.
using Notes = std::vector<std::string>;

// What the maps that the command writes add, so that it can read them back.
inline constexpr std::string_view kAddedDepot = "added_depot";
inline constexpr std::string_view kMetricMember = "gputsp_metric";

/// A point of a map's line.
struct Vertex {
    Point at;
    std::optional<double> altitude{};
};

/// So many vehicles that are alike. What is unset is as for the whole fleet.
struct Vehicle {
    std::string name{};
    int count = 1;
    std::optional<int> start{}, end{};
    std::optional<double> capacity{}, max_length{}, max_duration{};
};

/// What files and arrays say of a fleet. Flags add to it, and overrule it.
struct FleetData {
    std::vector<double> demands{}, service_times{};  ///< NaN for an empty cell.
    std::shared_ptr<const Problem> durations{};
    /// Those that a routing service sent with its distances. They serve unless others are given.
    std::shared_ptr<const Problem> own_durations{};
    bool costs_are_times = false;  ///< They are a routing service's durations.
    std::vector<Vehicle> vehicles{};

    // From CVRPLIB's format.
    std::vector<int> depots{};
    std::optional<int> most_vehicles{};
    std::optional<double> capacity{}, max_length{}, max_duration{};
    bool is_open = false;

    /// Of the vehicles at this index of the fleet's depots; empty if they have none.
    [[nodiscard]] std::string name_at(int depot) const {
        return vehicles.empty() ? "" : vehicles[depot].name;
    }
};

struct DrillFile;

struct Input {
    Problem problem;
    std::string name{};
    std::string description{};  ///< Which columns or section the stops came from.
    Notes notes{};
    std::optional<Table> table{};  ///< A row for each stop.
    std::optional<int> id_column{};
    /// From TSPLIB, each stop's own number; empty if that is its position.
    std::vector<std::int64_t> node_numbers{};
    std::string reference_system{};            ///< GeoJSON's "crs", if it has one.
    std::optional<Problem> places{};           ///< Coordinates beside a matrix.
    std::optional<Axes> second_axes{};         ///< The table's columns for the ends of strokes.
    std::vector<std::vector<Vertex>> lines{};  ///< By stroke, if they are more than two ends.
    std::shared_ptr<const DrillFile> drill{};  ///< If that is what was read.
    FleetData fleet{};
    int first_number = 1;  ///< What its user counts stops from.

    /// What maps and pictures take their points from.
    [[nodiscard]] const Problem& map() const { return places ? *places : problem; }

    /// The stop's entry in the id column, or else its number from 1.
    [[nodiscard]] std::string label(int stop) const;

    /// The fault, and the names of the stops that it gives by number.
    [[nodiscard]] InvalidInput with_names(const InvalidInput& error) const;

    /// The stop that `given` means: its number from 1, or its entry in the id column. Adds a note
    /// if it could be either.
    [[nodiscard]] int find_stop(const std::string& given, const std::string& flag);
};

/// Adds a note if a directed matrix has only zeros on one side of its diagonal. It may have been
/// meant as a triangle.
void note_zero_side(Input& input);

/// Whether `read_input` takes these contents as lines of cells.
[[nodiscard]] bool is_delimited(std::string_view contents);

/// Reads the kind of file that the contents are. Throws `InvalidInput`.
[[nodiscard]] Input read_input(Source source, const ReadOptions& options = {});

/// The same for the bytes of a file, which need not be text.
[[nodiscard]] Input read_bytes(std::string_view name, std::string_view bytes,
                               const ReadOptions& options = {});

/// The same for a file, or for standard input if `path` is "-". A matrix's text is never held
/// whole.
[[nodiscard]] Input read_file(const std::string& path, const ReadOptions& options = {});

}  // namespace gputsp::io
