#pragma once

#include <algorithm>
#include <gputsp/problem.hpp>

#include "cost/metric.hpp"

namespace gputsp::detail {

/// A stop on its way to another rank.
struct Stop {
    Vector3 at;
    std::int64_t number;    ///< From 0.
    std::int64_t position;  ///< In the initial tour, if there is one.
};

/// What all stops have in common.
struct Space {
    Metric metric;
    bool has_z;
    std::int64_t stops;

    /// Where straight lines order the distances as the metric does.
    [[nodiscard]] Vector3 place(Vector3 at) const {
        return is_spherical(metric) ? on_unit_sphere(metric, at) : at;
    }

    [[nodiscard]] double distance(Vector3 a, Vector3 b) const {
        return stops == 1 ? 0 : exact_distance(metric, a, b);
    }

    /// About how many of so many stops lie next to a cut through them.
    [[nodiscard]] double border(std::int64_t count) const {
        const auto size = static_cast<double>(count);
        return std::round(has_z ? std::cbrt(size * size) : std::sqrt(size));
    }

    /// Of items that have an `at`, of which there must be some.
    template <class Items>
    [[nodiscard]] Problem problem_of(const Items& items) const {
        std::vector<Point> points;
        std::vector<double> heights;
        points.reserve(items.size());
        heights.reserve(has_z ? items.size() : 0);
        for (const auto& item : items) {
            points.push_back({item.at.x, item.at.y});
            if (has_z) heights.push_back(item.at.z);
        }
        return Problem(std::move(points), metric, std::move(heights));
    }
};

/// The stops in one rank's part of the map.
class Share {
public:
    Share(const Space& space, std::span<const Stop> stops) : numbers_(stops.size()) {
        std::ranges::transform(stops, numbers_.begin(), &Stop::number);
        if (stops.empty()) return;
        points_ = problem_.emplace(space.problem_of(stops)).points();
        heights_ = problem_->heights();
    }

    /// Unset if there are none.
    [[nodiscard]] const std::optional<Problem>& problem() const { return problem_; }
    [[nodiscard]] int size() const { return static_cast<int>(numbers_.size()); }
    [[nodiscard]] std::int64_t number(int stop) const { return numbers_[stop]; }
    [[nodiscard]] Vector3 at(int stop) const {
        return {points_[stop].x, points_[stop].y, heights_.empty() ? 0 : heights_[stop]};
    }

private:
    std::vector<std::int64_t> numbers_;
    std::optional<Problem> problem_;
    std::span<const Point> points_;
    std::span<const double> heights_;
};

}  // namespace gputsp::detail
