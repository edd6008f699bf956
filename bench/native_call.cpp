// What bench/python_package.py compares with: the seconds from an array of doubles to its tours.
// Usage: gputsp-native-call FILE COUNT SIZE fast|best
#include <chrono>
#include <fstream>
#include <gputsp/gputsp.hpp>
#include <iostream>

int main(int argc, char** argv) try {
    if (argc != 5) throw std::invalid_argument("see the source for the usage");
    const std::size_t count = std::stoul(argv[2]);
    const std::size_t size = std::stoul(argv[3]);
    std::vector<gputsp::Point> points(count * size);
    if (!std::ifstream(argv[1]).read(reinterpret_cast<char*>(points.data()),
                                     points.size() * sizeof(gputsp::Point)))
        throw std::invalid_argument("the file is too short");
    const gputsp::Options options{
        .effort = std::string_view(argv[4]) == "fast" ? gputsp::Effort::fast : gputsp::Effort::best,
        .backend = gputsp::Backend::cpu};

    const auto start = std::chrono::steady_clock::now();
    std::vector<gputsp::Problem> problems;
    for (auto first = points.begin(); first != points.end(); first += size)
        problems.emplace_back(std::vector(first, first + size));
    const auto solutions = count == 1 ? std::vector{gputsp::solve(problems[0], options)}
                                      : gputsp::solve_batch(problems, options);
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
} catch (const std::exception& fault) {
    std::cerr << fault.what() << '\n';
    return 1;
}
