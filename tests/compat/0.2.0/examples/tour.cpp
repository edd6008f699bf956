// The shortest tour of a 20 x 10 grid has one step for each point.
#include <cstdio>
#include <gputsp/gputsp.hpp>

int main() try {
    std::vector<gputsp::Point> points;
    for (int row = 0; row < 10; ++row) {
        for (int column = 0; column < 20; ++column) points.push_back({1.0 * column, 1.0 * row});
    }
    const gputsp::Solution solution = gputsp::solve(gputsp::Problem(points));
    std::printf("length %g, second stop %d\n", solution.length, solution.routes[0][1]);
    return solution.length == 200 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
