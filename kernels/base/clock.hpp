#pragma once

#include <chrono>

namespace gputsp::detail {

/// The time that deadlines go by. Tests give one of their own, so that they time nothing.
class Clock {
public:
    /// Since any fixed moment. Any thread may ask.
    [[nodiscard]] virtual double seconds() const = 0;

protected:
    ~Clock() = default;
};

class SteadyClock final : public Clock {
public:
    [[nodiscard]] double seconds() const override {
        const auto now = std::chrono::steady_clock::now();
        return std::chrono::duration<double>(now.time_since_epoch()).count();
    }
};

inline constexpr SteadyClock kSteadyClock{};

}  // namespace gputsp::detail
