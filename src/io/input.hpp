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

    [[nodiscard]] Direction direction() const {
        return is_directed || keeps_directions ? Direction::one_way : Direction::both_ways;
    }
    [[nodiscard]] bool names_axes() const { return !(x + y + z + latitude + longitude).empty(); }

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

    /// What maps and pictures take their points from.
    [[nodiscard]] const Problem& map() const { return places ? *places : problem; }

    /// The stop's entry in the id column, or else its number from 1.
    [[nodiscard]] std::string label(int stop) const;

    /// The fault, and the names of the stops that it gives by number.
    [[nodiscard]] InvalidInput with_names(const InvalidInput& fault) const;

    /// The stop that `given` means: its number from 1, or its entry in the id column. Adds a note
    /// if it could be either.
    [[nodiscard]] int find_stop(const std::string& given, const std::string& flag);
};

/// Reads the kind of file that the contents are. Throws `InvalidInput`.
[[nodiscard]] Input read_input(Source source, const ReadOptions& options = {});

/// The same for the bytes of a file, which need not be text.
[[nodiscard]] Input read_bytes(std::string_view name, std::string_view bytes,
                               const ReadOptions& options = {});

/// The same for a file, or for standard input if `path` is "-". A matrix's text is never held
/// whole.
[[nodiscard]] Input read_file(const std::string& path, const ReadOptions& options = {});

}  // namespace gputsp::io
