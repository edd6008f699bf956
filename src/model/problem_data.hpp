#pragma once

#include <gputsp/problem.hpp>

#include "base/executor.hpp"
#include "model/stops.hpp"

namespace gputsp::detail {

class Conditioning;

/// What strokes have besides their starts, which are the stops.
struct Strokes {
    std::vector<Point> ends;
    bool is_reversible = true;
};

/// The contents of a `Problem`. Never changed once shared, so the large parts are shared in turn.
struct ProblemData {
    std::shared_ptr<const Stops> stops;
    std::shared_ptr<const Conditioning> conditioning;  ///< Null unless the distances need it.
    std::shared_ptr<const std::vector<std::int32_t>> groups;  ///< Numbered from 0; null for none.
    int group_count = 0;
    bool are_groups_ordered = false;  ///< Whether they are visited in the order of their numbers.
    std::shared_ptr<const Strokes> strokes;  ///< Null for other stops.
    std::optional<Point> home;
    std::vector<Edge> fixed_edges;
    Shape shape;
    Fleet fleet;

    [[nodiscard]] static const ProblemData& of(const Problem& problem) { return *problem.data_; }

    [[nodiscard]] int size() const { return static_cast<int>(stops->points.size()); }

    [[nodiscard]] bool has_fleet() const { return !fleet.depots.empty(); }

    [[nodiscard]] bool is_directed() const {
        return strokes ? !strokes->is_reversible : stops->matrix.is_directed;
    }

    /// Whether the engine takes each stop as two; see pairs.hpp.
    [[nodiscard]] bool is_paired() const { return strokes || is_directed(); }

    [[nodiscard]] Geometry geometry() const {
        Geometry geometry = stops->view();
        if (groups) geometry.groups = groups->data();
        return geometry;
    }
};

void check_size(std::int64_t size, int most);

inline void check_stop(int stop, int size, const char* role) {
    if (stop < 0 || stop >= size) [[unlikely]]
        throw invalid_input(role, " is ", the_stop(stop), ", but there are ", size, " stops");
}

[[noreturn]] void refuse_distance(int from, int to, double distance);

/// A missing link passes, and so does any distance from a stop to itself.
inline void check_distance(int from, int to, double distance, int size) {
    for (const int stop : {from, to}) check_stop(stop, size, "an end of the distance");
    if (from != to && !(distance >= 0 && (distance <= kLargestCoordinate || distance == HUGE_VAL)))
        refuse_distance(from, to, distance);
}

/// Throws `InvalidInput` unless there can be a problem of so many points in this metric.
void check_points(std::int64_t size, Metric metric);
void check_third_axis(Metric metric);
void check_shape(const Shape& shape, int size);

}  // namespace gputsp::detail
