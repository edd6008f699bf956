// The tuned numbers of a distributed solve.
#pragma once

#include <bit>
#include <gputsp/options.hpp>

#include "distributed/share.hpp"

namespace gputsp::detail {

/// Step 0 is each rank's own stops. The bands follow from the innermost cuts outwards.
struct StepPlan {
    Space space;
    int ranks;
    Effort effort;
    bool has_limit;

    [[nodiscard]] int steps() const { return 1 + std::bit_width(static_cast<unsigned>(ranks - 1)); }

    /// How many cuts lie outside that of a band.
    [[nodiscard]] int depth_of(int step) const { return steps() - 1 - step; }

    /// The near stops of a cut through so many, if their band is only merged.
    [[nodiscard]] std::int64_t near_to_merge(std::int64_t stops) const {
        return near(stops, space.has_z ? 1 : 4);
    }

    /// The same if it is searched. Better tours have fewer and larger faults, which a cut bends
    /// from farther away.
    [[nodiscard]] std::int64_t near_to_search(std::int64_t stops) const {
        constexpr std::array kRowsInPlane{16.0, 72.0, 100.0};
        constexpr std::array kRowsInSpace{4.0, 8.0, 12.0};
        const auto level = static_cast<std::size_t>(has_limit ? Effort::balanced : effort);
        return near(stops, (space.has_z ? kRowsInSpace : kRowsInPlane)[level]);
    }

    /// Of the time that is left. Each stop of a step gets the same.
    [[nodiscard]] double time_share(int step) const {
        double later = 0;
        for (int other = step + 1; other < steps(); ++other) later += stops_in(other);
        return stops_in(step) / (stops_in(step) + later);
    }

    /// A tour that crosses the cuts more often than this is no use to go on from, and the paths'
    /// ends would be too many for one rank.
    [[nodiscard]] double most_paths() const {
        constexpr double kTimesBorder = 12;
        return std::min<double>(kMostInBand,
                                kTimesBorder * ranks * space.border(space.stops / ranks + 1));
    }

private:
    /// With their neighbours and the ends of the paths, they still make one problem.
    static constexpr int kMostInBand = Problem::kMaxStops / 6;

    [[nodiscard]] std::int64_t near(std::int64_t stops, double rows) const {
        return std::min<std::int64_t>(kMostInBand, std::llround(rows * space.border(stops)));
    }

    [[nodiscard]] double stops_in(int step) const {
        const std::int64_t stops = step == 0 ? space.stops / ranks : space.stops >> depth_of(step);
        return 1 + static_cast<double>(step == 0 ? stops : std::min(stops, near_to_search(stops)));
    }
};

}  // namespace gputsp::detail
