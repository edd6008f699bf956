// Keeps a device's launches short, so that a time limit or an interruption is heeded soon, and no
// display's watchdog ends a kernel.
//
// A GPU runs a launch in waves, each of as many teams as it holds at once. A limit on one team's
// work therefore bounds nothing on a small GPU, where a launch may be a hundred waves.
//
// Invariant: teams do not depend on each other, so the cuts between launches change no result.
#pragma once

#include "base/portable.hpp"
#include "base/tuned.hpp"

namespace gputsp::detail {

/// The most that is queued before the host looks at the deadline: the instructions of one team,
/// times the waves. A single wave may take more.
GPUTSP_TUNED(double, kMostQueued, 16e6);

template <class Executor>
class Throttle {
public:
    explicit Throttle(Executor& executor) : executor_(executor) {}

    /// As `for_each_team`, for teams of about so many `instructions` each. It launches no more of
    /// them once `is_late()`, and returns how many it has launched.
    template <class Work, class IsLate>
    int for_each_team(int count, const Work& work, double instructions, const IsLate& is_late) {
        const std::int64_t wave = executor_.resident_teams(work);
        const auto most_waves =
            static_cast<int>(lesser<double>(count, kMostQueued / greater(1.0, instructions)));
        for (int first = 0; first < count;) {
            const std::int64_t teams =
                lesser<std::int64_t>(count - first, wave * greater(1, most_waves));
            const double span = instructions * static_cast<double>(ceil_div(teams, wave));
            if (queued_ > 0 && queued_ + span > kMostQueued) {
                executor_.wait();
                queued_ = 0;
            }
            if (is_late()) return first;
            executor_.for_each_team(static_cast<int>(teams), work, first);
            queued_ += span;
            first += static_cast<int>(teams);
        }
        return count;
    }

private:
    Executor& executor_;
    double queued_ = 0;
};

}  // namespace gputsp::detail
