// A drill starts at the first hole, and finishes with one tool before it takes the next.
#include <cstdio>
#include <gputsp/gputsp.hpp>

int main() try {
    const std::vector<int> tools{1, 2, 1, 2, 1, 2};
    gputsp::Problem problem({{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}});
    problem.set_groups(tools).set_shape({.open = true, .start = 0});

    const gputsp::Solution solution = gputsp::solve(problem, {.solver = gputsp::Solver::exact});
    for (const int hole : solution.routes[0])
        std::printf("hole %d with tool %d\n", hole, tools[hole]);
    return solution.optimal && solution.length == 9 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
