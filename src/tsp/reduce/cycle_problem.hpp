// Every single route is solved as a cycle. A path between given ends is a cycle with a fixed edge,
// and a free end is a link to an extra stop that is no distance from any other. Directed stops and
// strokes become pairs.
#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

/// A closed tour to find, with groups (in the geometry) and fixed edges.
struct Cycle {
    Geometry geometry;
    std::span<const Link> fixed{};  ///< By stop, or empty.
    bool is_paired = false;         ///< See pairs.hpp.

    /// For a message, in the problem's own numbers.
    [[nodiscard]] MessagePiece mention(City stop) const {
        return the_stop(is_paired ? stop / 2 : stop);
    }
};

/// Whether a path's given start and end are drawn backwards, if they are reversible strokes.
struct Turns {
    bool start = false, end = false;
};

class CycleProblem {
public:
    /// Throws `InvalidInput` if the fixed edges and the shape contradict each other.
    explicit CycleProblem(const ProblemData& problem, Turns turns = {});

    [[nodiscard]] Cycle cycle() const;

    [[nodiscard]] std::vector<City> to_route(std::vector<City> tour) const;
    [[nodiscard]] std::vector<City> to_tour(std::vector<City> route) const;

    /// What a tour of the cycle is longer than its route.
    [[nodiscard]] double surplus() const { return surplus_; }

private:
    /// The problem's stops, and its home.
    [[nodiscard]] int stops() const { return problem_.size() + (problem_.home ? 1 : 0); }
    [[nodiscard]] std::optional<City> start() const {
        return problem_.home ? problem_.size() : problem_.shape.start;
    }
    /// The cycle's stop at which a route comes to one of the problem's, and leaves it.
    [[nodiscard]] City way_in(City stop, bool is_turned = false) const;
    [[nodiscard]] City way_out(City stop, bool is_turned = false) const {
        return way_in(stop, !is_turned);
    }
    void close_path(std::vector<Edge>& edges);

    const ProblemData& problem_;
    Turns turns_;
    std::optional<Stops> own_;   ///< Unless the cycle's stops are just the problem's.
    bool has_free_end_ = false;  ///< It comes last.
    double surplus_ = 0;
    std::vector<Link> fixed_;
};

/// Each stop's fixed edges; empty if there are none. Throws `InvalidInput` unless they form paths,
/// or one cycle through all stops.
[[nodiscard]] std::vector<Link> link_fixed_edges(std::span<const Edge> edges, int size,
                                                 bool is_paired = false);

}  // namespace gputsp::detail
