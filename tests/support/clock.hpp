#pragma once

#include <atomic>

#include "base/clock.hpp"

namespace gputsp::test {

/// A clock that moves only when it is told to, and by `tick` whenever it is read. A search reads it
/// as it works, so on one thread a tick is a unit of work that repeats exactly.
class TestClock final : public detail::Clock {
public:
    explicit TestClock(double tick = 0) : tick_(tick) {}

    [[nodiscard]] double seconds() const override { return now_.fetch_add(tick_); }
    void advance(double seconds) { now_ += seconds; }

private:
    double tick_;
    mutable std::atomic<double> now_ = 0;
};

}  // namespace gputsp::test
