// The calls that the manual of 0.2.0 shows in its text and its tables.
#include <gputsp/gputsp.hpp>
#include <iostream>

/// It only has to compile, since it needs a GPU.
double on_device(gputsp::Stream stream, const float* points, int count, int* tours,
                 double* lengths) {
    gputsp::Context context({.stream = stream});
    gputsp::solve_batch_on_device({.points = points, .count = 1000, .sizes = 100}, tours, lengths,
                                  {.context = &context});
    return gputsp::solve_on_device({.points = points, .size = count}, tours, {.context = &context})
        .length;
}

int main() try {
    using gputsp::Problem;
    const Problem square({{0, 0}, {1, 1}, {0, 1}, {1, 0}});
    const gputsp::Solution solution = gputsp::solve(square, {.effort = gputsp::Effort::fast});

    const std::vector<double> pallets{0, 20, 20, 1};
    Problem fleet = square;
    fleet.set_fleet({.depots = {{.stop = 0, .salesmen = gputsp::kAsNeeded, .capacity = 33}},
                     .demands = pallets});
    Problem path = square;
    path.set_shape({.open = true, .start = 3}).set_groups({0, 0, 1, 1}).set_fixed_edges({{0, 1}});
    gputsp::DistanceMatrix costs(2);
    costs.set_from(0, 1, gputsp::DistanceMatrix::kMissing);
    Problem strokes = Problem::from_strokes({{0, 5}}, {{0, 1}});
    strokes.set_home(gputsp::Point{0, 0}).set_shape({.open = true});

    const bool holds =
        solution.length == 4 && square.check(solution.routes)[0] == 4 &&
        fleet.check_fleet(gputsp::solve(fleet).routes).size() == 2 &&
        gputsp::solve(path).routes[0][0] == 3 && gputsp::solve(strokes).reversed.size() == 1 &&
        Problem::from_distances(std::move(costs)).distance(1, 0) == 0 &&
        Problem::from_matrix(2, std::vector{0.0, 3.0, 3.0, 0.0}).distance(0, 1) == 3 &&
        Problem::from_edges(2, std::vector<gputsp::Edge>{{0, 1}}, std::vector{7.0})
                .distance(1, 0) == 7 &&
        Problem({{0, 0}, {1, 0}}, gputsp::Metric::haversine).distance(0, 1) > 111;
    return holds ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
