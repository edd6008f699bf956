#pragma once

#include <gputsp/problem.hpp>

#include "base/executor.hpp"
#include "problem/stops.hpp"

namespace gputsp::detail {

class Conditioning;

/// The contents of a `Problem`. Never changed once shared, so the large parts are shared in turn.
struct ProblemData {
    std::shared_ptr<const Stops> stops;
    std::shared_ptr<const Conditioning> conditioning;  ///< Null unless the distances need it.
    std::shared_ptr<const std::vector<std::int32_t>> groups;  ///< Numbered from 0; null for none.
    int group_count = 0;
    std::vector<Edge> fixed_edges;
    Shape shape;
    Fleet fleet;

    [[nodiscard]] static const ProblemData& of(const Problem& problem) { return *problem.data_; }

    [[nodiscard]] int size() const { return static_cast<int>(stops->points.size()); }

    [[nodiscard]] bool has_fleet() const { return !fleet.depots.empty(); }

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

/// Throws `InvalidInput` unless there can be a problem of so many points in this metric.
void check_points(std::int64_t size, Metric metric);
void check_third_axis(Metric metric);
void check_shape(const Shape& shape, int size);

}  // namespace gputsp::detail
