// Random instances. They are the same on every machine.
#pragma once

#include <gputsp/problem.hpp>

#include "common/program.hpp"

namespace gputsp::app {

enum class Distribution {
    uniform,    ///< The generator of the 8th DIMACS Implementation Challenge.
    clustered,  ///< Normal clouds of about a hundred cities around uniform centers.
    romanuke,   ///< Equations 90 and 91 of Romanuke's deep-clustering paper.
};

struct Instance {
    std::string name;
    std::vector<Point> points;
    Metric metric;
    std::optional<double> best_known{};
};

/// Some of an instance's cities.
struct Slice {
    std::int64_t first, count;
};

/// The clustered distribution counts its clouds in 32 bits.
inline constexpr std::int64_t kMostGenerated = 200'000'000'000;

/// Without a seed, the number of cities is the seed, as in the challenge's instances E1k.0 to
/// E10M.0.
[[nodiscard]] Instance generate(Distribution distribution, std::int64_t cities,
                                std::optional<std::uint64_t> seed = {},
                                std::optional<Slice> slice = {});

void add_distribution_flag(CLI::App& command, Distribution& distribution);

/// A number of cities, which may end in k or M.
[[nodiscard]] std::int64_t parse_count(const std::string& value, std::int64_t most);
[[nodiscard]] inline int parse_cities(const std::string& value) {
    return static_cast<int>(parse_count(value, Problem::kMaxStops));
}

}  // namespace gputsp::app
