// The engine's ascent on the sparse graph of some 1-trees. It is quick, works in single precision,
// and proves nothing.
#pragma once

#include <memory>

#include "exact/one_tree.hpp"
#include "search/ascent.hpp"

namespace gputsp::detail {

class SparseAscent {
public:
    /// It takes the graph as it is now. `unit` is a typical edge's length.
    SparseAscent(const OneTrees& trees, std::span<const double> penalties, double unit);

    /// See `Climber::climb`. `subtree_share` scales the steps of the subtrees.
    void climb(double stride, double subtree_share);

    [[nodiscard]] std::vector<double> penalties() const;

private:
    using Edge = TreeEdge<City>;

    [[nodiscard]] Link closing_edge();

    double unit_;
    int closing_rank_;
    std::vector<Edge> edges_, closers_;
    std::vector<float> lengths_, spacings_, potentials_;
    std::vector<std::byte> memory_;
    std::unique_ptr<Climber<City, SoloTeam>> climber_;
};

}  // namespace gputsp::detail
