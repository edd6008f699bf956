#include "tsp/schedule.hpp"

#include <cassert>

#include "base/random.hpp"
#include "tsp/budget.hpp"
#include "tsp/make_round.hpp"

namespace gputsp::detail {
namespace {

/// For an open-ended goal. On directed stops their yield would say nothing of a target.
double kicks_before_evolution(const Situation& situation) {
    // An evolution begins anew, so it may not even catch up with these.
    if (!situation.goal.target &&
        (situation.goal.has_course || situation.layout == Layout::scattered_groups))
        return balanced_kicks(situation);
    if (situation.evolution_regions() > 1) return tuning::kKicksBeforeRegions;
    if (!situation.goal.target) return tuning::kKicksBeforeWhole;
    return situation.is_two_node ? 0 : tuning::kKicksBeforeRegions;
}

}  // namespace

Schedule::Schedule(const Situation& situation, const Deadline& deadline, std::uint64_t seed)
    : situation_(situation),
      deadline_(deadline),
      seed_(seed),
      estimates_(situation),
      planned_kicks_(planned_kicks(situation)),
      step_(situation.backend.is_wide ? tuning::kFirstDeviceStep
                                      : tuning::kFirstStep.over(situation.cities)) {}

std::optional<Round> Schedule::next(double length) {
    const double gain = std::exchange(length_, length) - length;
    estimates_.learn(last_, gain, deadline_.elapsed() - last_start_, kicks_made_);
    if (!has_kicks_left()) planned_kicks_ += extra_kicks(situation_, planned_kicks_, gain / length);
    const std::optional<Round> round = choose();
    if (!round) return std::nullopt;
    assert(round->regions >= 1);
    last_ = *round;
    last_.search.moves = moves_of(situation_.goal.solver);
    last_.search.seed = derive_seed(seed_, rounds_++);
    last_start_ = deadline_.elapsed();
    return last_;
}

std::optional<Round> Schedule::choose() {
    if (rounds_ == 0) return seam_round(situation_);
    if (last_.kind == RoundKind::evolution && last_.regions > 1)
        return band_round(situation_, last_, deadline_.remaining());
    if (const int population = next_population(); population > 0) {
        largest_population_ = std::max(largest_population_, population);
        return evolution_round(situation_, population, deadline_.remaining());
    }
    if (situation_.goal.open_ended || (largest_population_ == 0 && has_kicks_left()))
        return next_kicks();
    return std::nullopt;
}

bool Schedule::has_kicks_left() const {
    constexpr double kRounding = 1e-9;  // Of the sum of the steps.
    return kicks_spent_ < planned_kicks_ - kRounding;
}

bool Schedule::is_time_for_coarse() const {
    const int first =
        situation_.backend.is_wide ? tuning::kFirstDeviceCoarseRound : tuning::kFirstCoarseRound;
    if (situation_.cities <= tuning::kCoarseBeyond || fine_in_a_row_ == 0) return false;
    // Among plain points, contraction and patches leave little to a second one, and its few regions
    // would leave cores idle.
    const bool may_repeat = situation_.layout != Layout::plain || situation_.goal.open_ended;
    return rounds_ == first || (may_repeat && (estimates_.coarse_yield > estimates_.fine_yield ||
                                               fine_in_a_row_ >= tuning::kMostFineInARow));
}

RoundKind Schedule::next_kind_of_kicks() const {
    // The map's regions mend the links between such groups, and stretches the groups themselves.
    if (situation_.layout == Layout::scattered_groups)
        return rounds_ % 2 == 1 ? RoundKind::stretches : RoundKind::kicks;
    return is_time_for_coarse() ? RoundKind::coarse : RoundKind::kicks;
}

Round Schedule::next_kicks() {
    if (!situation_.goal.open_ended) step_ = std::min(step_, planned_kicks_ - kicks_spent_);
    assert(step_ > 0);
    const RoundKind kind = next_kind_of_kicks();
    Round round = kick_round(situation_, kind, step_, kicks_made_);
    round.drops_bridges = rounds_ % tuning::kBridgePeriod == 0;
    if (kind == RoundKind::coarse) {
        fine_in_a_row_ = 0;
        kicks_spent_ += step_ * situation_.coarse_kick_factor() / tuning::kCoarseThinning;
    } else {
        ++fine_in_a_row_;
        kicks_made_ += step_;
        kicks_spent_ += step_;
        step_ = std::min(step_ * tuning::kStepGrowth, tuning::kLongestStep.over(situation_.cities));
    }
    return round;
}

/// 0 if the next round should be no evolution.
int Schedule::next_population() const {
    const Goal& goal = situation_.goal;
    if (goal.solver != Solver::automatic && goal.solver != Solver::eax) return 0;
    const bool is_whole = situation_.evolution_regions() == 1;
    if (!goal.open_ended) {
        const bool is_ready =
            is_whole || kicks_made_ >= tuning::kKicksBeforeRegions || !has_kicks_left();
        return is_ready && largest_population_ == 0 ? planned_population(situation_) : 0;
    }
    if (kicks_made_ < kicks_before_evolution(situation_)) return 0;
    const int affordable =
        affordable_population(situation_, deadline_.remaining(), estimates_.seconds_per_member);
    const int wanted = goal.target ? population_for_target() : population_for_limit(affordable);
    // One large population beats two of half the size, so the last one takes all the time.
    const int population = 2 * wanted < affordable ? wanted : affordable;
    const int least = situation_.is_two_node && largest_population_ == 0
                          ? tuning::kLeastDirectedPopulation
                          : tuning::kLeastPopulation;
    return population >= least ? population : 0;
}

/// A target may be near, so populations double step by step. 0 while kicks are the quicker way.
int Schedule::population_for_target() const {
    if (situation_.is_two_node && situation_.evolution_regions() == 1) {
        return std::max(tuning::directed_target_population(situation_.cities),
                        static_cast<int>(tuning::kDirectedGrowth * largest_population_));
    }
    const double wanted = length_ - situation_.goal.target.value_or(0);
    if (largest_population_ > 0) {
        const bool has_just_evolved =
            last_.kind == RoundKind::evolution || last_.kind == RoundKind::band;
        const bool is_near = wanted < tuning::kRoundsOfNewGains * estimates_.fine_yield * step_;
        return has_just_evolved || is_near ? 0 : 2 * largest_population_;
    }
    const double on_cpu = estimates_.suggest_clustering(length_)
                              ? tuning::kKicksWorthMakingIfClustered
                              : tuning::kKicksWorthMaking;
    const double affordable = situation_.backend.is_wide ? tuning::kDeviceKicksWorthMaking : on_cpu;
    if (situation_.goal.solver != Solver::eax &&
        estimates_.kicks_suffice(wanted, kicks_made_ / affordable))
        return 0;
    return estimates_.population_to_gain(wanted, length_);
}

/// A small population only times the large one that fills the limit.
int Schedule::population_for_limit(int affordable) const {
    const bool needs_timing = largest_population_ == 0 &&
                              affordable > tuning::kTimingPaysBeyond * tuning::kLeastPopulation;
    return needs_timing ? tuning::kLeastPopulation : affordable;
}

}  // namespace gputsp::detail
