#pragma once

#include <cmath>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "check/standing.hpp"
#include "io/output.hpp"

namespace gputsp::io {

inline constexpr double kCheckpointSeconds = 10;

/// Whether the initial tour is the checkpoint, and there is none yet. So one request both begins a
/// solve and goes on with it.
[[nodiscard]] bool awaits_checkpoint(const std::string& initial, const std::string& checkpoint);

/// Keeps a solve's best routes in a file. It writes on a thread of its own, so what was found just
/// before a long round need not wait for that round's end.
class Checkpoint {
public:
    /// The input must not change until `finish`. `on_written` is told on the other thread why a
    /// write failed, or nothing. Throws `InvalidInput` if no solve could go on from such a file.
    /// Unless it is the `initial` tour, a file that is there must hold routes of this problem,
    /// and is replaced only by routes that are as good.
    Checkpoint(std::string path, Input& input, const std::string& initial,
               std::function<void(const std::string&)> on_written);

    void offer(const Solution& solution);

    /// Writes the last routes at once. Returns why that failed, or nothing.
    [[nodiscard]] std::string finish(const Solution& solution);

private:
    void keep_writing(const std::stop_token& stop);
    [[nodiscard]] std::string write(const Solution& solution) const;

    std::string path_;
    const Input& input_;
    std::function<void(const std::string&)> on_written_;
    Standing to_beat_{.forgone = HUGE_VAL};
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::optional<Solution> unwritten_;
    std::jthread writer_;
};

}  // namespace gputsp::io
