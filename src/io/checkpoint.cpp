#include "io/checkpoint.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <utility>

#include "base/clock.hpp"
#include "base/pace.hpp"
#include "io/routes.hpp"
#include "io/text/files.hpp"
#include "io/text/input_file.hpp"

namespace gputsp::io {
namespace {

/// Throws `InvalidInput` unless the routes solve the problem.
Standing score_of(const Routes& routes, const Input& input) {
    const std::vector<double> lengths = check_routes(routes, "", input);
    const Problem& problem = input.problem;
    if (problem.fleet().depots.empty()) return {.objective = lengths[0]};
    return standing_of(problem, routes.stops, problem.check_fleet(routes.stops, routes.vehicles));
}

}  // namespace

bool awaits_checkpoint(const std::string& initial, const std::string& checkpoint) {
    std::error_code error;
    return !checkpoint.empty() && is_same_file(initial, checkpoint) &&
           !std::filesystem::exists(initial, error) && !error;
}

Checkpoint::Checkpoint(std::string path, Input& input, const std::string& initial,
                       std::function<void(const std::string&)> on_written)
    : path_(std::move(path)), input_(input), on_written_(std::move(on_written)) {
    if (std::ranges::count(input.problem.fleet().depots, DepotSite::centers, &Depot::site) > 0)
        throw invalid_input("initial"_option,
                            " cannot go on from depots at centers, so they take no ",
                            "checkpoint"_option);
    check_formats({checkpoint_format(path_)}, input);
    if (std::error_code absent;
        !is_same_file(initial, path_) && std::filesystem::file_size(path_, absent) > 0 && !absent) {
        try {
            to_beat_ = score_of(read_routes(load(path_), input, std::nullopt), input);
        } catch (const InvalidInput& error) {
            throw invalid_input("checkpoint"_option, ": ", path_,
                                " holds no routes of this problem, and is never "
                                "overwritten; remove it or choose another name (",
                                error, ")");
        }
    }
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
        if (to_beat_.forgone < HUGE_VAL &&
            score_of({.stops = solution.routes, .vehicles = solution.route_vehicles}, input_) >
                to_beat_)
            return "";
        write_file(path_, encode(checkpoint_format(path_),
                                 Result{.input = input_, .solution = &solution}));
        return "";
    } catch (const std::exception& error) {
        return error.what();
    }
}

}  // namespace gputsp::io
