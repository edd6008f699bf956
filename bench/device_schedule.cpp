// Usage: gputsp-device-schedule FILE fast|balanced|best [SEED]
// Prints the length of the tour that a GPU finds, from the same algorithms run on the CPU. That
// reaches sizes which the simulator cannot.
#include <iomanip>
#include <iostream>

#include "api/device_schedule.hpp"
#include "api/solve_problem.hpp"
#include "io/input.hpp"
#include "io/text/source.hpp"

int main(int argc, char** argv) try {
    using namespace gputsp;
    const std::string_view effort = argc == 3 || argc == 4 ? argv[2] : "";
    if (effort != "fast" && effort != "balanced" && effort != "best")
        throw std::invalid_argument("usage: gputsp-device-schedule FILE fast|balanced|best [SEED]");
    io::Input input = io::read_file(argv[1]);
    input.build();
    const Problem& problem = input.problem;
    const Options options{.effort = effort == "fast"   ? Effort::fast
                                    : effort == "best" ? Effort::best
                                                       : Effort::balanced};
    const Solution solution = detail::with_device_schedule(
        [&](const detail::Job& job) {
            return detail::solve_problem(job, detail::ProblemData::of(problem), options);
        },
        argc == 4 ? std::stoull(argv[3]) : options.seed);
    std::cout << std::setprecision(17) << problem.check(solution.routes)[0] << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
