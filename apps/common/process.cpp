#include "common/process.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>

#include <algorithm>
#include <csignal>
#include <cstdio>

#include "io/text/numbers.hpp"

namespace gputsp::app {
namespace {

std::atomic<bool> cancelled = false;
std::atomic<int> caught_signal = 0;

extern "C" void on_signal(int signal) {
    caught_signal = signal;
    cancelled = true;
}

void handle_signals(void (*handler)(int)) {
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, handler);
    // Under nohup, the solve outlives its terminal.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) std::signal(SIGHUP, handler);
}

}  // namespace

void Process::catch_signals() { handle_signals(on_signal); }

void Process::catch_user_signal() { std::signal(SIGUSR1, on_signal); }

void Process::release_signals() { handle_signals(SIG_DFL); }

int Process::exit_status() {
    return caught_signal == 0 || caught_signal == SIGUSR1 ? 0 : 128 + caught_signal;
}

int Process::default_threads() { return tbb::info::default_concurrency(); }

void Process::attach(Options& options, bool show_progress, double reserve_seconds) {
    options.interrupt = &cancelled;
    if (options.threads > 0) {  // oneTBB would otherwise allow no more threads than cores.
        constexpr int kMostThreads = 256;
        thread_limit_ = std::make_shared<tbb::global_control>(
            tbb::global_control::max_allowed_parallelism, std::min(options.threads, kMostThreads));
    }
    if (options.time_limit && *options.time_limit > 0) {
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
        options.time_limit = std::max(0.0, *options.time_limit - spent.count() - reserve_seconds);
    }
    if (!show_progress) return;
    options.on_progress = [this](const Progress& progress) {
        if (progress.seconds < shown_at_ + 0.1) return;
        shown_at_ = progress.seconds;
        const std::string length =
            progress.length > 0 ? "length " + io::short_length(progress.length) : "";
        std::fprintf(stderr, "\r\033[K%-10s  %s  %.1f s", std::string(progress.stage).c_str(),
                     length.c_str(), progress.seconds);
    };
}

void Process::clear_line() {
    if (shown_at_ >= 0) std::fputs("\r\033[K", stderr);
    shown_at_ = -1;
}

}  // namespace gputsp::app
