// What every stage of one solve shares.
#pragma once

#include <gputsp/solution.hpp>

#include "backend.hpp"
#include "base/pace.hpp"
#include "base/random.hpp"
#include "model/sites.hpp"

namespace gputsp::detail {

/// Times the stages and tells the caller of progress.
class Monitor {
public:
    Monitor(ComputeBackend& backend, const Deadline& deadline,
            std::function<void(const Progress&)> on_progress)
        : backend_(backend),
          deadline_(deadline),
          on_progress_(std::move(on_progress)),
          since_(backend.clock()) {}

    /// Ends the current stage and begins the next. A stage that comes again adds to its time.
    void begin(std::string_view stage) {
        end_stage();
        const auto found = std::ranges::find(stages_, stage, &StageTime::name);
        current_ = static_cast<int>(found - stages_.begin());
        if (found == stages_.end()) stages_.push_back({std::string(stage)});
        report(length_);
    }

    void report(double length) {
        length_ = length;
        length = std::max(0.0, length - surplus);
        if (on_progress_ && current_ >= 0)
            on_progress_({stages_[current_].name,
                          restore_ && length > 0 ? restore_(length) : length, deadline_.elapsed()});
    }

    [[nodiscard]] bool is_watched() const { return static_cast<bool>(on_progress_); }

    /// Passes routes on to `on_routes`, unless making them would take too much of the time.
    void offer(const std::function<Solution()>& make) {
        const double begun = deadline_.elapsed();
        if (begun < pace_.due() || deadline_.was_noticed()) return;
        on_routes(make());
        pace_.note(begun, deadline_.elapsed());
    }

    /// For a solve whose lengths are not the caller's.
    void restore_lengths_by(std::function<double(double)> restore) {
        restore_ = std::move(restore);
    }

    [[nodiscard]] std::vector<StageTime> finish() {
        end_stage();
        return std::move(stages_);
    }

    std::optional<bool> converged;  ///< See `Solution::converged`.
    double surplus = 0;             ///< See `CycleProblem::surplus`.
    /// Takes routes that are not yet measured, and may violate a constraint. Empty if nobody wants
    /// any.
    std::function<void(Solution)> on_routes;

private:
    void end_stage() {
        const double now = backend_.clock();
        if (current_ >= 0) stages_[current_].seconds += now - since_;
        since_ = now;
    }

    ComputeBackend& backend_;
    const Deadline& deadline_;
    std::function<void(const Progress&)> on_progress_;
    std::function<double(double)> restore_;
    std::vector<StageTime> stages_;
    int current_ = -1;
    double since_;
    double length_ = 0;
    Pace pace_{0};
};

struct Job {
    ComputeBackend& backend;
    /// For the methods that run only on the CPU. It may be `backend` itself.
    ComputeBackend& host;
    const Deadline& deadline;
    std::uint64_t seed = 1;
    Monitor* monitor = nullptr;  ///< Null within a subproblem, whose lengths would mislead.
    TourOffer offer{};           ///< Empty unless the caller wants the best tour so far.

    [[nodiscard]] bool wants_routes() const { return monitor != nullptr && monitor->on_routes; }

    void begin(std::string_view stage) const {
        if (monitor != nullptr) monitor->begin(stage);
    }
    void report(double length) const {
        if (monitor != nullptr) monitor->report(length);
    }

    [[nodiscard]] Sites sites_of(const Geometry& geometry, std::span<const Link> fixed = {}) const {
        return Sites(host.first_at_each_site(geometry, fixed));
    }

    [[nodiscard]] Job part(std::uint64_t index) const {
        return {backend, host, deadline, derive_seed(seed, index)};
    }
};

}  // namespace gputsp::detail
