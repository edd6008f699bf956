// The functions of `Problem` that build and change it. Each checks its arguments.
#include <algorithm>
#include <gputsp/error.hpp>
#include <unordered_map>

#include "base/lists.hpp"
#include "model/enumerator.hpp"
#include "model/fleet_arguments.hpp"
#include "model/matrix_cells.hpp"
#include "tsp/reduce/conditioning.hpp"
#include "tsp/reduce/cycle_problem.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp {
namespace {

using detail::check_stop;
using detail::invalid_input;
using detail::ProblemData;
using detail::Stops;
using detail::text;
using detail::the_stop;

void check_ordered_groups(const ProblemData& data) {
    const bool can_turn =
        data.strokes && data.strokes->is_reversible && data.strokes->ends != data.stops->points;
    if (data.stops->metric == Metric::matrix || can_turn || !data.fixed_edges.empty())
        throw InvalidInput("ordered groups take no matrix, fixed edges or reversible strokes");
    const std::vector<std::int32_t>& groups = *data.groups;
    const Shape& shape = data.shape;
    if (shape.open && shape.start && groups[*shape.start] != 0)
        throw invalid_input("the route cannot start at ", the_stop(*shape.start),
                            ", since other groups must come before its own");
    if (shape.end && groups[*shape.end] != data.group_count - 1)
        throw invalid_input("the route cannot end at ", the_stop(*shape.end),
                            ", since other groups must come after its own");
}

/// Checks what no one setter can: that the constraints go together.
std::shared_ptr<const ProblemData> checked(std::shared_ptr<const ProblemData> data) {
    if (data->has_fleet() && (data->groups || !data->fixed_edges.empty())) {
        throw InvalidInput(
            "groups and fixed edges are constraints for a single route, not for salesmen with "
            "depots");
    }
    if (data->has_fleet() && (data->shape.start || data->shape.end)) {
        throw InvalidInput(
            "salesmen start at their depots, and have no common start or end; each vehicle may "
            "have its own");
    }
    if (data->strokes && data->has_fleet()) throw InvalidInput("strokes take no salesmen");
    if (data->strokes && !data->is_directed() && !data->fixed_edges.empty())
        throw InvalidInput("a fixed edge cannot say which ends of reversible strokes it joins");
    if (data->home && data->shape.start)
        throw InvalidInput("the pen starts at its home, so the route can have no other start");
    if (data->are_groups_ordered) check_ordered_groups(*data);
    if (!data->fixed_edges.empty() || (data->groups && data->shape.start && data->shape.end)) {
        const detail::CycleProblem reduced(*data);
        const detail::Cycle cycle = reduced.cycle();
        if (data->groups) std::ignore = detail::repair(cycle, detail::indices(cycle.geometry.size));
    }
    return data;
}

std::shared_ptr<const ProblemData> data_of(Stops stops) {
    auto data = std::make_shared<ProblemData>();
    data->conditioning = detail::Conditioning::of(stops, true);
    data->stops = std::make_shared<const Stops>(std::move(stops));
    return data;
}

Stops checked_stops(std::vector<Point> points, Metric metric, std::vector<double> z) {
    detail::check_points(std::ssize(points), metric);
    if (!z.empty()) detail::check_third_axis(metric);
    if (!z.empty() && z.size() != points.size()) {
        throw InvalidInput(text("there are ", z.size(), " heights for ", points.size(), " stops"));
    }
    Stops stops;
    stops.metric = metric;
    stops.points = std::move(points);
    stops.z = std::move(z);
    detail::check_coordinates(stops.view());
    return stops;
}

}  // namespace

Problem::Problem(std::vector<Point> points, Metric metric, std::vector<double> heights)
    : data_(data_of(checked_stops(std::move(points), metric, std::move(heights)))) {}

Problem Problem::from_matrix(int size, std::span<const double> distances) {
    detail::check_size(size, kMaxMatrixStops);
    const std::int64_t rows = size;
    if (std::ssize(distances) != rows * rows) {
        throw InvalidInput(text("a matrix of ", size, " stops has ", rows * rows, " values, not ",
                                distances.size()));
    }
    detail::MatrixCells cells({true, true, true}, size, false);
    cells.add(distances);
    return from_distances(cells.take());
}

Problem Problem::from_distances(DistanceMatrix distances) {
    detail::check_size(distances.size(), kMaxMatrixStops);
    Problem problem;
    problem.data_ = data_of(Stops::of(std::move(*distances.store_)));
    return problem;
}

Problem Problem::from_edges(int size, std::span<const Edge> links,
                            std::span<const double> distances, Direction direction) {
    detail::check_size(size, kMaxStops / 2);
    detail::check_enumerator(direction, Direction::one_way, "direction");
    if (links.size() != distances.size())
        throw InvalidInput(
            text("there are ", distances.size(), " distances for ", links.size(), " links"));
    if (links.size() > INT32_MAX / 2)
        throw InvalidInput(text(links.size(), " links are more than the limit of ", INT32_MAX / 2));
    for (std::size_t i = 0; i < links.size(); ++i)
        detail::check_distance(links[i].a, links[i].b, distances[i], size);
    Problem problem;
    problem.data_ = data_of(Stops::of({size, links, distances, direction}));
    return problem;
}

Problem Problem::from_strokes(std::vector<Point> starts, std::vector<Point> ends,
                              Direction direction, Metric metric) {
    detail::check_size(std::ssize(starts), kMaxStops / 2);
    detail::check_enumerator(direction, Direction::one_way, "direction");
    if (ends.size() != starts.size())
        throw InvalidInput(text("there are ", ends.size(), " ends for ", starts.size(), " starts"));
    auto data = std::make_shared<ProblemData>();
    data->stops = std::make_shared<const Stops>(checked_stops(std::move(starts), metric, {}));
    data->strokes = std::make_shared<const detail::Strokes>(detail::Strokes{
        checked_stops(std::move(ends), metric, {}).points, direction == Direction::both_ways});
    Problem problem;
    problem.data_ = std::move(data);
    return problem;
}

Problem& Problem::set_home(std::optional<Point> home) {
    if (home && !data_->strokes) throw InvalidInput("a home is for strokes; stops take a start");
    if (home && !detail::Geometry{metric(), 1, &home->x}.is_in_range(0))
        throw InvalidInput(text("the home at ", home->x, ", ", home->y, " is out of range"));
    auto data = std::make_shared<ProblemData>(*data_);
    data->home = home;
    data_ = checked(std::move(data));
    return *this;
}

Problem& Problem::set_groups(const std::vector<int>& labels) {
    if (!labels.empty() && std::ssize(labels) != size()) {
        throw InvalidInput(
            text("there are ", labels.size(), " group labels for ", size(), " stops"));
    }
    std::unordered_map<int, std::int32_t> numbers;
    auto groups = std::make_shared<std::vector<std::int32_t>>();
    groups->reserve(labels.size());
    for (const int label : labels) {
        groups->push_back(
            numbers.try_emplace(label, static_cast<std::int32_t>(numbers.size())).first->second);
    }
    auto data = std::make_shared<ProblemData>(*data_);
    data->group_count = static_cast<int>(numbers.size());
    data->groups = labels.empty() ? nullptr : std::move(groups);
    data->are_groups_ordered = false;
    data_ = checked(std::move(data));
    return *this;
}

Problem& Problem::set_ordered_groups(const std::vector<int>& labels) {
    auto data = std::make_shared<ProblemData>(*Problem(*this).set_groups(labels).data_);
    if (data->group_count > 1) {
        std::vector<int> sorted = labels;
        std::ranges::sort(sorted);
        sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
        auto ranks = std::make_shared<std::vector<std::int32_t>>();
        for (const int label : labels)
            ranks->push_back(static_cast<std::int32_t>(std::ranges::lower_bound(sorted, label) -
                                                       sorted.begin()));
        data->groups = std::move(ranks);
        data->are_groups_ordered = true;
    }
    data_ = checked(std::move(data));
    return *this;
}

Problem& Problem::set_fixed_edges(std::vector<Edge> edges) {
    for (const auto [a, b] : edges) {
        check_stop(a, size(), "an end of a fixed edge");
        check_stop(b, size(), "an end of a fixed edge");
        if (a == b) throw invalid_input("a fixed edge leads from ", the_stop(a), " to itself");
    }
    auto data = std::make_shared<ProblemData>(*data_);
    data->fixed_edges = std::move(edges);
    data_ = checked(std::move(data));
    return *this;
}

Problem& Problem::set_shape(Shape shape) {
    detail::check_shape(shape, size());
    auto data = std::make_shared<ProblemData>(*data_);
    data->shape = shape;
    data_ = checked(std::move(data));
    return *this;
}

Problem& Problem::set_fleet(Fleet fleet) {
    auto data = std::make_shared<ProblemData>(*data_);
    data->fleet = std::move(fleet);
    detail::check_fleet_arguments(*data);
    data_ = checked(std::move(data));
    return *this;
}

Fleet Problem::fleet() const { return data_->fleet; }

int Problem::size() const { return data_->size(); }

Metric Problem::metric() const { return data_->stops->metric; }

std::span<const Point> Problem::points() const { return data_->stops->points; }

std::span<const double> Problem::heights() const { return data_->stops->z; }

std::span<const Point> Problem::stroke_ends() const {
    return data_->strokes ? data_->strokes->ends : std::span<const Point>();
}

std::optional<Point> Problem::home() const { return data_->home; }

bool Problem::is_directed() const { return data_->is_directed(); }

Shape Problem::shape() const { return data_->shape; }

double Problem::distance(int a, int b) const {
    for (const int stop : {a, b}) check_stop(stop, size(), "an end of the distance");
    if (!data_->strokes || a == b) return data_->stops->view().distance(a, b);
    return detail::exact_distance(metric(), {stroke_ends()[a].x, stroke_ends()[a].y},
                                  data_->stops->view().point(b));
}

}  // namespace gputsp
