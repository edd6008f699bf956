// The frame of a command-line program: its commands, its help, its errors and its exit status.
#pragma once

#include "common/flag_values.hpp"

namespace gputsp::app {

struct Command {
    std::string name;
    std::string summary;
    std::string examples;
    std::function<void(CLI::App&)> add_flags = [](CLI::App&) {};
    std::function<int()> run{};  ///< Returns the exit status.
};

/// A command whose flags fill a `Task`, which then runs.
template <class Task, class... Arguments>
[[nodiscard]] Command command_of(std::string name, std::string summary, std::string examples,
                                 const Arguments&... arguments) {
    const auto task = std::make_shared<Task>(arguments...);
    return {std::move(name), std::move(summary), std::move(examples),
            std::bind_front(&Task::add_flags, task), std::bind_front(&Task::run, task)};
}

/// For a program that runs as several processes.
struct Ensemble {
    bool is_speaker = true;  ///< The others print no help, version or error.
    /// Does a piece of work, and throws in all processes if it failed in any.
    std::function<void(const std::function<void()>&)> together = [](const auto& work) { work(); };
};

/// Runs the program itself if it has no commands, and otherwise the one that is named. Prints any
/// error, and returns the exit status.
[[nodiscard]] int run_program(const Command& program, const std::vector<Command>& commands,
                              int argc, char** argv, const Ensemble& ensemble = {});

}  // namespace gputsp::app
