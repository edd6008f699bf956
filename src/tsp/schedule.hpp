// Which round comes next. Kicks give the most per second at first, evolution in the end, and the
// schedule moves from one to the other by the problem's size, the target and the time at hand. Only
// a time limit makes the clock matter, so without one it repeats exactly.
//
// It only chooses: budget.hpp says what may be spent, estimates.hpp what that should bring, and
// make_round.hpp what a round looks like.
#pragma once

#include "tsp/estimates.hpp"

namespace gputsp::detail {

class Schedule {
public:
    Schedule(const Situation& situation, const Deadline& deadline, std::uint64_t seed);

    /// The round for a tour that now has this length. Nothing once the effort is spent.
    [[nodiscard]] std::optional<Round> next(double length);

private:
    [[nodiscard]] std::optional<Round> choose();
    [[nodiscard]] Round next_kicks();
    [[nodiscard]] RoundKind next_kind_of_kicks() const;
    [[nodiscard]] bool is_time_for_coarse() const;
    [[nodiscard]] bool has_kicks_left() const;
    [[nodiscard]] int next_population() const;
    [[nodiscard]] int population_for_target() const;
    [[nodiscard]] int population_for_limit(int affordable) const;

    Situation situation_;
    const Deadline& deadline_;
    std::uint64_t seed_;
    Estimates estimates_;
    double planned_kicks_;  ///< For each city, where the goal is an effort.

    int rounds_ = 0;
    Round last_{RoundKind::seams};
    double last_start_ = 0;
    double length_ = 0;
    double kicks_made_ = 0;   ///< For each city, in fine rounds.
    double step_;             ///< Those of the next one.
    double kicks_spent_ = 0;  ///< For each city, in coarse rounds too.
    int fine_in_a_row_ = 0;

    int largest_population_ = 0;
};

}  // namespace gputsp::detail
