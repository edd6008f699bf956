// A user's file, read into a problem.
#pragma once

#include <gputsp/problem.hpp>
#include <optional>
#include <string>
#include <vector>

#include "io/read/table.hpp"

namespace gputsp::io {

/// What the user says about a file. A column is given by name, or by number from 1; empty if not.
struct ReadOptions {
    std::string x{}, y{}, latitude{}, longitude{}, id{}, groups{};
    std::optional<Metric> metric{};
    char decimal_mark = 0;  ///< 0 to tell from the file.
};

/// What was assumed or passed over, each in a sentence.
using Notes = std::vector<std::string>;

// What the maps that the command writes add, so that it can read them back.
inline constexpr std::string_view kAddedDepot = "added_depot";
inline constexpr std::string_view kMetricMember = "gputsp_metric";

struct Input {
    Problem problem;
    std::string name{};
    std::string description{};  ///< Which columns or section the stops came from.
    Notes notes{};
    std::optional<Table> table{};  ///< A row for each stop.
    std::optional<int> id_column{};
    /// From TSPLIB, each stop's own number; empty if that is its position.
    std::vector<std::int64_t> node_numbers{};
    std::string reference_system{};  ///< GeoJSON's "crs", if it has one.

    /// The stop's entry in the id column, or else its number from 1.
    [[nodiscard]] std::string label(int stop) const;

    /// The stop that `given` means: its number from 1, or its entry in the id column. Adds a note
    /// if it could be either.
    [[nodiscard]] int find_stop(const std::string& given, const std::string& flag);
};

/// Reads the kind of file that the contents are. Throws `InvalidInput`.
[[nodiscard]] Input read_input(Source source, const ReadOptions& options = {});

/// The same for a file, or for standard input if `path` is "-". A matrix's text is never held
/// whole.
[[nodiscard]] Input read_file(const std::string& path, const ReadOptions& options = {});

}  // namespace gputsp::io
