// Points and tours from one part of a file. Its head says what the lines mean, alike to all parts.
#pragma once

#include "file_part.hpp"
#include "io/input.hpp"

namespace gputsp::io {

struct PointsPart {
    std::vector<Point> points{};
    std::vector<double> z{};
    Metric metric = Metric::euclidean;
    std::string name{}, description{};
    Notes notes{};
    std::optional<std::int64_t> dimension{};  ///< Of the whole file, if it says.
    bool has_own_numbers = false;             ///< Whether TSPLIB's numbers fail to count up by one.
    bool is_renumbered = false;  ///< Whether any rank's stop has another number than its position.
    std::int64_t first_number = 0;  ///< That of the part's first stop.
    bool has_eof = false;           ///< What follows that in the part was passed over.
    std::string own_note{};         ///< The first on the part's rows that `notes` lack.
    bool ends_with_total = false;   ///< Whether the part's last row is labelled so.

    void forget_lines() {
        points = {};
        z = {};
    }
};

struct TourPart {
    std::vector<std::int64_t> numbers{};  ///< With the -1 that ends a route.
    bool has_eof = false;

    void forget_lines() { numbers = {}; }
};

// A part may lie beyond an earlier one's EOF. Its faults are then none, and what the head told
// still holds, so these fill in a part that outlasts their exceptions.

/// From TSPLIB or a table with a row on each line. Throws `InvalidInput` for any other problem than
/// a closed tour through points.
void read_points_part(FilePart& file, std::int64_t lines_before, const ReadOptions& options,
                      PointsPart& part);

/// From a TSPLIB tour or a plain list.
void read_tour_part(FilePart& file, std::int64_t lines_before, TourPart& part);

/// Throws `InvalidInput`.
[[noreturn]] void refuse_in_parts(const std::string& what);

}  // namespace gputsp::io
