// A command line from tables of flags. CLI11 does the parsing, behind this header.
#pragma once

#include "io/flags/flag.hpp"

namespace gputsp::app {

using io::Flag;
using io::FlagGroup;

struct Command {
    std::string name;
    std::string summary;
    std::vector<FlagGroup> groups{};
    std::string examples{};
    std::function<int()> run{};  ///< Returns the exit status.
};

/// Runs the program itself if it has no commands, and otherwise the one that is named. Prints any
/// error, and returns the exit status.
[[nodiscard]] int run_program(const Command& program, const std::vector<Command>& commands,
                              int argc, char** argv);

}  // namespace gputsp::app
