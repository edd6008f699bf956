// What a command does to its process, and a library must not: signals, the thread pool's size and
// the terminal.
#pragma once

#include <chrono>
#include <gputsp/options.hpp>
#include <memory>
#include <string>

namespace gputsp::app {

class Process {
public:
    /// From now on SIGINT and SIGTERM cancel the solve, and do not end the process.
    static void catch_signals();
    static void release_signals();
    /// SIGUSR1 cancels it too, and is no failure.
    static void catch_user_signal();

    /// 0, or 128 plus the signal that was caught.
    [[nodiscard]] static int exit_status();

    /// How many threads a solve has unless its options say so.
    [[nodiscard]] static int default_threads();

    /// Connects the options to the signals, and to a progress line on standard error.
    /// The time limit loses what the process has spent so far, and `reserve_seconds` for its
    /// output.
    void attach(Options& options, bool show_progress, double reserve_seconds = 0);

    /// Removes the progress line.
    void clear_line();

    ~Process() { clear_line(); }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::shared_ptr<void> thread_limit_;
    double shown_at_ = -1;
};

}  // namespace gputsp::app
