// Solves on device 1 from a thread that has chosen none, for test_simulated.py.
#include <gputsp/gputsp.hpp>

int main() {
    gputsp::Context context({.device = 1});
    const gputsp::Problem line({{0, 0}, {1, 0}, {2, 0}});
    return gputsp::cluster(line, {.context = &context}).count == 1 ? 0 : 1;
}
