// Which round comes next. Kicks give the most per second at first, evolution in the end, and the
// schedule moves from one to the other by the problem's size, the target and the time at hand. Only
// a time limit makes it look at the clock, so without one it repeats exactly.
#pragma once

#include "backend.hpp"
#include "pipeline/goal.hpp"

namespace gputsp::detail {

/// The number of equal regions of at most `size` cities; even if above one, to load the cores
/// evenly.
[[nodiscard]] int count_regions(int cities, int size);

/// Whether the fast effort takes seconds here, and so saves where it can.
[[nodiscard]] inline bool searches_shallowly(const Goal& goal, int cities) {
    return goal.effort == Effort::fast && !goal.open_ended && cities > 200'000;
}

class Schedule {
public:
    Schedule(const Goal& goal, int cities, BackendProfile profile, const Deadline& deadline,
             std::uint64_t seed);

    /// The round for a tour that now has this length. Nothing once the effort is spent.
    [[nodiscard]] std::optional<Round> next(double length);

private:
    void learn_from_last(double length);
    [[nodiscard]] std::optional<Round> choose();
    [[nodiscard]] Round kick_round();
    [[nodiscard]] double kick_budget() const;
    [[nodiscard]] int evolution_regions() const;
    [[nodiscard]] int next_population() const;
    [[nodiscard]] int planned_population() const;
    [[nodiscard]] int population_for_target() const;
    [[nodiscard]] int affordable_population() const;
    [[nodiscard]] double evolution_seconds() const;

    Goal goal_;
    int cities_;
    BackendProfile profile_;
    const Deadline& deadline_;
    std::uint64_t seed_;

    Round last_;
    double last_start_ = 0;
    double length_ = 0;
    int rounds_ = 0;
    double kicks_ = 0;  ///< Made so far, per city.
    double step_ = 0;   ///< In the next round, per city.
    // The gain per kick of the latest round of each kind.
    double fine_yield_ = 0;
    double coarse_yield_ = 0;
    int since_coarse_ = 0;
    double excess_ = 0;   ///< How far above the optimum the tour is, judged by the kicks' yield.
    int population_ = 0;  ///< The largest so far.
    double seconds_per_member_;
};

}  // namespace gputsp::detail
