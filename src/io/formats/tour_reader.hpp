// Routes as a file lists them, before it is known what their numbers count.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

struct ListedRoutes {
    std::vector<std::vector<std::int64_t>> numbers;
    bool is_result = false;  ///< This command's JSON, which counts by position.
    std::vector<Point> added_depots{};
    std::optional<double> stated_length{};
    Notes notes{};
    std::optional<std::vector<int>> reversed{};  ///< Strokes, from 0.
    std::vector<int> vehicles{};                 ///< From 0, if the file has them.
    /// CVRPLIB's routes leave out their depot, and count by position from 0.
    bool lacks_depot = false;
    std::vector<int> lines{};    ///< For each of those, its place among the lines of routes.
    double stated_rounding = 0;  ///< How far the stated length may be off for want of digits.
    bool is_tsplib = false;
    /// From a TSPLIB tour's comment, as this command writes it. It tells how the tour counts.
    std::optional<double> commented_length{};
};

/// What follows TOUR_SECTION, if there is one.
[[nodiscard]] std::optional<std::string_view> tour_section(std::string_view contents);

/// Adds the numbers of `rest`, with each -1 that ends a route. Returns whether they end at an EOF.
/// `formats` are those to advise after a fault.
bool take_tour_numbers(const Source& source, std::string_view rest, std::string_view formats,
                       std::vector<std::int64_t>& numbers);

/// Reads a TSPLIB tour, a result in JSON, CVRPLIB's routes, a tour of Concorde's or a plain list of
/// numbers.
[[nodiscard]] ListedRoutes list_routes(Source source);

}  // namespace gputsp::io
