#include "io/checkpoint.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "base/clock.hpp"
#include "base/pace.hpp"
#include "io/text/files.hpp"

namespace gputsp::io {

bool awaits_checkpoint(const std::string& initial, const std::string& checkpoint) {
    std::error_code error;
    return !checkpoint.empty() && is_same_file(initial, checkpoint) &&
           !std::filesystem::exists(initial, error) && !error;
}

Checkpoint::Checkpoint(std::string path, Input& input,
                       std::function<void(const std::string&)> on_written)
    : path_(std::move(path)), input_(input), on_written_(std::move(on_written)) {
    if (std::ranges::count(input.problem.fleet().depots, DepotSite::centers, &Depot::site) > 0)
        throw invalid_input("initial"_option,
                            " cannot go on from depots at centers, so they take no ",
                            "checkpoint"_option);
    check_formats({checkpoint_format(path_)}, input);
    writer_ = std::jthread([this](const std::stop_token& stop) { keep_writing(stop); });
}

void Checkpoint::offer(const Solution& solution) {
    const std::scoped_lock lock(mutex_);
    unwritten_ = solution;
    changed_.notify_one();
}

std::string Checkpoint::finish(const Solution& solution) {
    writer_ = {};
    return write(solution);
}

void Checkpoint::keep_writing(const std::stop_token& stop) {
    const auto now = [] { return detail::kSteadyClock.seconds(); };
    detail::Pace pace(kCheckpointSeconds);
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [&] { return unwritten_.has_value(); })) {
        const std::chrono::duration<double> rest(pace.due() - now());
        changed_.wait_for(lock, stop, rest, [] { return false; });
        const std::optional<Solution> solution = std::exchange(unwritten_, std::nullopt);
        if (stop.stop_requested() || !solution) return;
        lock.unlock();
        const double begun = now();
        on_written_(write(*solution));
        pace.note(begun, now());
        lock.lock();
    }
}

std::string Checkpoint::write(const Solution& solution) const {
    try {
        write_file(path_, encode(checkpoint_format(path_),
                                 Result{.input = input_, .solution = &solution}));
        return "";
    } catch (const std::exception& error) {
        return error.what();
    }
}

}  // namespace gputsp::io
