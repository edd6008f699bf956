// A user's file, read into a problem.
#pragma once

#include <gputsp/problem.hpp>
#include <optional>
#include <string>
#include <vector>

#include "io/table/table.hpp"
#include "io/table/units.hpp"
#include "model/builder.hpp"

namespace gputsp::io {

/// Which of a routing service's two matrices counts.
enum class RoadCost { duration, distance };

/// What the number of a stop counts, in a tour or as it is typed.
enum class Numbering {
    position,  ///< The stops' places in the input, from 1.
    file,      ///< The input's own numbers: TSPLIB's nodes, or a table's column of ids.
};

/// Whether a drill file's tools may change places.
enum class ToolOrder { keep, free };

/// Which stops of a group are visited.
enum class Visit { all, one };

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
    std::vector<std::string> more_demands{}, pickups{};  ///< By kind of load.
    std::string earliest{}, latest{}, window{}, shipment{}, skills{}, prize{}, priority{};
    std::string encoding{};    ///< Of text without a byte-order mark. Empty for UTF-8.
    bool wants_times = false;  ///< Of a file that may have distances too.
    std::vector<std::string> known_stops{};  ///< Of a list of links, which then keep this order.
    Ignored ignored{};
    std::optional<Numbering> numbering{};
    std::string drill_format{};  ///< As in "inch,2:4,TZ". Any part may be left out.
    ToolOrder tool_order = ToolOrder::keep;
    std::optional<Visit> visit{};

    [[nodiscard]] Direction direction() const {
        return is_directed || keeps_directions ? Direction::one_way : Direction::both_ways;
    }
    [[nodiscard]] bool names_axes() const { return !(x + y + z + latitude + longitude).empty(); }
    /// The columns that are named for a fleet's loads, times and the like.
    [[nodiscard]] std::vector<std::string> fleet_columns() const;
    [[nodiscard]] bool names_columns() const {
        return names_axes() || !(id + groups).empty() || !fleet_columns().empty();
    }

    /// For coordinates that say nothing of their metric.
    [[nodiscard]] Metric metric_or_straight() const { return metric.value_or(Metric::euclidean); }
};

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
    Problem problem;  ///< The stops alone, until `build` gives them their constraints.
    std::string name{};
    std::string description{};     ///< Which columns or section the stops came from.
    Notes notes{};                 ///< Those of its reading.
    std::optional<Table> table{};  ///< A row for each stop.
    std::optional<int> id_column{};
    std::vector<int> used_columns{};  ///< Those that options name.
    AmountNames amount_names{};
    Ignored ignored{};
    /// From TSPLIB, each stop's own number; empty if that is its position.
    std::vector<std::int64_t> node_numbers{};
    std::string reference_system{};            ///< GeoJSON's "crs", if it has one.
    std::optional<Problem> places{};           ///< Coordinates beside a matrix.
    std::optional<Axes> second_axes{};         ///< The table's columns for the ends of strokes.
    std::vector<std::vector<Vertex>> lines{};  ///< By stroke, if they are more than two ends.
    std::shared_ptr<const DrillFile> drill{};  ///< If that is what was read.
    ProblemBuilder builder{problem};
    Notes assumptions{};  ///< The notes of the last `build`.

    /// Makes the problem from the builder. Throws `InvalidInput`.
    void build();

    [[nodiscard]] Notes all_notes() const;

    /// What maps and pictures take their points from.
    [[nodiscard]] const Problem& map() const { return places ? *places : problem; }

    /// The stop's entry in the id column, or else its number from 1.
    [[nodiscard]] std::string label(int stop) const;

    /// They are valid as long as the input.
    [[nodiscard]] StopNames names() const;

    /// Returns what `work` does, and adds the stops' names to its `InvalidInput` or `NoSolution`.
    template <class Work>
    [[nodiscard]] auto with_names(const Work& work) const {
        try {
            return work();
        } catch (const InvalidInput& error) {
            throw names().explain(error);
        } catch (const NoSolution& failure) {
            throw Message(names().explain(failure)).as_error<NoSolution>();
        }
    }

    /// The name of the vehicles at this index of the fleet's depots; empty if they have none.
    [[nodiscard]] std::string vehicle_name(int depot) const {
        return builder.vehicles.empty() ? "" : builder.vehicles[depot].name;
    }
};

/// A stop as people type it: by its number from 1, or by its name.
[[nodiscard]] StopRef typed_stop(const std::string& given);
/// The same stop with only the meaning that the numbering gives it, if there is one.
[[nodiscard]] StopRef numbered(StopRef typed, std::optional<Numbering> numbering,
                               const Input& input);

/// Whether `read_input` takes these contents as lines of cells.
[[nodiscard]] bool is_delimited(std::string_view contents);

/// Reads the kind of file that the contents are. Throws `InvalidInput`.
[[nodiscard]] Input read_input(Source source, const ReadOptions& options = {});

/// Reads a file, or standard input if `path` is "-". A matrix from TSPLIB or NumPy is read piece by
/// piece.
[[nodiscard]] Input read_file(const std::string& path, const ReadOptions& options = {});

}  // namespace gputsp::io
