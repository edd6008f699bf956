// A call of the library that Python can watch. It runs on a thread of its own and touches nothing
// of Python's, so that the caller's thread is free for signals and for callbacks.
#pragma once

#include <condition_variable>
#include <future>
#include <thread>
#include <variant>

#include "bindings.hpp"

namespace gputsp::python {

/// Options, and what they point to.
struct Settings {
    Options options;
    std::shared_ptr<Context> context{};
};

using Outcome = std::variant<Solution, std::vector<Solution>, Clustering, DeviceSolution>;

class Task {
public:
    using Work = std::function<Outcome(const Options&)>;
    /// A `Progress` that lasts.
    using Event = std::tuple<std::string, double, double>;

    Task(Settings settings, Work work);
    Task(Task&&) = default;
    Task& operator=(Task&&) = delete;
    ~Task();

    /// Does the work on this thread.
    void run();
    /// Begins it on another.
    void start(bool keeps_events);
    /// Returns once it is done or has events, or after so many seconds: whether it is done, and the
    /// events.
    [[nodiscard]] std::pair<bool, std::vector<Event>> wait(double seconds);
    void interrupt() { state_->is_interrupted = true; }

    /// Waits for it, once. Throws what the work threw.
    [[nodiscard]] Outcome finish();

private:
    struct State {
        Settings settings;
        Work work;
        std::atomic<bool> is_interrupted = false;
        std::promise<Outcome> outcome{};
        std::mutex mutex{};  ///< Guards what follows.
        std::condition_variable changed{};
        std::vector<Event> events{};
        bool is_done = false;

        void run();
    };

    std::shared_ptr<State> state_;
    std::thread thread_;
};

}  // namespace gputsp::python
