#pragma once

#include <algorithm>
#include <atomic>
#include <limits>

#include "base/clock.hpp"

namespace gputsp::detail {

/// Tells every stage when to give up: at a time limit, or when the caller interrupts.
class Deadline {
public:
    static constexpr double kNever = std::numeric_limits<double>::infinity();
    static constexpr double kGraceSeconds = 0.15;

    explicit Deadline(double limit_seconds = kNever, const std::atomic<bool>* interrupt = nullptr,
                      const Clock& clock = kSteadyClock)
        : clock_(clock), start_(clock.seconds()), limit_(limit_seconds), interrupt_(interrupt) {}

    [[nodiscard]] double elapsed() const { return clock_.seconds() - start_; }
    [[nodiscard]] double remaining() const { return limit_ - elapsed(); }
    [[nodiscard]] bool has_limit() const { return limit_ != kNever; }
    [[nodiscard]] bool is_interrupted() const {
        return interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed);
    }

    /// Searches end when this is true. It stays so, even if the caller takes an interrupt back.
    [[nodiscard]] bool has_passed() const {
        if (!is_interrupted() && (!has_limit() || remaining() > 0)) return was_noticed();
        double unset = kNever;
        noticed_.compare_exchange_strong(unset, elapsed());
        return true;
    }

    /// True a short grace after that. Steps that save work already done, such as merging,
    /// go on until then.
    [[nodiscard]] bool is_overdue() const {
        return has_passed() && elapsed() > noticed_.load() + kGraceSeconds;
    }

    /// A deadline of its own for a stage that may take this share of the time left.
    [[nodiscard]] Deadline portion(double share) const {
        return Deadline(share * remaining(), interrupt_, clock_);
    }

    [[nodiscard]] Deadline without_limit() const { return Deadline(kNever, interrupt_, clock_); }

    /// Moves the limit if less is left. No stage may have begun.
    void leave_at_least(double seconds) { limit_ = std::max(limit_, elapsed() + seconds); }

    /// Whether some stage has cut its work short.
    [[nodiscard]] bool was_noticed() const { return noticed_.load() != kNever; }

private:
    const Clock& clock_;
    double start_;
    double limit_;
    const std::atomic<bool>* interrupt_;
    mutable std::atomic<double> noticed_ = kNever;
};

}  // namespace gputsp::detail
