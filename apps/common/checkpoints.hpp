// What the commands' checkpoints have in common.
#pragma once

#include "common/flag_values.hpp"
#include "io/checkpoint.hpp"

namespace gputsp::app {

void add_checkpoint_flag(CLI::App& command, std::string& path);

/// As `io::awaits_checkpoint`, and adds a note then.
[[nodiscard]] bool awaits_checkpoint(const std::string& initial, const std::string& checkpoint,
                                     Notes& notes);

/// A full disk must not end a long solve, but the user should know at once.
class Warner {
public:
    /// Prints a failure, unless it is empty or the same as the last.
    void note(const std::string& failure);

private:
    std::string last_;
};

}  // namespace gputsp::app
