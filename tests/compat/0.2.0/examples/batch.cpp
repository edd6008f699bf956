// Many small tours in one call. Here each is a shuffled polygon, whose best tour is its outline.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <gputsp/gputsp.hpp>
#include <numbers>
#include <random>

int main() try {
    std::mt19937 random(1);
    std::vector<gputsp::Problem> problems;
    for (int corners = 10; corners < 50; ++corners) {
        std::vector<gputsp::Point> points;
        for (int i = 0; i < corners; ++i) {
            const double angle = 2 * std::numbers::pi * i / corners;
            points.push_back({std::cos(angle), std::sin(angle)});
        }
        std::ranges::shuffle(points, random);
        problems.emplace_back(std::move(points));
    }

    const std::vector<gputsp::Solution> solutions = gputsp::solve_batch(problems);
    const double longest = std::ranges::max(solutions, {}, &gputsp::Solution::length).length;
    std::printf("%zu tours, the longest %.4f\n", solutions.size(), longest);
    return longest < 2 * std::numbers::pi ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
