// Two vans share the deliveries from Frankfurt, so that the later one is back as early as can be.
#include <cstdio>
#include <gputsp/gputsp.hpp>

int main() try {
    // Longitude first: Frankfurt, Hamburg, Bremen, Munich and Stuttgart.
    gputsp::Problem problem(
        {{8.68, 50.11}, {9.99, 53.55}, {8.80, 53.08}, {11.58, 48.14}, {9.18, 48.78}},
        gputsp::Metric::haversine);
    problem.set_fleet(
        {.depots = {{.stop = 0, .salesmen = 2}}, .objective = gputsp::Objective::min_max});

    const gputsp::Solution solution = gputsp::solve(problem);
    for (std::size_t van = 0; van < solution.routes.size(); ++van) {
        std::printf("van %zu: %zu stops, %.0f km\n", van + 1, solution.routes[van].size() - 1,
                    solution.route_lengths[van]);
    }
    return solution.longest_route < 820 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
