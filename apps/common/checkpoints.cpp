#include "common/checkpoints.hpp"

#include <cstdio>
#include <utility>

namespace gputsp::app {

void add_checkpoint_flag(CLI::App& command, std::string& path) {
    add_text(command, "--checkpoint", "FILE",
             "Keep the best tour so far here, for --initial to go on from", path);
}

bool awaits_checkpoint(const std::string& initial, const std::string& checkpoint, Notes& notes) {
    if (!io::awaits_checkpoint(initial, checkpoint)) return false;
    notes.emplace_back("there was no checkpoint ", initial, " yet, so the solve began afresh");
    return true;
}

void Warner::note(const std::string& failure) {
    if (std::exchange(last_, failure) != failure && !failure.empty())
        std::fprintf(stderr, "warning: %s; the solve goes on\n", io::printable(failure).c_str());
}

}  // namespace gputsp::app
