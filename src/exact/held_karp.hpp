#pragma once

#include "exact/one_tree.hpp"

namespace gputsp::detail {

/// The search for the penalties that make the 1-tree bound highest.
class Ascent {
public:
    /// The cycle must have more than `kLargestTiny` stops, not all of its edges fixed, and
    /// constraints that allow a tour. `step_share` scales the number of steps.
    Ascent(const Cycle& cycle, double step_share, const Deadline& deadline);

    /// No tour of the complete graph is shorter.
    [[nodiscard]] double bound() const { return bound_; }

    /// For each stop, the `count` edges that lengthen the best 1-tree least when forced into it,
    /// padded with `kNoCity`. Empty if the deadline came before the first tree.
    [[nodiscard]] std::vector<City> alpha_nearest(int count) const;

private:
    [[nodiscard]] double value_of(std::span<const GraphEdge> tree,
                                  std::span<const double> penalties) const;

    OneTrees trees_;
    std::vector<double> best_penalties_;
    std::vector<GraphEdge> best_tree_;
    double bound_ = 0;
};

/// Whether every distance is a whole number, so that a bound may be rounded up.
[[nodiscard]] bool has_whole_distances(const Geometry& geometry);

/// A lower bound on the length of the cycle's tours; the optimum if the cycle is tiny.
[[nodiscard]] double lower_bound(const Cycle& cycle, const Deadline& deadline);

}  // namespace gputsp::detail
